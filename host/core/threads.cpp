#include "core/threads.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#include <unistd.h>

#include <memory>
#include <optional>
#include <thread>
#include <vector>

#include "core/cgroup.hpp"

#ifdef PCMA_TELL_TSAN
#include <sanitizer/tsan_interface.h>
#endif

namespace pcma {
namespace {

/// ThreadSanitizer cannot see into libtbb, so it is told of the two orderings that TBB promises: a
/// task starts after it is handed out, and ends before the wait does. It checks all the rest.
struct Ordering {
#ifdef PCMA_TELL_TSAN
  void before() { __tsan_release(this); }
  void after() { __tsan_acquire(this); }
#else
  void before() {}
  void after() {}
#endif
};

class ThreadTeam {
 public:
  explicit ThreadTeam(unsigned size) : size_(size), arena_(static_cast<int>(size)) {
    // TBB would otherwise cap the team at the core count, with a warning.
    if (size > bound_cores()) limit_.emplace(tbb::global_control::max_allowed_parallelism, size);
  }

  /// The calling thread's team. It is kept because short loops cannot pay for making one.
  static ThreadTeam& of_size(unsigned size) {
    thread_local std::unique_ptr<ThreadTeam> team;
    if (!team || team->size_ != size) team = std::make_unique<ThreadTeam>(size);
    return *team;
  }

  void run(unsigned workers, const std::function<void(unsigned)>& work) {
    Ordering start;
    Ordering end;
    start.before();
    arena_.execute([&] {
      tbb::task_group group;
      for (unsigned worker = 1; worker < workers; ++worker) {
        group.run([&, worker] {
          start.after();
          work(worker);
          end.before();
        });
      }
      work(0);
      group.wait();
    });
    end.after();
  }

 private:
  unsigned size_;
  std::optional<tbb::global_control> limit_;
  tbb::task_arena arena_;
};

}  // namespace

unsigned machine_cores() { return sysconf(_SC_NPROCESSORS_ONLN); }

unsigned bound_cores() { return tbb::info::default_concurrency(); }

unsigned usable_cores() { return std::min(bound_cores(), group_limits().cores); }

// TBB's threads do not survive a fork, and its locks may stay held. So a process that was forked
// from one that had used them, as Python's `multiprocessing` makes, starts plain threads.
void run_together(unsigned team_size, unsigned workers, const std::function<void(unsigned)>& work) {
  static const pid_t first_user = getpid();
  if (getpid() == first_user) return ThreadTeam::of_size(team_size).run(workers, work);
  std::vector<std::jthread> others;
  for (unsigned worker = 1; worker < workers; ++worker) others.emplace_back(std::ref(work), worker);
  work(0);
}

}  // namespace pcma
