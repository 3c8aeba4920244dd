#include "binding.hpp"

namespace pcma::python {
namespace {

using Path = std::filesystem::path;
using Integers = Column<std::int64_t>;
using Pair = std::optional<std::pair<double, double>>;

Cover pack(const ArrayIn<std::uint64_t>& offsets, const ArrayIn<VertexId>& values) {
  return make_cover({offsets.data(), offsets.size()}, {values.data(), values.size()});
}

Communities make_communities(const Cover& members, const ArrayIn<std::uint32_t>& scores,
                             const ArrayIn<std::uint32_t>& partial_counts,
                             const ArrayIn<double>& cohesion, const Pair& support) {
  if (scores.size() != members.values().size())
    throw Error(Fault::usage, "each member needs a score");
  Communities made{members,
                   members,  // For its shape.
                   {partial_counts.data(), partial_counts.data() + partial_counts.size()},
                   {cohesion.data(), cohesion.data() + cohesion.size()}};
  std::copy_n(scores.data(), scores.size(), made.scores.values().begin());
  if (support) made.support = {support->first, support->second};
  return made;
}

std::tuple<Integers, Integers, Column<double>> edge_counts(const Graph& graph, const Cover& cover,
                                                           const Context& context) {
  std::tuple<Integers, Integers, Column<double>> columns;
  auto& [inner, outer, density] = columns;
  for (const CommunityEdges& edges : count_edges(graph, cover, context)) {
    inner.values.push_back(static_cast<std::int64_t>(edges.inner));
    outer.values.push_back(static_cast<std::int64_t>(edges.outer));
    density.values.push_back(edges.density);
  }
  return columns;
}

std::pair<Column<double>, Column<double>> edge_weights(const Graph& graph, const Cover& cover,
                                                       const Context& context) {
  std::pair<Column<double>, Column<double>> columns;
  for (const auto [inner, outer] : weigh_edges(graph, cover, context)) {
    columns.first.values.push_back(inner);
    columns.second.values.push_back(outer);
  }
  return columns;
}

using Circle = std::tuple<float, float, float>;

std::vector<Circle> circles_of(const std::vector<Disc>& discs) {
  std::vector<Circle> circles;
  for (const auto [x, y, radius] : discs) circles.emplace_back(x, y, radius);
  return circles;
}

std::vector<Circle> vertex_discs(const Graph& graph, const Cover& cover, const Context& context) {
  return circles_of(lay_out(graph, cover, context));
}

auto community_map(const Graph& graph, const Cover& cover, const Context& context) {
  const CommunityMap map = map_communities(graph, cover, context);
  std::vector<std::tuple<std::uint32_t, std::uint32_t, std::uint64_t, std::uint64_t>> ties;
  for (const Tie& tie : map.ties) ties.emplace_back(tie.first, tie.second, tie.shared, tie.links);
  return std::tuple(map.communities, circles_of(map.discs), map.colours, map.namesakes, ties);
}

}  // namespace

void bind_covers(nb::module_& module) {
  nb::class_<Cover>(module, "Cover")
      .def_prop_ro("offsets", [](const Cover& cover) { return view(cover.offsets()); })
      .def_prop_ro("values", [](const Cover& cover) { return view(cover.values()); });
  nb::class_<Communities>(module, "Communities")
      .def_ro("members", &Communities::members)
      .def_prop_ro("scores", [](const Communities& all) { return view(all.scores.values()); })
      .def_prop_ro("partial_counts",
                   [](const Communities& all) { return view(all.partial_counts); })
      .def_prop_ro("cohesion", [](const Communities& all) { return view(all.cohesion); })
      .def_prop_ro("support", [](const Communities& all) {
        return all.support ? Pair({all.support->evidence, all.support->stability}) : Pair();
      });
  nb::class_<Level>(module, "Level")
      .def_ro("communities", &Level::communities)
      .def_ro("parents", &Level::parents);
  nb::class_<Hierarchy>(module, "Hierarchy")
      .def_ro("levels", &Hierarchy::levels)
      .def_ro("chosen", &Hierarchy::chosen);
  nb::class_<Ratings>(module, "Ratings")
      .def_prop_ro("credibility", [](const Ratings& all) { return view(all.credibility); })
      .def_prop_ro("belonging", [](const Ratings& all) { return view(all.belonging.values()); });

  module.def("make_cover", &pack, WithoutGil());
  module.def("make_communities", &make_communities, nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none(), WithoutGil());
  module.def("rate", &rate, WithoutGil());
  module.def("edge_counts", &edge_counts, WithoutGil());
  module.def("edge_weights", &edge_weights, WithoutGil());
  module.def("make_hierarchy", &make_hierarchy, WithoutGil());
  module.def(
      "write_hierarchy",
      [](const Path& path, const Graph& graph, const Hierarchy& hierarchy, const Options& options,
         const std::string& format, const Context& context) {
        write_hierarchy(path, graph, hierarchy, options, {format}, context);
      },
      WithoutGil());
  module.def("write_result", &write_result, WithoutGil());
  module.def("cover_format", [](const Path& path, const std::string& format) {
    return cover_format(path, {format});
  });
  module.def(
      "overlaps",
      [](const Graph& graph, const Cover& cover, const Context& context) {
        return cover_stats(graph, cover, context).overlaps;
      },
      WithoutGil());
  module.def(
      "score",
      [](const Cover& found, const Cover& truth, std::uint64_t vertex_count,
         const Context& context) {
        const Scores scores = score(found, truth, {vertex_count}, context);
        return std::tuple(scores.nmi_lfk, scores.nmi_max, scores.omega, scores.f1);
      },
      WithoutGil());
  module.def(
      "read_levels",
      [](const Path& path, const ReadOptions& options, const Context& context) {
        auto [covers, chosen, notes] = read_levels(path, options, context);
        std::vector<std::pair<Cover, std::vector<std::string>>> levels;
        for (auto& [members, labels] : covers)
          levels.emplace_back(std::move(members), std::move(labels));
        return std::tuple(std::move(levels), chosen, std::move(notes));
      },
      WithoutGil());
  module.def(
      "write_cover",
      [](const Path& path, const Graph& graph, const Cover& cover, const std::string& format,
         const Context& context) { write_cover(path, graph, cover, {format}, context); },
      WithoutGil());
  module.def("lay_out", &vertex_discs, WithoutGil());
  module.def("map_communities", &community_map, WithoutGil());
  module.def("write_page", &write_hierarchy_page, WithoutGil());
}

}  // namespace pcma::python
