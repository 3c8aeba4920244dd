#include "core/memory.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <new>

#include "core/cgroup.hpp"
#include "core/fail.hpp"
#include "core/parallel.hpp"
#include "core/text.hpp"
#include "pcma/ragged.hpp"

namespace pcma::detail {

// Large arrays are read at random, so they ask for huge pages: fewer faults and TLB misses. They
// are mapped by themselves, since in the heap they leave holes that can double the peak.
void* allocate(std::size_t bytes) {
  if (bytes < kHugePage) return ::operator new(bytes);
  const std::size_t page = sysconf(_SC_PAGESIZE);
  const std::size_t kept = ceil_div(bytes, page) * page;
  void* const mapped =
      mmap(nullptr, kept + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const std::size_t before = -reinterpret_cast<std::uintptr_t>(mapped) % kHugePage;
  std::byte* const memory = static_cast<std::byte*>(mapped) + before;
  if (before != 0) munmap(mapped, before);
  munmap(memory + kept, kHugePage - before);
#ifdef MADV_HUGEPAGE
  madvise(memory, kept, MADV_HUGEPAGE);
#endif
  return memory;
}

void release(void* memory, std::size_t bytes) noexcept {
  if (bytes < kHugePage) {
    ::operator delete(memory);
  } else {
    munmap(memory, bytes);
  }
}

}  // namespace pcma::detail

namespace pcma {

std::uint64_t memory_limit() {
  std::uint64_t limit = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  for (const auto resource : {RLIMIT_AS, RLIMIT_RSS}) {
    if (rlimit own = {}; getrlimit(resource, &own) == 0)
      limit = std::min<std::uint64_t>(limit, own.rlim_cur);
  }
  return std::min(limit, group_limits().bytes);
}

// `getrusage` would count the peak of whatever process started this one.
std::uint64_t peak_memory_bytes() {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word && word != "VmHWM:";) {
  }
  std::uint64_t kibibytes = 0;
  status >> kibibytes;
  return kibibytes * 1024;
}

std::uint64_t memory_budget(const Context& context) {
  return context.memory != 0 ? context.memory : memory_limit();
}

std::uint64_t enough_for_a_run(const GraphSize& size) {
  // The graph, the refinement with all its partitions, and a tenth to spare.
  constexpr std::uint64_t kFixedBytes = std::uint64_t{32} << 20;
  constexpr std::uint64_t kVertexBytes = 400;
  const std::uint64_t edge_bytes = size.is_weighted ? 128 : 72;
  return kFixedBytes + edge_bytes * size.edges + kVertexBytes * size.vertices +
         2 * size.label_bytes;
}

void require_memory(const Context& context, std::uint64_t bytes, std::string_view what) {
  if (context.memory == 0 || bytes <= context.memory) return;
  fail(Fault::memory, "{} needs `memory` {}M, not {}", what, (bytes >> 20) + 1,
       in_bytes(context.memory));
}

void return_free_memory([[maybe_unused]] const Context& context) {
#ifdef __GLIBC__
  constexpr std::uint64_t kLarge = std::uint64_t{1} << 28;
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  const std::uint64_t most = context.memory == 0 ? kLarge : std::min(kLarge, context.memory / 4);
  if (resident * sysconf(_SC_PAGESIZE) > most) malloc_trim(0);
#endif
}

}  // namespace pcma
