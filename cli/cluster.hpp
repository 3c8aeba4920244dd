#pragma once

#include <functional>
#include <string_view>

#include "checkpoint/pieces.hpp"
#include "mpi/ranks.hpp"

// What a process needs to be one of many.

namespace pcma::cli {

/// "I/N", with I from 1.
Share parse_shard(std::string_view text);

/// Runs `work` on every rank. If it throws on one, that one says why and ends them all.
void run_on_ranks(const std::function<void(Ranks&)>& work);

/// Ranks that the launcher has not bound to cores of their own share the node's.
unsigned threads_for_rank(const Ranks& ranks, const Context& context);

}  // namespace pcma::cli
