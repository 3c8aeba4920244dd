#include "io/output.hpp"
#include "pcma/io.hpp"

namespace pcma {

void write_graph(const std::filesystem::path& path, const Graph& graph, const Context& context) {
  Output output(path);
  output.write_each(context, graph.vertex_count(), [&](VertexId source, std::string& text) {
    for (const VertexId target : graph.neighbours(source)) {
      if (target < source) continue;
      text.append(graph.label(source)).append(1, '\t').append(graph.label(target)).append(1, '\n');
    }
  });
  output.commit();
}

}  // namespace pcma
