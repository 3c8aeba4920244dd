#include "worker.hpp"

#include <cstring>

#include "pcma/error.hpp"

namespace pcma::gpu {

Job::~Job() {
  for (void* memory : allocations_) stream_.release(memory);
  try {
    finish();
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the next call on the stream reports it.
  }
}

void* Job::bytes(std::size_t count) {
  count = std::max<std::size_t>(count, 1);
  allocations_.reserve(allocations_.size() + 1);
  void* memory = has_room(count) ? stream_.allocate(count) : nullptr;
  if (memory == nullptr) throw OutOfDeviceMemory();
  used_ += count;
  return allocations_.emplace_back(memory);
}

void Job::copy_in(void* device, std::span<const std::byte> bytes) {
  const auto pinned = stream_.pinned();
  for (std::size_t done = 0; done < bytes.size();) {
    if (staged_ == pinned.size()) finish();
    const std::size_t count = std::min(bytes.size() - done, pinned.size() - staged_);
    std::memcpy(&pinned[staged_], &bytes[done], count);
    stream_.copy_in(static_cast<std::byte*>(device) + done, &pinned[staged_], count);
    staged_ += count;
    done += count;
  }
}

void Job::copy_out(std::span<std::byte> bytes, const void* device) {
  const auto pinned = stream_.pinned();
  for (std::size_t done = 0; done < bytes.size(); done += pinned.size()) {
    const std::size_t count = std::min(bytes.size() - done, pinned.size());
    stream_.copy_out(pinned.data(), static_cast<const std::byte*>(device) + done, count);
    finish();
    std::memcpy(&bytes[done], pinned.data(), count);
  }
}

std::uint64_t Job::place(std::span<std::uint64_t> sizes) {
  stream_.exclusive_sum(sizes, *this);
  return download(sizes.data() + sizes.size() - 1, 1).front();
}

void Job::launch(const Kernel& kernel, std::uint64_t threads) {
  if (threads != 0) stream_.launch(kernel, {ceil_div(threads, kMaxBlock), kMaxBlock});
}

void Job::finish() {
  staged_ = 0;
  stream_.synchronize();
}

Workers::Workers(std::vector<Share> shares) : shares_(std::move(shares)) {
  for (unsigned worker = 0; worker < kPerDevice * shares_.size(); ++worker) {
    streams_.push_back(shares_[device_of(worker)].device->open_stream());
  }
}

std::unique_ptr<Job> Workers::resident_job(std::size_t device) {
  return std::make_unique<Job>(*streams_[device * kPerDevice], shares_[device].budget / 2);
}

std::size_t Workers::budget(std::size_t device, const Job* resident) const {
  return (shares_[device].budget - (resident != nullptr ? resident->used() : 0)) / kPerDevice;
}

Context Workers::driving(Context context) const {
  context.threads = streams_.size();
  return context;
}

}  // namespace pcma::gpu
