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

  const auto timed = [&](const char* stage, auto outcome) {
    result.stages.push_back({stage, stopwatch.lap()});
    return outcome;
  };

  // Each stage's input is freed as soon as the next has run.
  EgoViews egos = view_egos(graph, options.ego, finding);
  result.notes = egos.notes;
  auto partials =
      timed("partials", find_partials(std::exchange(egos, {}), options.ego, *backend, context));
  auto merged =
      timed("merge", merge(std::exchange(partials, {}), options.merge, *backend, context));
  std::ranges::move(backend->notes(), std::back_inserter(result.notes));
  Survivors survivors(merged);

  Communities found = timed("sift", sift(std::exchange(merged, {}), options.sift, context));
  if (options.refine.passes != 0)
    found = timed("refine", refine(graph, found, options.refine, context));
  survivors.before_selection = found.size();
  result.communities = timed("select", select(graph, found, options.select, context));

  if (result.communities.size() == 0)
    result.notes.push_back(explain_empty_result(graph, survivors, options));
  return result;
}

}  // namespace pcma
