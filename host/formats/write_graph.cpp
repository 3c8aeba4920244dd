#include "formats/write_graph.hpp"

#include <cmath>

#include "core/search.hpp"
#include "core/text.hpp"
#include "formats/binary.hpp"
#include "formats/decimal_marks.hpp"
#include "formats/recognise.hpp"
#include "graph/labels.hpp"
#include "io/fields.hpp"
#include "io/xml.hpp"

namespace pcma {
namespace {

/// Whatever a reader might take for a separator.
constexpr std::string_view kSeparators = " \t,;|";

constexpr std::string_view kWeightKey =
    "<key id=\"weight\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>\n";

class GraphWriter {
 public:
  GraphWriter(Output& output, const Graph& graph, const Context& context)
      : output_(output), graph_(graph), context_(context) {}

  // An isolated vertex is a self-loop, which readers drop while keeping the vertex.
  void edges(char separator) {
    const bool is_numeric = count() == 0 || is_number(graph_.label(count() - 1));
    const std::string_view between(&separator, 1);
    if (separator == ',' || !is_numeric)
      output_.write(fmt::format("source{}target{}\n", separator,
                                graph_.is_weighted() ? fmt::format("{}weight", separator) : ""));
    each_vertex([&](VertexId source, std::string& text) {
      if (separator == ',' && is_formula(graph_.label(source))) {
        fail(Fault::output,
             "a spreadsheet would run the label {} as a formula; choose another format than csv",
             excerpt(graph_.label(source)));
      }
      const auto add = [&](VertexId target, std::string_view weight) {
        cell(source, is_numeric, text);
        cell(target, is_numeric, text += separator);
        (text += weight) += '\n';
      };
      if (graph_.degree(source) == 0)
        add(source, graph_.is_weighted() ? fmt::format("{}1", separator) : "");
      for (std::size_t link = first_higher(source); link < graph_.degree(source); ++link)
        add(graph_.neighbours(source)[link], weight_text(source, link, between));
    });
  }

  void adjacency() {
    each_vertex([&](VertexId source, std::string& text) {
      if (graph_.label(source).find_first_of("\r\n") != std::string_view::npos)
        refuse_label(source, "adjacency");
      cell(source, false, text);
      for (const VertexId target : graph_.neighbours(source)) cell(target, false, text += '\t');
      text += '\n';
    });
  }

  void matrix_market() {
    output_.write(fmt::format("%%MatrixMarket matrix coordinate {2} symmetric\n{0} {0} {1}\n",
                              count(), graph_.edge_count(),
                              graph_.is_weighted() ? "real" : "pattern"));
    each_edge(" ", [](VertexId a, VertexId b, std::string_view weight, std::string& text) {
      text += fmt::format("{} {}{}\n", b + 1, a + 1, weight);
    });
  }

  void metis() {
    output_.write(
        fmt::format("{} {}{}\n", count(), graph_.edge_count(), graph_.is_weighted() ? " 001" : ""));
    each_vertex([&](VertexId source, std::string& text) {
      for (std::size_t link = 0; link < graph_.degree(source); ++link)
        text += fmt::format("{}{} ", graph_.neighbours(source)[link] + 1,
                            weight_text(source, link, " "));
      if (graph_.degree(source) != 0) text.pop_back();
      text += '\n';
    });
  }

  void pajek() {
    output_.write(fmt::format("*Vertices {}\n", count()));
    each_vertex([&](VertexId vertex, std::string& text) {
      if (graph_.label(vertex).find_first_of("\"\r\n") != std::string_view::npos)
        refuse_label(vertex, "pajek");
      text += fmt::format("{} \"{}\"\n", vertex + 1, graph_.label(vertex));
    });
    output_.write("*Edges\n");
    each_edge(" ", [](VertexId a, VertexId b, std::string_view weight, std::string& text) {
      text += fmt::format("{} {}{}\n", a + 1, b + 1, weight);
    });
  }

