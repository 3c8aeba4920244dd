#pragma once

#include <functional>

// The only place that starts threads, and the only one that sees oneTBB.

namespace pcma {

/// The cores that this process may run on, and those that the machine has.
unsigned usable_cores();
unsigned machine_cores();

/// Runs `work(0)` on this thread and `work(1..workers)` on others of a team of `team_size`.
/// `work` must not throw.
void run_together(unsigned team_size, unsigned workers, const std::function<void(unsigned)>& work);

}  // namespace pcma
