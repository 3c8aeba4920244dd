#include "pcma/detect.hpp"

#include "core/stopwatch.hpp"
#include "detect/diagnosis.hpp"
#include "detect/parameters.hpp"
#include "ego/partials.hpp"
#include "merge/merge.hpp"

namespace pcma {

Detection detect(const Graph& graph, const Options& options, const Context& context) {
  validate(options);
  const std::unique_ptr<Backend> backend = make_cpu_backend();
  Detection result;
  result.backend = backend->name();
  Stopwatch stopwatch;

  const PartialCommunities partials = find_partials(graph, options.ego, *backend, context);
  result.stages.push_back({"partials", stopwatch.lap()});

  const MergedCommunities merged = merge(partials, options.merge, *backend, context);
  result.stages.push_back({"merge", stopwatch.lap()});

  result.communities = sift(merged, options.sift, context);
  result.stages.push_back({"sift", stopwatch.lap()});

  if (result.communities.members.empty()) {
    result.notes.push_back(explain_empty_result(graph, merged, options));
  }
  return result;
}

}  // namespace pcma
