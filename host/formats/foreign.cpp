#include "formats/foreign.hpp"

#include "formats/recognise.hpp"
#include "io/fields.hpp"
#include "io/xml.hpp"

namespace pcma {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kAsCsv = "save the table as CSV";
constexpr std::string_view kAsGraph = "save the graph as an edge list, GraphML or GEXF";
constexpr std::string_view kUnpack = "unpack it first";

struct Foreign {
  std::string_view mark;
  std::string_view name;
  std::string_view way_out;
};

constexpr Foreign kByBytes[] = {
    {"\xD0\xCF\x11\xE0", "a spreadsheet", kAsCsv},
    {"PAR1\x15", "Parquet", kAsCsv},
    {"ORC\n", "ORC", kAsCsv},
    {"ORC\0"sv, "ORC", kAsCsv},
    {"ARROW1\0"sv, "Arrow or Feather", kAsCsv},
    {"SQLite format 3\0"sv, "an SQLite database", kAsCsv},
    {"<stata_dta>", "Stata's format", kAsCsv},
    {"r\2\1\0"sv, "Stata's format", kAsCsv},
    {"\x89HDF\r\n", "HDF5", "save the matrix with scipy.sparse.save_npz"},
    {"MATLAB 5.0", "MATLAB's format", "save the matrix as Matrix Market"},
    {"MATLAB 7.3", "MATLAB's format", "save the matrix as Matrix Market"},
    {"\x80\2c", "a Python pickle", kAsGraph},
    {"\x80\3c", "a Python pickle", kAsGraph},
    {"\x80\4\x95", "a Python pickle", kAsGraph},
    {"\x80\5\x95", "a Python pickle", kAsGraph},
    {"X\n\0\0\0"sv, "R's data format", kAsCsv},
    {"RDX2\nX\n", "R's data format", kAsCsv},
    {"RDX3\nX\n", "R's data format", kAsCsv},
    {"\xE2\x9B\xBE gt", "graph-tool's format", kAsGraph},
    {"7z\xBC\xAF", "a 7z archive", kUnpack},
    {"Rar!\x1A", "a RAR archive", kUnpack},
    {"\x04\x22\x4D\x18", "an LZ4 archive", kUnpack},
    {"%PDF-", "a PDF document", kAsGraph},
    {"\x89PNG", "a PNG picture", kAsGraph}};

// A line starts so, in lower case.
constexpr Foreign kByLine[] = {
    {"version https://git-lfs", "a Git LFS pointer", "fetch the file with git lfs pull"},
    {"leda.graph", "LEDA's format", kAsGraph},
    {">>graph6<<", "graph6", kAsGraph},
    {">>sparse6<<", "sparse6", kAsGraph},
    {">>digraph6<<", "digraph6", kAsGraph},
    {"(tlp ", "Tulip's format", kAsGraph},
    {"*node data", "NetDraw's VNA", kAsGraph},
    {"*tie data", "NetDraw's VNA", kAsGraph},
    {"!!python/object", "YAML", kAsGraph},
    {"@relation ", "ARFF", kAsCsv},
    {"@prefix ", "RDF", kAsGraph},
    {"p cnf ", "a DIMACS formula", kAsGraph},
    {"edge_weight_type", "TSPLIB's format", kAsGraph},
    {"33d32945 stp", "SteinLib's format", kAsGraph},
    {"# path flow", "Infomap's result", "read it as a cover"},
    {"\\documentclass", "LaTeX", kAsGraph},
    {"\\begin{", "LaTeX", kAsGraph},
    {"|--", "a Markdown table", kAsCsv},
    {"|:-", "a Markdown table", kAsCsv},
    {"| --", "a Markdown table", kAsCsv},
    {"╙── ", "NetworkX's drawing in text", kAsGraph},
    {"╟── ", "NetworkX's drawing in text", kAsGraph}};

constexpr Foreign kByExtension[] = {{".g6", "graph6", kAsGraph},   {".s6", "sparse6", kAsGraph},
                                    {".mmd", "Mermaid", kAsGraph}, {".nwk", "Newick", kAsGraph},
                                    {".yaml", "YAML", kAsGraph},   {".yml", "YAML", kAsGraph}};

constexpr Foreign kByMember[] = {{"[Content_Types].xml", "a spreadsheet or a document", kAsCsv},
                                 {"META-INF/manifest.xml", "a spreadsheet or a document", kAsCsv},
                                 {"Project_xml", "a Gephi project", kAsGraph}};

[[noreturn]] void refuse_as(std::string_view name, std::string_view way_out,
                            std::string_view file) {
  Place{file}.fail("this is {}, which is not read; {}", name, way_out);
}

/// Its third line starts with the matrix's type, such as "RUA", and its fourth with Fortran's
/// "(16I5)".
bool is_harwell_boeing(std::string_view sample) {
  take_line(sample);
  take_line(sample);
  const std::string type = lower_case(take_line(sample).substr(0, 4));
  return type.size() == 4 && type[3] == ' ' && (type[2] == 'a' || type[2] == 'e') &&
         trim(sample).starts_with('(');
}

}  // namespace

void refuse_foreign_bytes(std::string_view head, std::string_view file) {
  for (const auto& [mark, name, way_out] : kByBytes) {
    if (head.starts_with(mark)) refuse_as(name, way_out, file);
  }
}

void refuse_foreign_text(std::string_view sample, std::string_view file) {
  if (const std::string root = xml_root(sample); !root.empty()) {
    if (root == "html" || root == "table") refuse_as("HTML", kAsCsv, file);
    refuse_as(root == "svg"     ? "an SVG picture"
              : root == "graph" ? "XGMML"
                                : "XML other than GraphML or GEXF",
              kAsGraph, file);
  }
  if (sample.starts_with("Clustering with ") && sample.find(" elements and ") < sample.find('\n'))
    refuse_as("igraph's printout", "save the membership as a table", file);
  if (is_harwell_boeing(sample))
    refuse_as("Harwell-Boeing's format", "save the matrix as Matrix Market", file);
  for (const auto& [mark, name, way_out] : kByExtension) {
    if (extension_of(file) == mark) refuse_as(name, way_out, file);
  }
  for (std::size_t i = 0; i < kMarkedLines; ++i) {
    const std::string line = lower_case(trim(take_line(sample)));
    for (const auto& [mark, name, way_out] : kByLine) {
      if (line.starts_with(mark)) refuse_as(name, way_out, file);
    }
  }
}

void refuse_foreign_json(std::string_view sample, std::string_view file) {
  const auto has = [&](std::string_view word) {
    return sample.find(fmt::format("\"{}\"", word)) != std::string_view::npos;
  };
  if (has("numberVerification") || has("CXVersion") || (has("metaData") && has("elementCount")) ||
      (has("@id") && has("nodes")))
    refuse_as("Cytoscape's CX", kAsGraph, file);
  if ((has("labels") && (has("node") || has("properties"))) ||
      (has("relationship") && has("start")) || (has("results") && has("columns") && has("row")))
    refuse_as("Neo4j's JSON", kAsGraph, file);
}

void refuse_foreign_member(std::string_view member, std::string_view file) {
  for (const auto& [mark, name, way_out] : kByMember) {
    if (member == mark) refuse_as(name, way_out, file);
  }
}

}  // namespace pcma
