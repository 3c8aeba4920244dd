#include "io/scratch_file.hpp"

#include <fcntl.h>

#include <cstdlib>
#include <string>

#include "core/fail.hpp"

namespace pcma {
namespace {

std::string scratch_folder() {
  const char* const folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/var/tmp";  // /tmp is often in memory.
}

[[noreturn]] void fail_to_spill(const std::string& reason) {
  fail(Fault::output,
       "{}: cannot hold what does not fit in memory: {}; set TMPDIR, or raise `memory`",
       scratch_folder(), reason);
}

template <class Byte, class Transfer>
void transfer_all(int descriptor, std::span<Byte> bytes, std::uint64_t place, Transfer transfer) {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count =
        transfer(descriptor, &bytes[done], bytes.size() - done, static_cast<off_t>(place + done));
    if (count == 0 || (count < 0 && errno != EINTR)) fail_to_spill(last_system_error());
    done += std::max<ssize_t>(count, 0);
  }
}

}  // namespace

std::uint64_t ScratchFile::append(std::span<const std::byte> bytes) {
  {
    const std::scoped_lock lock(opening_);
    if (!descriptor_) {
      std::string name = scratch_folder() + "/pcma-XXXXXX";
      descriptor_ = Descriptor(mkostemp(name.data(), O_CLOEXEC));
      if (!descriptor_) fail_to_spill(last_system_error());
      unlink(name.c_str());
    }
  }
  const std::uint64_t place = size_.fetch_add(bytes.size());
  transfer_all(descriptor_.get(), bytes, place, pwrite);
  return place;
}

void ScratchFile::read(std::uint64_t place, std::span<std::byte> bytes) const {
  transfer_all(descriptor_.get(), bytes, place, pread);
}

}  // namespace pcma
