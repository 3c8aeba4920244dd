#include "pcma/hierarchy.hpp"

#include "core/fail.hpp"
#include "core/group.hpp"
#include "core/tally.hpp"
#include "graph/cover.hpp"
#include "graph/labels.hpp"
#include "select/select.hpp"

namespace pcma {
namespace {

Ragged<std::uint32_t> find_parents(const Cover& finer, const Cover& coarser,
                                   const Context& context) {
  constexpr std::size_t kGrain = 256;
  const std::size_t vertices = std::max(check_cover(finer, kMaxVertices, context),
                                        check_cover(coarser, kMaxVertices, context));
  const auto holders = transpose(context, coarser, vertices);
  std::vector<Ragged<std::uint32_t>> parts(ceil_div(finer.size(), kGrain));
  PerWorker<Tally<std::size_t>> tallies(context);
  for_chunks(context, finer.size(), kGrain, [&](const Chunk& chunk) {
    Tally<std::size_t>& shared = tallies.get(chunk);
    std::vector<std::uint32_t> parents;
    for (std::size_t c = chunk.begin; c < chunk.end; ++c) {
      shared.reset(coarser.size());
      for (const VertexId member : finer[c]) {
        for (const std::uint32_t holder : holders[member]) ++shared[holder];
      }
      parents.clear();
      for (const auto [holder, count] : shared.rows()) {
        if (2 * count > finer[c].size()) parents.push_back(holder);
      }
      std::ranges::sort(parents);
      parts[chunk.index].push_back(parents);
    }
  });
  return concatenate(context, std::move(parts));
}

}  // namespace

void check_chosen_level(std::size_t chosen, std::size_t levels) {
  if (chosen > levels || (chosen == 0 && levels != 0))
    fail(Fault::usage, "there is no level {} among {}, counted from 1", chosen, levels);
}

Hierarchy make_hierarchy(std::vector<Communities> levels, std::uint32_t chosen,
                         const Context& context) {
  check_chosen_level(chosen, levels.size());
  const Context linking = during(context, "finding parents");
  const Cover none;
  Hierarchy hierarchy{{}, chosen};
  for (std::size_t i = 0; i < levels.size(); ++i) {
    auto parents = find_parents(levels[i].members,
                                i + 1 < levels.size() ? levels[i + 1].members : none, linking);
    hierarchy.levels.push_back({std::move(levels[i]), std::move(parents)});
  }
  return hierarchy;
}

}  // namespace pcma
