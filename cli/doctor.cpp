#include "checks.hpp"
#include "commands.hpp"
#include "core/parallel.hpp"
#include "ego/em_edges.hpp"
#include "pcma/pcma.hpp"

namespace pcma::cli {
namespace {

class DoctorCommand {
 public:
  void declare(Flags& flags) { console_.declare(flags); }

  void run() {
    Context context = console_.context();
    context.device = "cpu";
    show("version", std::string(version()));
    show("cpu", fmt::format("{}, {}", simd_target(), counted(worker_count(context), "thread")));
    const auto [graph, truth] = generate_planted({.vertices = 2000, .memberships = 1}, context);
    const double nmi = score(detect(graph, {}, context).communities.members, truth).nmi_lfk;
    show_check("planted communities", nmi > 0.8, fmt::format("NMI {:.3f}", nmi));

    const auto [devices, trouble] = gpu::find_gpus();
    if (!trouble.empty()) show("cuda", "not usable: " + trouble);
    for (const auto& device : devices) check_gpu(device, context);
    if (!all_passed_) fail(Fault::device, "a check failed");
  }

 private:
  void check_gpu(const std::shared_ptr<gpu::Device>& device, const Context& context) {
    show(fmt::format("cuda:{}", device->index()),
         fmt::format("{}, {} free", device->name(), in_bytes(device->free_bytes())));
    // The first run pays for loading the kernels and cuSPARSE.
    gpu::check_stages({device}, generate_planted({.vertices = 500}, context).graph, context);
    const Graph graph = generate_planted({.vertices = 200'000}, context).graph;
    for (const gpu::Check& check : gpu::check_stages({device}, graph, context)) {
      const std::string speed = check.gpu_seconds == 0
                                    ? ""
                                    : fmt::format("; {:.1f} times the CPU's speed",
                                                  check.cpu_seconds / check.gpu_seconds);
      show_check(check.stage, check.passed, check.detail + speed);
    }
  }

  void show(const std::string& key, const std::string& value) {
    console_.answer(fmt::format("{:<9}{}\n", key, value));
  }

  void show_check(const std::string& stage, bool passed, const std::string& detail) {
    show("", fmt::format("{:<7}{}: {}", passed ? "ok" : "FAILED", stage, detail));
    all_passed_ = all_passed_ && passed;
  }

  bool all_passed_ = true;
  Console console_;
};

}  // namespace

void add_doctor(Flags& root) {
  add_command<DoctorCommand>(root, "doctor",
                             "List the back ends, and check each GPU against the CPU");
}

}  // namespace pcma::cli
