#include "checkpoint/manifest.hpp"

#include "core/checksum.hpp"
#include "core/parameters.hpp"
#include "core/text.hpp"
#include "io/input.hpp"
#include "io/json.hpp"
#include "io/output.hpp"

namespace pcma {
namespace {

constexpr std::string_view kCheckpointFormat = "pcma-checkpoint";

[[noreturn]] void refuse_manifest(const std::filesystem::path& path) {
  fail(Fault::input,
       "{}: not the manifest of a checkpoint, or damaged; choose another `checkpoint`",
       path.string());
}

void check_same_run(const Json& stored, const Json& own, const std::string& folder) {
  if (stored.at("version") != kCheckpointVersion) {
    fail(Fault::input, "{}: a checkpoint of version {}, so damaged or from a newer pcma", folder,
         to_text(stored.at("version")));
  }
  for (const auto& [key, value] : own.at("graph").items()) {
    if (stored.at("graph").at(key) == value) continue;
    fail(Fault::usage,
         "{}: the checkpoint is of another graph ({} {}, not {}); choose another `checkpoint`",
         folder, key, to_text(stored.at("graph").at(key)), to_text(value));
  }
  for (const auto& [name, value] : own.at("parameters").items()) {
    const Json& then = stored.at("parameters").at(name);
    if (then == value) continue;
    fail(Fault::usage,
         "{}: the checkpoint was made with {} {}, not {}; choose another `checkpoint`", folder,
         mention(name), to_text(then), to_text(value));
  }
}

}  // namespace

GraphKey fingerprint(const Graph& graph, const Context& context) {
  return {graph.vertex_count(), graph.edge_count(),
          checksum_of({as_chars(graph.offsets()), as_chars(graph.adjacency())}, context)};
}

Manifest open_manifest(const std::filesystem::path& folder, const GraphKey& graph,
                       const EgoOptions& options, const std::vector<Range>& pieces,
                       const Context& context) {
  Json own = {
      {"format", kCheckpointFormat},
      {"version", kCheckpointVersion},
      {"graph",
       {{"vertices", graph.vertices}, {"edges", graph.edges}, {"checksum", graph.checksum}}},
      {"parameters", parameters_json(options)},
      {"piece_ends", Json::array()}};
  for (const Range piece : pieces) own["piece_ends"].push_back(piece.end);

  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    fail(Fault::output, "{}: cannot make the folder: {}", folder.string(), error.message());
  const std::filesystem::path path = folder / "checkpoint.json";
  if (!std::filesystem::exists(path, error)) write_file(path, to_text(own) + '\n');

  const auto [bytes, owner] = Input(path).contents();
  Manifest manifest{{}, checksum_of({as_chars(bytes)}, context)};
  std::size_t begin = 0;
  try {
    const Json stored = parse_json(as_chars(bytes));
    if (stored.at("format").get<std::string>() != kCheckpointFormat) refuse_manifest(path);
    check_same_run(stored, own, folder.string());
    for (const std::size_t end : stored.at("piece_ends").get<std::vector<std::size_t>>()) {
      if (end <= begin) refuse_manifest(path);
      manifest.pieces.push_back({std::exchange(begin, end), end});
    }
  } catch (const Json::exception&) {
    refuse_manifest(path);
  }
  if (begin != graph.vertices) refuse_manifest(path);
  return manifest;
}

}  // namespace pcma
