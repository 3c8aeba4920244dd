#pragma once

#include <functional>

// The only place that starts threads, and the only one that sees oneTBB.

namespace pcma {

/// The cores that the machine has, those that this process is bound to, and as many of those as its
/// quota of processor time keeps busy.
unsigned machine_cores();
unsigned bound_cores();
unsigned usable_cores();

/// Runs `work(0)` on this thread and `work(1..workers)` on others of a team of `team_size`.
/// `work` must not throw.
void run_together(unsigned team_size, unsigned workers, const std::function<void(unsigned)>& work);

}  // namespace pcma
