#include "graph/cover.hpp"
#include "io/output.hpp"
#include "pcma/io.hpp"

namespace pcma {

void write_cover(const std::filesystem::path& path, const Graph& graph, const Cover& cover,
                 const Context& context) {
  check_cover(cover, graph.vertex_count(), during(context, "writing"));
  Output output(path);
  output.write_each(context, cover.size(), [&](std::size_t community, std::string& text) {
    for (const VertexId member : cover[community]) text.append(graph.label(member)).append(1, '\t');
    if (!cover[community].empty()) text.back() = '\n';
  });
  output.commit();
}

}  // namespace pcma
