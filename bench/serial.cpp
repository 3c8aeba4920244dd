// How much of a run is serial. Usage: serial GRAPH [PRESET]
//
// It runs on one thread, with the linker wrapping `for_chunks`, so it sees every parallel loop and
// every chunk. Work outside a loop, or in a loop of one chunk, is serial. On 64 cores a loop takes
// at least a 64th of its work, and at least its longest chunk. The parser's threads take blocks of
// text in turns, so `next_block` is wrapped too, and parsing takes at least all its calls.
//
// At the end it lists the loops that hold 64 cores up most, with the serial work that leads to
// them.

#include <cxxabi.h>
#include <fmt/core.h>

#include <ctime>
#include <map>

#include "core/parallel.hpp"
#include "io/text_reader.hpp"
#include "pcma/pcma.hpp"

namespace pcma {

using LoopBody = std::function<void(const Chunk&)>;
void real_loop(const Context& context, std::size_t count, std::size_t grain,
               const LoopBody& body) asm("__real_" PCMA_LOOP_SYMBOL);
void timed_loop(const Context& context, std::size_t count, std::size_t grain,
                const LoopBody& body) asm("__wrap_" PCMA_LOOP_SYMBOL);
bool real_block(TextReader& text, TextBlock& block) asm("__real_" PCMA_BLOCK_SYMBOL);
bool timed_block(TextReader& text, TextBlock& block) asm("__wrap_" PCMA_BLOCK_SYMBOL);

namespace {

constexpr int kCores = 64;

struct Times {
  double all = 0;
  double in_loops = 0;
  double loops_on_many_cores = 0;
  double taking_blocks = 0;
};

Times& times() {
  static Times so_far;
  return so_far;
}

/// By the type of a loop's body, the time on many cores from the end of the loop before.
std::map<const char*, double>& costs() {
  static std::map<const char*, double> by_body;
  return by_body;
}

void show_costliest() {
  constexpr std::size_t kShown = 25;
  std::multimap<double, const char*, std::greater<>> ranked;
  for (const auto& [body, seconds] : costs()) ranked.emplace(seconds, body);
  for (std::size_t shown = 0; const auto& [seconds, body] : ranked) {
    const std::unique_ptr<char, void (*)(void*)> name(
        abi::__cxa_demangle(body, nullptr, nullptr, nullptr), std::free);
    if (shown++ < kShown) fmt::print("{:.3f} s  {:.200}\n", seconds, name ? name.get() : body);
  }
}

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

void show(std::string_view stage, const Times& before) {
  const double all = (times().all = processor_seconds()) - before.all;
  const double serial = all - (times().in_loops - before.in_loops);
  const double on_many = serial + times().loops_on_many_cores - before.loops_on_many_cores;
  fmt::print("| {} | {:.2f} | {:.1f}% | {:.0f} |\n", stage, all, 100 * serial / all, all / on_many);
}

void run_stages(const char* path, const Options& options) {
  const Context context{.threads = 1, .device = "cpu"};
  const auto stage = [](std::string_view name, auto work) {
    const Times before = times();
    auto result = work();
    show(name, before);
    return result;
  };
  fmt::print("| Stage | Seconds | Serial | Most gain from {} cores |\n|---|--:|--:|--:|\n", kCores);
  const Graph graph = stage("read", [&] { return read_graph(path, {}, context).graph; });
  const Communities found =
      stage("detect", [&] { return detect(graph, options, context).communities; });
  stage("write", [&] { return write_cover("/dev/null", graph, found.members, {}, context), 0; });
  show("all", {});
  show_costliest();
}

}  // namespace

bool timed_block(TextReader& text, TextBlock& block) {
  const double start = processor_seconds();
  const bool has_more = real_block(text, block);
  times().taking_blocks += processor_seconds() - start;
  return has_more;
}

void timed_loop(const Context& context, std::size_t count, std::size_t grain,
                const LoopBody& body) {
  const Times before = times();
  const double start = processor_seconds();
  double last = start;
  double longest = 0;
  static int depth = 0;
  ++depth;
  real_loop(context, count, grain, [&](const Chunk& chunk) {
    body(chunk);
    const double begin = std::exchange(last, processor_seconds());
    longest = std::max(longest, last - begin);
  });
  const double in_turns = times().taking_blocks - before.taking_blocks;
  --depth;
  if (count <= grain && in_turns == 0) return;
  times().in_loops = before.in_loops + last - start;
  times().loops_on_many_cores =
      before.loops_on_many_cores +
      std::max(in_turns != 0 ? in_turns : longest, (last - start) / kCores);
  if (depth != 0) return;
  static double so_far = 0;
  const double now = last - times().in_loops + times().loops_on_many_cores;
  costs()[body.target_type().name()] += now - std::exchange(so_far, now);
}

}  // namespace pcma

int main(int argc, char** argv) {
  try {
    if (argc < 2) throw std::invalid_argument("usage: serial GRAPH [PRESET]");
    pcma::run_stages(argv[1], pcma::preset(argc > 2 ? argv[2] : "default"));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