  void gml() {
    output_.write("graph [\n  directed 0\n");
    each_vertex([&](VertexId vertex, std::string& text) {
      text += fmt::format("  node [ id {} label \"", vertex);
      append_escaped(graph_.label(vertex), text, /*only_ascii=*/true);
      text += "\" ]\n";
    });
    each_edge(" weight ", [](VertexId a, VertexId b, std::string_view weight, std::string& text) {
      text += fmt::format("  edge [ source {} target {}{} ]\n", a, b, weight);
    });
    output_.write("]\n");
  }

  void graphml(const NodeData& data) {
    std::string keys;
    for (const auto& [name, is_whole] : data.columns)
      keys += fmt::format("<key id=\"{0}\" for=\"node\" attr.name=\"{0}\" attr.type=\"{1}\"/>\n",
                          name, is_whole ? "int" : "string");
    output_.write(
        fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
                    "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n"
                    "{}{}<graph edgedefault=\"undirected\">\n",
                    keys, graph_.is_weighted() ? kWeightKey : ""));
    each_vertex([&](VertexId vertex, std::string& text) {
      append_escaped(graph_.label(vertex), text += "<node id=\"");
      text += "\">";
      for (std::size_t i = 0; i < data.columns.size(); ++i)
        text +=
            fmt::format(R"(<data key="{}">{}</data>)", data.columns[i].name, data.value(vertex, i));
      text += "</node>\n";
    });
    each_edge("", [&](VertexId a, VertexId b, std::string_view weight, std::string& text) {
      append_escaped(graph_.label(a), text += "<edge source=\"");
      append_escaped(graph_.label(b), text += "\" target=\"");
      text += weight.empty() ? "\"/>\n"
                             : fmt::format("\"><data key=\"weight\">{}</data></edge>\n", weight);
    });
    output_.write("</graph>\n</graphml>\n");
  }

