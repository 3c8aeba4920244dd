#pragma once

#include <stop_token>

namespace pcma::cli {

/// Turns SIGINT and SIGTERM into a stop request. Call it before any other thread starts.
///
/// Stopping unwinds, which removes unfinished files. If that has not ended the process after half a
/// second, as when it is blocked on a pipe, it is ended outright.
void watch_for_interrupts();

std::stop_token interrupt_token();

/// 128 plus the signal that arrived, as a shell reports it.
int interrupt_exit_code();

}  // namespace pcma::cli
