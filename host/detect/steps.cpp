// The public steps that have a back end to choose.

#include "checkpoint/pieces.hpp"
#include "core/parameters.hpp"
#include "detect/choose_backend.hpp"
#include "ego/partials.hpp"
#include "merge/merge.hpp"
#include "pcma/cluster.hpp"

namespace pcma {

PartialCommunities find_partials(const Graph& graph, const EgoOptions& options,
                                 const Context& context) {
  validate(options);
  const Context finding = during(context, kEgoStage);
  std::vector<std::string> notes;
  return find_or_load_partials(view_egos(graph, options, finding), options,
                               *choose_backend(graph.edge_count(), finding).backend, notes,
                               context);
}

FilledShare fill_checkpoint(const Graph& graph, const EgoOptions& options, Share share,
                            const Context& context) {
  validate(options);
  if (context.checkpoint.empty()) fail(Fault::usage, "there is no `checkpoint` to fill");
  if (share.index >= share.count)
    fail(Fault::usage, "there is no share {} among {}, counted from 0", share.index, share.count);
  const Context finding = during(context, kEgoStage);
  const auto backend = choose_backend(graph.edge_count(), finding).backend;
  EgoPieces pieces(view_egos(graph, options, finding), options, *backend, finding);
  std::size_t done = 0;
  pieces.solve(share, context,
               [&](std::size_t /*i*/, const PartialCommunities& /*piece*/) { ++done; });
  return {done, pieces.size(), backend->name(), spell(pieces.notes(), context)};
}

MergedCommunities merge(const PartialCommunities& partials, const MergeOptions& options,
                        const Context& context) {
  validate(options);
  if (partials.egos.size() != partials.size()) {
    fail(Fault::usage, "{} partial communities have {} egos", partials.size(),
         partials.egos.size());
  }
  const std::size_t about_edges = partials.members.values().size();
  return merge(partials, options,
               *choose_backend(about_edges, during(context, kMergeStage)).backend, context);
}

}  // namespace pcma
