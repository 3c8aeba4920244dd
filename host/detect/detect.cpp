#include "pcma/detect.hpp"

#include "core/memory.hpp"
#include "core/stopwatch.hpp"
#include "detect/diagnosis.hpp"
#include "detect/memory_plan.hpp"
#include "detect/parameters.hpp"
#include "detect/pipeline.hpp"
#include "ego/partials.hpp"
#include "merge/merge.hpp"

namespace pcma {

Detection run_pipeline(const Graph& graph, const Options& options, const ChosenBackend& chosen,
                       const Seams& seams, const Context& context) {
  Stopwatch stopwatch;
  Backend& backend = *chosen.backend;
  Detection result;
  result.backend = backend.name();
  result.backend_reason = chosen.reason;

  const auto timed = [&](const char* stage, auto outcome) {
    return_free_memory(context);
    result.stages.push_back({stage, stopwatch.lap()});
    return outcome;
  };

  // Each stage's input is freed as soon as the next has run.
  EgoViews egos = view_egos(graph, options.ego, during(context, kEgoStage));
  result.notes = egos.notes;
  const Context within = fit_to_memory(egos, options, context);
  auto partials =
      timed("partials", seams.step_1(std::exchange(egos, {}), backend, result.notes, within));
  auto merged = timed(
      "merge", merge(std::exchange(partials, {}), options.merge, backend, within, &result.notes));
  if (seams.after_merging) seams.after_merging();
  std::ranges::move(backend.notes(), std::back_inserter(result.notes));
  Survivors survivors(merged);

  Communities found = timed("sift", sift(std::exchange(merged, {}), options.sift, within));
  if (options.refine.passes != 0)
    found = timed("refine", refine(graph, found, options.refine, within));
  survivors.before_selection = found.size();
  result.communities = timed("select", select(graph, found, options.select, within));

  if (result.communities.size() == 0)
    result.notes.push_back(explain_empty_result(graph, survivors, options));
  return result;
}

Detection detect(const Graph& graph, const Options& options, const Context& context) {
  validate(options);
  const StepOne step_1 = [&](const EgoViews& egos, Backend& backend,
                             std::vector<std::string>& notes, const Context& running) {
    return find_or_load_partials(egos, options.ego, backend, notes, running);
  };
  return run_pipeline(graph, options,
                      choose_backend(graph.edge_count(), during(context, kEgoStage)), {step_1, {}},
                      context);
}

}  // namespace pcma
