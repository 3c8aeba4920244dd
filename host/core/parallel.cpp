#include "core/parallel.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <memory>
#include <mutex>
#include <thread>

#include "core/fail.hpp"

namespace pcma {
namespace {

constexpr unsigned kMaxThreads = 4096;

class ThreadTeam {
 public:
  explicit ThreadTeam(unsigned size) : size_(size), arena_(static_cast<int>(size)) {
    // TBB would otherwise cap the team at the core count, with a warning.
    if (size > static_cast<unsigned>(tbb::info::default_concurrency())) {
      limit_.emplace(tbb::global_control::max_allowed_parallelism, size);
    }
  }

  /// The calling thread's team. It is kept because short loops cannot pay for making one.
  static ThreadTeam& of_size(unsigned size) {
    thread_local std::unique_ptr<ThreadTeam> team;
    if (!team || team->size_ != size) team = std::make_unique<ThreadTeam>(size);
    return *team;
  }

  /// Runs `work(0)` on this thread and the rest on others. `work` must not throw.
  template <class Work>
  void run(unsigned workers, const Work& work) {
    arena_.execute([&] {
      tbb::task_group group;
      for (unsigned worker = 1; worker < workers; ++worker) {
        group.run([&work, worker] { work(worker); });
      }
      work(0);
      group.wait();
    });
  }

 private:
  unsigned size_;
  std::optional<tbb::global_control> limit_;
  tbb::task_arena arena_;
};

/// TBB's threads do not survive a fork, and its locks may stay held. So a process that was forked
/// from one that had used them, as Python's `multiprocessing` makes, starts plain threads.
template <class Work>
void run_together(unsigned team_size, unsigned workers, const Work& work) {
  static const pid_t first_user = getpid();
  if (getpid() == first_user) return ThreadTeam::of_size(team_size).run(workers, work);
  std::vector<std::jthread> others;
  for (unsigned worker = 1; worker < workers; ++worker) others.emplace_back(work, worker);
  work(0);
}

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
    fail(Fault::usage, "--threads must be at most {}, not {}", kMaxThreads, context.threads);
  }
  return context.threads != 0 ? context.threads : tbb::info::default_concurrency();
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
