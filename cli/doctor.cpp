#include "commands.hpp"
#include "pcma/pcma.hpp"

namespace pcma::cli {
namespace {

class DoctorCommand {
 public:
  void declare(Flags& flags) { console_.declare(flags); }

  void run() {
    show({"version", std::string(version())});
    examine_devices([&](const Finding& finding) { show(finding); }, console_.context());
    if (!all_passed_) throw Error(Fault::device, "a check failed");
  }

 private:
  void show(const Finding& finding) {
    const auto& [subject, detail, passed] = finding;
    if (!passed) return console_.answer(fmt::format("{:<9}{}\n", subject, detail));
    console_.answer(
        fmt::format("{:<9}{:<7}{}: {}\n", "", *passed ? "ok" : "FAILED", subject, detail));
    all_passed_ = all_passed_ && *passed;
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