  void gexf(const NodeData& data) {
    output_.write(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">\n"
        "<graph defaultedgetype=\"undirected\" mode=\"static\">\n");
    if (!data.columns.empty()) output_.write("<attributes class=\"node\">\n");
    for (const auto& [name, is_whole] : data.columns)
      output_.write(fmt::format("<attribute id=\"{0}\" title=\"{0}\" type=\"{1}\"/>\n", name,
                                is_whole ? "integer" : "string"));
    output_.write(data.columns.empty() ? "<nodes>\n" : "</attributes>\n<nodes>\n");
    each_vertex([&](VertexId vertex, std::string& text) {
      append_escaped(graph_.label(vertex), text += "<node id=\"");
      append_escaped(graph_.label(vertex), text += "\" label=\"");
      text += data.columns.empty() ? "\">" : "\"><attvalues>";
      for (std::size_t i = 0; i < data.columns.size(); ++i)
        text += fmt::format(R"(<attvalue for="{}" value="{}"/>)", data.columns[i].name,
                            data.value(vertex, i));
      text += data.columns.empty() ? "</node>\n" : "</attvalues></node>\n";
    });
    output_.write("</nodes>\n<edges>\n");
    each_edge("", [&](VertexId a, VertexId b, std::string_view weight, std::string& text) {
      append_escaped(graph_.label(a), text += fmt::format(R"(<edge id="{}-{}" source=")", a, b));
      append_escaped(graph_.label(b), text += "\" target=\"");
      text += weight.empty() ? "\"/>\n" : fmt::format("\" weight=\"{}\"/>\n", weight);
    });
    output_.write("</edges>\n</graph>\n</gexf>\n");
  }

  /// Returns whether it could keep the labels.
  bool network_dat() {
    const auto add_word = [](std::uint32_t word, std::string& text) {
      text.append(reinterpret_cast<const char*>(&word), sizeof word);
    };
    std::string head;
    add_word(count(), head);
    output_.write(head);
    each_vertex([&](VertexId source, std::string& text) {
      add_word(graph_.degree(source), text);
      for (const VertexId target : graph_.neighbours(source)) add_word(target, text);
    });
    if (count() != 0 && (!is_number(graph_.label(count() - 1)) ||
                         parse_whole(graph_.label(count() - 1)).value_or(~0ULL) >> 32 != 0))
      return false;
    each_vertex([&](VertexId vertex, std::string& text) {
      add_word(*parse_whole(graph_.label(vertex)), text);
    });
    return true;
  }

  bool is_numbered_from_one() const {
    return count() == 0 ||
           (graph_.label(0) == "1" && graph_.label(count() - 1) == std::to_string(count()));
  }

 private:
  VertexId count() const { return graph_.vertex_count(); }

  std::size_t first_higher(VertexId vertex) const {
    return count_below(graph_.neighbours(vertex), vertex);
  }

  /// `prefix` and the shortest text that reads back as the weight, or nothing without weights.
  std::string weight_text(VertexId vertex, std::size_t link, std::string_view prefix) const {
    if (!graph_.is_weighted()) return {};
    std::string number = fmt::format("{}", graph_.weights(vertex)[link]);
    // GML wants a point before an exponent.
    if (number.find('e') == 1) number.insert(1, ".0");
    if (may_have_thousands(number)) number += '0';
    return std::string(prefix) + number;
  }

  void cell(VertexId vertex, bool is_plain, std::string& text) const {
    is_plain ? void(text += graph_.label(vertex))
             : append_cell(graph_.label(vertex), kSeparators, text);
  }

  void each_vertex(const std::function<void(std::size_t, std::string&)>& format) {
    output_.write_each(context_, count(), format);
  }

  void each_edge(
      std::string_view before_weight,
      const std::function<void(VertexId, VertexId, std::string_view, std::string&)>& format) {
    each_vertex([&](VertexId source, std::string& text) {
      for (std::size_t link = first_higher(source); link < graph_.degree(source); ++link)
        format(source, graph_.neighbours(source)[link], weight_text(source, link, before_weight),
               text);
    });
  }

  [[noreturn]] void refuse_label(VertexId vertex, std::string_view format) const {
    fail(Fault::output, "{} cannot hold the label {}; choose another format", format,
         excerpt(graph_.label(vertex)));
  }

  Output& output_;
  const Graph& graph_;
  const Context& context_;
};

}  // namespace

void write_markup(Output& output, const Graph& graph, std::string_view format, const NodeData& data,
                  const Context& context) {
  GraphWriter writer(output, graph, context);
  format == "gexf" ? writer.gexf(data) : writer.graphml(data);
}

std::string graph_format(const std::filesystem::path& path, const WriteOptions& options) {
  check_choice("format", options.format,
               {"auto", "edges", "csv", "adjacency", "mtx", "metis", "pajek", "gml", "graphml",
                "gexf", "dat", "binary"});
  if (options.format != "auto") return options.format;
  const std::string_view format = format_by_name(path);
  if (format == "edges" || format == "sif") check_plain_name(path);
  return std::string(format);
}

std::vector<std::string> write_graph(const std::filesystem::path& path, const Graph& graph,
                                     const WriteOptions& options, const Context& context) {
  const std::string format = graph_format(path, options);
  Output output(path);
  GraphWriter writer(output, graph, context);
  bool kept_labels = (format != "mtx" && format != "metis") || writer.is_numbered_from_one();
  if (format == "edges") writer.edges('\t');
  if (format == "csv") writer.edges(',');
  if (format == "adjacency") writer.adjacency();
  if (format == "mtx") writer.matrix_market();
  if (format == "metis") writer.metis();
  if (format == "pajek") writer.pajek();
  if (format == "gml") writer.gml();
  if (format == "graphml") writer.graphml({});
  if (format == "gexf") writer.gexf({});
  if (format == "dat") kept_labels = writer.network_dat();
  if (format == "binary") write_binary(output, graph, context);
  output.commit();
  std::vector<std::string> notes;
  if (!kept_labels) {
    notes.push_back(fmt::format(
        "{} cannot hold these labels, so the vertices are numbered in their labels' order",
        format));
  }
  if (graph.is_weighted() && (format == "adjacency" || format == "dat"))
    notes.push_back(fmt::format("{} cannot hold weights, so they are left out", format));
  if (format == "metis" && !std::ranges::all_of(graph.weights(), [](double weight) {
        return weight == std::floor(weight);
      }))
    notes.emplace_back(
        "some weights are not whole numbers; pcma reads them back, but METIS does not");
  return notes;
}

}  // namespace pcma
