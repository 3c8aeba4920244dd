#include "checkpoint/pieces.hpp"

#include <fmt/core.h>

#include "core/text.hpp"
#include "ego/partials.hpp"

namespace pcma {
namespace {

// A piece is a few seconds of one core's work, so it keeps many cores or a GPU busy.
std::vector<Range> cut_egos(const EgoViews& egos, const Context& context) {
  const auto cost = [&](VertexId ego) {
    const std::uint64_t degree = egos.views.degree(ego);
    return 1 + degree * (64 + std::min<std::uint64_t>(degree, 1000));
  };
  const std::size_t count = std::clamp<std::size_t>(egos.graph.edge_count() >> 21, 24, 4096);
  return cut_evenly(running_sums(context, egos.graph.vertex_count(), cost), count);
}

}  // namespace

std::vector<Range> cut_evenly(std::span<const std::uint64_t> sums, std::size_t count) {
  std::vector<Range> ranges;
  for (std::size_t begin = 0, left = count; begin + 1 < sums.size(); --left) {
    const std::uint64_t goal = sums[begin] + (sums.back() - sums[begin]) / left;
    const std::size_t end =
        left == 1 ? sums.size() - 1
                  : std::ranges::lower_bound(sums.subspan(begin + 1), goal) - sums.begin();
    ranges.push_back({std::exchange(begin, end), end});
  }
  return ranges;
}

EgoPieces::EgoPieces(const EgoViews& egos, const EgoOptions& options, EgoBackend& backend,
                     const Context& context, std::optional<GraphKey> key)
    : egos_(egos), options_(options), backend_(backend), pieces_(cut_egos(egos, context)) {
  if (context.checkpoint.empty()) return;
  if (!key) key = fingerprint(egos.graph, context);
  pieces_ = checkpoint_.emplace(context.checkpoint, *key, options, pieces_, context).pieces();
}

void EgoPieces::solve(Share share, const Context& context,
                      const std::function<void(std::size_t, PartialCommunities)>& take) {
  for (std::size_t piece = share.index; piece < size(); piece += share.count) {
    take(piece,
         solve(piece, part_of(context, kEgoStage, pieces_[piece], egos_.graph.vertex_count())));
  }
}

PartialCommunities EgoPieces::solve(std::size_t piece, const Context& context) {
  const Context starting = part_of(context, {}, {0, 0}, 1);
  if (checkpoint_) {
    if (auto stored = checkpoint_->load(piece, starting)) {
      ++reused_;
      return std::move(*stored);
    }
    damaged_ += checkpoint_->has_file(piece) ? 1 : 0;
  }
  if (!solver_) solver_ = backend_.ego_solver(egos_, options_, starting);
  PartialCommunities partials = solver_->solve(pieces_[piece], context);
  if (checkpoint_) checkpoint_->store(piece, partials, part_of(context, {}, {1, 1}, 1));
  return partials;
}

std::vector<std::string> EgoPieces::notes() const {
  std::vector<std::string> notes;
  if (reused_ != 0) {
    notes.push_back(
        fmt::format("took {} of {} from the checkpoint", reused_, counted(size(), "piece")));
  }
  if (damaged_ != 0) {
    notes.push_back(fmt::format("redid {} of the checkpoint", counted(damaged_, "damaged piece")));
  }
  return notes;
}

PartialCommunities find_or_load_partials(const EgoViews& egos, const EgoOptions& options,
                                         EgoBackend& backend, std::vector<std::string>& notes,
                                         const Context& context) {
  if (context.checkpoint.empty()) return find_partials(egos, options, backend, context);
  const Context finding = during(context, kEgoStage);
  EgoPieces pieces(egos, options, backend, finding);
  std::vector<PartialCommunities> parts;
  pieces.solve({}, context, [&](std::size_t /*i*/, PartialCommunities piece) {
    parts.push_back(std::move(piece));
  });
  std::ranges::move(pieces.notes(), std::back_inserter(notes));
  return concatenate(finding, std::move(parts));
}

}  // namespace pcma
