#pragma once

#include <string>
#include <vector>

#include "worker.hpp"

// Cuts work into ranges that fit the device, and sees each through.

namespace pcma::gpu {

/// The costs that a range should have. A cheaper one would not keep a GPU busy.
struct Costs {
  std::uint64_t least;
  std::uint64_t most;
};

/// Cuts `range` by the running sum of `cost_of`, into a piece for each stream if `costs` allow.
template <class CostOf>
std::vector<Range> cut_by_cost(Range range, Costs costs, const Workers& workers, CostOf cost_of) {
  std::uint64_t total = 0;
  for (std::size_t i = range.begin; i < range.end; ++i) total += cost_of(i);
  const std::uint64_t most =
      std::min(costs.most, std::max<std::uint64_t>(costs.least, ceil_div(total, workers.size())));
  std::vector<Range> pieces;
  std::uint64_t cost = 0;
  for (std::size_t i = range.begin; i < range.end; ++i) {
    cost += cost_of(i);
    if (pieces.empty() || cost > most) {
      pieces.push_back({i, i});
      cost = cost_of(i);
    }
    ++pieces.back().end;
  }
  return pieces;
}

/// The outcome of a range: a result from the GPU, or the reason that the CPU must do it.
template <class Result>
struct Attempt {
  Range range;
  Result result = {};
  std::string failure = {};
};

/// Runs `solve(range)`, halving the range for as long as it is too much, and a few times if the
/// product fails. Appends the outcomes in order.
template <class Result, class Solve>
void solve_or_halve(Range range, const Solve& solve, const Context& context,
                    std::vector<Attempt<Result>>& attempts, int failures_left = 2) {
  std::string failure;
  try {
    check_stop(context);
    attempts.push_back({range, solve(range)});
    return;
  } catch (const TooMuchAtOnce& error) {
    failure = error.what();
  } catch (const ProductFailure& error) {
    failure = error.what();
    --failures_left;
  }
  if (range.size() == 1 || failures_left < 0) {
    attempts.push_back({range, {}, failure});
    return;
  }
  const std::size_t middle = range.begin + range.size() / 2;
  solve_or_halve({range.begin, middle}, solve, context, attempts, failures_left);
  solve_or_halve({middle, range.end}, solve, context, attempts, failures_left);
}

/// Shares `ranges` out among the streams with `solve(range, worker)`, and then does what is left
/// with `on_cpu(range, failure)`. Returns the results in order.
template <class Result, class Solve, class OnCpu>
std::vector<Result> solve_ranges(const std::vector<Range>& ranges, const Workers& workers,
                                 const Context& context, Solve solve, OnCpu on_cpu) {
  std::vector<std::vector<Attempt<Result>>> attempts(ranges.size());
  for_chunks(workers.driving(context), ranges.size(), 1, [&](const Chunk& chunk) {
    const auto on_stream = [&](Range range) { return solve(range, chunk.worker); };
    solve_or_halve(ranges[chunk.index], on_stream, context, attempts[chunk.index]);
  });
  std::vector<Result> results;
  for (auto& of_range : attempts) {
    for (auto& [range, result, failure] : of_range) {
      results.push_back(failure.empty() ? std::move(result) : on_cpu(range, failure));
    }
  }
  return results;
}

}  // namespace pcma::gpu
