#include "worker.hpp"

#include <cstring>

#include "pcma/error.hpp"

namespace pcma::gpu {

Job::~Job() {
  if (allocations_.empty()) return;
  while (!allocations_.empty()) Job::release(allocations_.begin()->first);
  try {
    finish();
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the next call on the stream reports it.
  }
}

void* Job::bytes(std::size_t count) {
  count = std::max<std::size_t>(count, 1);
  void* memory = count <= room() ? stream_.allocate(count) : nullptr;
  if (memory == nullptr) throw OutOfDeviceMemory();
  account_->used += allocations_[memory] = count;
  return memory;
}

void Job::release(void* memory) {
  account_->used -= allocations_.extract(memory).mapped();
  stream_.release(memory);
}

void Job::copy_in(void* device, std::span<const std::byte> bytes) {
  const auto pinned = stream_.pinned();
  for (std::size_t done = 0; done < bytes.size();) {
    if (account_->staged == pinned.size()) finish();
    const std::size_t count = std::min(bytes.size() - done, pinned.size() - account_->staged);
    std::memcpy(&pinned[account_->staged], &bytes[done], count);
    stream_.copy_in(static_cast<std::byte*>(device) + done, &pinned[account_->staged], count);
    account_->staged += count;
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
  account_->staged = 0;
  stream_.synchronize();
}

Workers::Workers(std::vector<Share> shares) : shares_(std::move(shares)) {
  for (unsigned worker = 0; worker < kPerDevice * shares_.size(); ++worker) {
    streams_.push_back(shares_[device_of(worker)].device->open_stream());
  }
  sole_.emplace(*streams_.front(), shares_.front().budget);
}

std::unique_ptr<Job> Workers::resident_job(std::size_t device) {
  return std::make_unique<Job>(*streams_[device * kPerDevice], shares_[device].budget / 2);
}

std::size_t Workers::budget(std::size_t device, const Job* resident) const {
  return (shares_[device].budget - (resident != nullptr ? resident->used() : 0)) / kPerDevice;
}

bool Workers::has_watchdog() const {
  return std::ranges::any_of(
      shares_, [](const Share& share) { return share.device->traits().has_watchdog; });
}

Context Workers::driving(Context context) const {
  context.threads = streams_.size();
  return context;
}

}  // namespace pcma::gpu
