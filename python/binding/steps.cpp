#include "binding.hpp"
#include "core/rows.hpp"
#include "detect/parameters.hpp"
#include "sift/evidence.hpp"

namespace pcma::python {
namespace {

/// `options` with `changes`, which may name only the parameters of `step`.
Options change(Options options, std::string_view step, const nb::dict& changes) {
  if (step == "detect") return changed(options, changes);
  if (step == "partials") options.ego = changed(options.ego, changes);
  if (step == "merge") options.merge = changed(options.merge, changes);
  if (step == "sift") options.sift = changed(options.sift, changes);
  if (step == "refine") options.refine = changed(RefineOptions{}, changes);
  if (step == "select") options.select = changed(options.select, changes);
  return options;
}

nb::dict to_dict(const Options& options) {
  nb::dict values;
  for_each_parameter(options, [&](const Parameter& parameter, auto value) {
    values[parameter.key().c_str()] = value;
  });
  return values;
}

/// Each merged community whole and in its place, with the evidence that Step 3 goes by.
Communities unsifted(const MergedCommunities& merged, const Context& context) {
  Communities all{merged.members, shaped_like<std::uint32_t>(merged.members),
                  std::vector<std::uint32_t>(merged.size()), std::vector<double>(merged.size())};
  for_each_index(context, merged.size(), [&](std::size_t c) {
    auto next = all.scores[c].begin();
    for_each_member(merged, c, [&](VertexId /*member*/, std::uint32_t score) { *next++ = score; });
    all.partial_counts[c] = merged.egos[c].size();
    all.cohesion[c] = cohesion(merged.scores[c], merged.egos[c].size());
  });
  return all;
}

/// What Step 3 keeps of one community.
std::vector<VertexId> sifted_members(const MergedCommunities& merged, std::size_t index,
                                     const Options& options) {
  MergedCommunities one;
  one.members.push_back(merged.members[index]);
  one.scores.push_back(merged.scores[index]);
  one.egos.push_back(merged.egos[index]);
  const Cover kept = sift(one, options.sift).members;
  return {kept.values().begin(), kept.values().end()};
}

/// Binds `kStep`, which takes `Inputs` and then the part `kPart` of the options.
template <auto kStep, auto kPart, class... Inputs>
void bind_step(nb::module_& module, const char* name) {
  module.def(
      name,
      [](const Inputs&... inputs, const Options& options, const Context& context) {
        return kStep(inputs..., options.*kPart, context);
      },
      WithoutGil());
}

}  // namespace

void bind_steps(nb::module_& module) {
  nb::class_<Options>(module, "Options").def("change", &change).def("to_dict", &to_dict);
  nb::class_<PartialCommunities>(module, "Partials")
      .def_ro("members", &PartialCommunities::members)
      .def_prop_ro("egos", [](const PartialCommunities& all) { return view(all.egos); });
  nb::class_<MergedCommunities>(module, "Merged")
      .def("unsifted", &unsifted, WithoutGil())
      .def("sifted_members", &sifted_members);
  nb::class_<Detection>(module, "Detection")
      .def_ro("communities", &Detection::communities)
      .def_ro("backend", &Detection::backend)
      .def_ro("notes", &Detection::notes)
      .def_prop_ro("seconds", [](const Detection& detection) {
        nb::dict seconds;
        for (const auto& [stage, time] : detection.stages) seconds[stage.c_str()] = time;
        return seconds;
      });

  module.def("preset", &preset);
  module.def("detect", &detect, WithoutGil());
  bind_step<find_partials, &Options::ego, Graph>(module, "find_partials");
  bind_step<merge, &Options::merge, PartialCommunities>(module, "merge");
  bind_step<sift, &Options::sift, MergedCommunities>(module, "sift");
  bind_step<refine, &Options::refine, Graph, Communities>(module, "refine");
  bind_step<pcma::select, &Options::select, Graph, Communities>(module, "select");
}

}  // namespace pcma::python
