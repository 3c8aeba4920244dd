#include "pcma/detect.hpp"

#include "checkpoint/pieces.hpp"
#include "core/memory.hpp"
#include "core/parameters.hpp"
#include "core/stopwatch.hpp"
#include "detect/diagnosis.hpp"
#include "detect/memory_plan.hpp"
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
  result.threads = worker_count(context);

  const auto timed = [&](const char* stage, auto outcome) {
    return_free_memory(context);
    result.stages.push_back({stage, stopwatch.lap()});
    return outcome;
  };

  // Each stage's input is freed as soon as the next has run.
  std::optional egos = view_egos(graph, options.ego, during(context, kEgoStage));
  result.notes = egos->notes;
  const Context within = fit_to_memory(*egos, options, result.notes, context);
  auto partials = timed(
      "partials", seams.step_1(*std::exchange(egos, std::nullopt), backend, result.notes, within));
  auto merged = timed(
      "merge", merge(std::exchange(partials, {}), options.merge, backend, within, &result.notes));
  if (seams.after_merging) seams.after_merging();
  std::ranges::move(backend.notes(), std::back_inserter(result.notes));
  Survivors survivors(merged);

  Communities found = timed("sift", sift(std::exchange(merged, {}), options.sift, within));
  if (options.refine.passes != 0)
    found = timed("refine", refine(graph, found, options.refine, within));
  survivors.before_selection = found.size();
  // `refine` leaves its result rated and in order.
  const bool is_final = options.refine.passes != 0 && options.select == SelectOptions{};
  result.communities =
      timed("select", is_final ? std::move(found) : select(graph, found, options.select, within));

  if (result.communities.size() == 0)
    result.notes.push_back(explain_empty_result(graph, survivors, options));
  result.notes = spell(std::move(result.notes), context);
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
