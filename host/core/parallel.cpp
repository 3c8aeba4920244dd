#include "core/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

#include "core/fail.hpp"
#include "core/threads.hpp"

namespace pcma {
namespace {

constexpr unsigned kMaxThreads = 4096;

class EarliestFailure {
 public:
  void record(std::size_t chunk) {
    const std::scoped_lock lock(mutex_);
    if (exception_ && chunk_ < chunk) return;
    exception_ = std::current_exception();
    chunk_ = chunk;
  }

  void rethrow() const {
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  std::mutex mutex_;
  std::exception_ptr exception_;
  std::size_t chunk_ = 0;
};

}  // namespace

unsigned worker_count(const Context& context) {
  if (context.threads > kMaxThreads) {
    fail(Fault::usage, "`threads` must be at most {}, not {}", kMaxThreads, context.threads);
  }
  return context.threads != 0 ? context.threads : usable_cores();
}

void check_stop(const Context& context) {
  if (context.stop.stop_requested()) fail(Fault::cancelled, "cancelled");
}

void report(const Context& context, std::string_view stage, std::size_t done, std::size_t total) {
  check_stop(context);
  if (context.on_progress) context.on_progress({stage, done, total});
}

Context part_of(const Context& context, std::string_view stage, Range part, std::size_t total) {
  Context inner = context;
  if (context.on_progress) {
    inner.on_progress = [&context, stage, part, total](const Progress& progress) {
      const double share =
          progress.total == 0 ? 0 : static_cast<double>(progress.done) / progress.total;
      context.on_progress(
          {stage, part.begin + static_cast<std::size_t>(share * part.size()), total});
    };
  }
  return inner;
}

void for_chunks(const Context& context, std::size_t count, std::size_t grain,
                const std::function<void(const Chunk&)>& body) {
  const std::size_t chunks = ceil_div(count, grain);
  std::atomic<std::size_t> next = 0;
  EarliestFailure failure;
  const auto work = [&](unsigned worker) {
    for (std::size_t index = next++; index < chunks; index = next++) {
      try {
        const std::size_t begin = index * grain;
        if (worker == 0) report(context, {}, begin, count);
        check_stop(context);
        body({{begin, std::min(count, begin + grain)}, index, worker});
      } catch (...) {
        next = chunks;
        failure.record(index);
      }
    }
  };

  const unsigned team_size = worker_count(context);
  const auto workers = static_cast<unsigned>(std::min<std::size_t>(team_size, chunks));
  if (workers > 1) {
    run_together(team_size, workers, work);
  } else {
    work(0);
  }
  failure.rethrow();
}

}  // namespace pcma
