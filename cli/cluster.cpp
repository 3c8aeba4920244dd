#include "cluster.hpp"

#include <unistd.h>

#include "commands.hpp"

namespace pcma::cli {

Share parse_shard(std::string_view text) {
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    const auto number = parse_number<std::uint32_t>("--shard", text.substr(0, slash));
    const auto count = parse_number<std::uint32_t>("--shard", text.substr(slash + 1));
    if (number >= 1 && number <= count) return {number - 1, count};
  }
  fail(Fault::usage, "--shard takes I/N with I from 1 to N, not {}", excerpt(text));
}

void run_on_ranks(const std::function<void(Ranks&)>& work) {
  const std::unique_ptr<Ranks> ranks = join_ranks();
  const int code =
      exit_code_of([&] { work(*ranks); }, fmt::format("pcma, rank {}", ranks->in_run().index));
  if (code != 0) ranks->abort(code);
}

unsigned threads_for_rank(const Ranks& ranks, const Context& context) {
  const unsigned cores = worker_count(context);
  if (context.threads != 0 || cores != sysconf(_SC_NPROCESSORS_ONLN)) return cores;
  return std::max<unsigned>(1, cores / ranks.on_node().count);
}

}  // namespace pcma::cli
