#include "pcma/detect.hpp"

#include "core/stopwatch.hpp"
#include "detect/choose_backend.hpp"
#include "detect/diagnosis.hpp"
#include "detect/parameters.hpp"
#include "ego/partials.hpp"
#include "merge/merge.hpp"

namespace pcma {

Detection detect(const Graph& graph, const Options& options, const Context& context) {
  validate(options);
  Stopwatch stopwatch;
  const Context finding = during(context, kEgoStage);
  const auto [backend, reason] = choose_backend(graph.edge_count(), finding);
  Detection result;
  result.backend = backend->name();
  result.backend_reason = reason;

  const EgoViews egos = view_egos(graph, options.ego, finding);
  result.notes = egos.notes;
  const PartialCommunities partials = find_partials(egos, options.ego, *backend, context);
  result.stages.push_back({"partials", stopwatch.lap()});

  const MergedCommunities merged = merge(partials, options.merge, *backend, context);
  result.stages.push_back({"merge", stopwatch.lap()});

  result.communities = sift(merged, options.sift, context);
  result.stages.push_back({"sift", stopwatch.lap()});

  std::ranges::move(backend->notes(), std::back_inserter(result.notes));
  if (result.communities.members.empty()) {
    result.notes.push_back(explain_empty_result(graph, merged, options));
  }
  return result;
}

}  // namespace pcma
