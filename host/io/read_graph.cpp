#include "core/text.hpp"
#include "graph/assemble.hpp"
#include "io/edge_list.hpp"
#include "pcma/io.hpp"

namespace pcma {

LoadedGraph read_graph(const std::filesystem::path& path, const Context& context) {
  Input input(path);
  const Context building = during(context, "building the graph");
  const AssembledGraph built =
      assemble(number_vertices(read_edge_list(input, context), building), building);
  LoadedGraph loaded{built.graph, {}};
  if (built.self_loops != 0)
    loaded.notes.push_back("dropped " + counted(built.self_loops, "self-loop"));
  if (built.repeats != 0)
    loaded.notes.push_back("dropped " + counted(built.repeats, "repeated edge"));
  return loaded;
}

}  // namespace pcma
