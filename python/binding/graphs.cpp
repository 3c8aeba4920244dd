#include <charconv>

#include "binding.hpp"

namespace pcma::python {
namespace {

using Pairs = ArrayIn<std::uint32_t, nb::shape<-1, 2>>;

std::span<const Edge> arcs_of(const Pairs& pairs) {
  static_assert(sizeof(Edge) == 2 * sizeof(std::uint32_t));
  return {reinterpret_cast<const Edge*>(pairs.data()), pairs.shape(0)};
}

/// The ends of `edges` are labels below 2³¹. Those below `vertex_count` are vertices in any case.
Graph graph_of_numbers(const Pairs& edges, const ArrayIn<double>& weights,
                       std::uint32_t vertex_count, bool reciprocal, const Context& context) {
  return graph_of_arcs(
      {arcs_of(edges), {}, vertex_count, reciprocal, {weights.data(), weights.size()}}, context);
}

/// The ends of `edges` index into `labels`, which are distinct.
Graph graph_of_labels(const Pairs& edges, const ArrayIn<double>& weights,
                      const std::vector<std::string>& labels, bool reciprocal,
                      const Context& context) {
  return graph_of_arcs({arcs_of(edges), labels, 0, reciprocal, {weights.data(), weights.size()}},
                       context);
}

std::vector<std::string_view> labels_of(const Graph& graph) {
  std::vector<std::string_view> labels(graph.vertex_count());
  for (VertexId vertex = 0; vertex < labels.size(); ++vertex) labels[vertex] = graph.label(vertex);
  return labels;
}

/// The labels as numbers, if all are.
std::optional<Column<std::int64_t>> numbers_of(const Graph& graph) {
  std::vector<std::int64_t> numbers(graph.vertex_count());
  for (VertexId vertex = 0; vertex < numbers.size(); ++vertex) {
    const std::string_view label = graph.label(vertex);
    std::from_chars(label.begin(), label.end(), numbers[vertex]);
    // "007" and "-7" are text to the library, which shows in their order.
    if (numbers[vertex] < 0 || std::to_string(numbers[vertex]) != label) return {};
  }
  return {{std::move(numbers)}};
}

template <class Model, Benchmark (*kGenerate)(const Model&, const Context&)>
std::pair<Graph, Cover> generate(const nb::dict& parameters, const Context& context) {
  Model model;
  change(parameters_of(model), parameters);
  const nb::gil_scoped_release without_gil;
  auto [graph, truth] = kGenerate(model, context);
  return {std::move(graph), std::move(truth)};
}

}  // namespace

void bind_graphs(nb::module_& module) {
  nb::class_<Graph>(module, "Graph")
      .def_prop_ro("offsets", [](const Graph& graph) { return view(graph.offsets()); })
      .def_prop_ro("neighbours", [](const Graph& graph) { return view(graph.adjacency()); })
      .def_prop_ro("weights", [](const Graph& graph) { return view(graph.weights()); })
      .def("labels", &labels_of)
      .def("numbers", &numbers_of, WithoutGil());
  nb::class_<ReadOptions>(module, "ReadOptions")
      .def(nb::init<>())
      .def_rw("format", &ReadOptions::format)
      .def_rw("encoding", &ReadOptions::encoding)
      .def_rw("separator", &ReadOptions::separator)
      .def_rw("header", &ReadOptions::header)
      .def_rw("comments", &ReadOptions::comments)
      .def_rw("columns", &ReadOptions::columns)
      .def_rw("directed", &ReadOptions::directed)
      .def_rw("min_weight", &ReadOptions::min_weight, nb::arg().none())
      .def_rw("weighted", &ReadOptions::weighted)
      .def_rw("weight_name", &ReadOptions::weight_name)
      .def_rw("cover_columns", &ReadOptions::cover_columns)
      .def_rw("count_repeats", &ReadOptions::count_repeats)
      .def_rw("decimal", &ReadOptions::decimal);
  nb::class_<GraphStats>(module, "GraphStats")
      .def_ro("isolated", &GraphStats::isolated)
      .def_ro("median_degree", &GraphStats::median_degree)
      .def_ro("max_degree", &GraphStats::max_degree)
      .def_ro("triangles", &GraphStats::triangles)
      .def_ro("mean_clustering", &GraphStats::mean_clustering)
      .def_ro("in_triangles", &GraphStats::in_triangles)
      .def_ro("well_knit", &GraphStats::well_knit)
      .def_ro("total_weight", &GraphStats::total_weight)
      .def_ro("min_weight", &GraphStats::min_weight)
      .def_ro("median_weight", &GraphStats::median_weight)
      .def_ro("max_weight", &GraphStats::max_weight);

  module.def("graph_of_numbers", &graph_of_numbers, WithoutGil());
  module.def("graph_of_labels", &graph_of_labels, WithoutGil());
  module.def("graph_stats", &graph_stats, WithoutGil());
  module.def("generate_planted", &generate<PlantedOptions, generate_planted>);
  module.def("generate_lfr", &generate<LfrOptions, generate_lfr>);
  module.def(
      "read_graph",
      [](const std::filesystem::path& path, const ReadOptions& options, const Context& context) {
        auto [graph, notes] = read_graph(path, options, context);
        return std::pair(std::move(graph), std::move(notes));
      },
      WithoutGil());
  module.def("is_matrix_frame", &is_matrix_frame, WithoutGil());
  module.def(
      "frame_layout",
      [](std::string csv, const ReadOptions& options, const Context& context) {
        const auto [ends, weight, are_cells_labels] =
            frame_layout(std::move(csv), options, context);
        return std::tuple(ends[0], ends[1], weight, are_cells_labels);
      },
      WithoutGil());
  module.def(
      "read_frame",
      [](std::string csv, const ReadOptions& options, const Context& context) {
        auto [graph, notes] = read_frame(std::move(csv), options, context);
        return std::pair(std::move(graph), std::move(notes));
      },
      WithoutGil());
  module.def(
      "write_graph",
      [](const std::filesystem::path& path, const Graph& graph, const std::string& format,
         const Context& context) { return write_graph(path, graph, {format}, context); },
      WithoutGil());
}

}  // namespace pcma::python
