#include "console.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "interrupt.hpp"

namespace pcma::cli {
namespace {

constexpr const char* kEraseLine = "\r\x1B[K";

}  // namespace

Console::Console() : is_terminal_(isatty(STDERR_FILENO) != 0) {}

void Console::declare(Flags& flags) {
  flags.number("--threads", threads_, "Threads to use (default: every core)");
  flags.toggle("-q,--quiet", quiet_, "Show no progress, summary or notes");
}

Context Console::context() {
  Context context{.threads = threads_, .stop = interrupt_token(), .spelling = as_flag};
  if (is_terminal_ && !quiet_) {
    context.on_progress = [this](const Progress& progress) { draw_bar(progress); };
  }
  return context;
}

void Console::say(const std::string& line) {
  erase_bar();
  if (!quiet_) std::fputs((line + '\n').c_str(), stderr);
}

void Console::note(const std::vector<std::string>& notes) {
  for (const std::string& note : notes) say("note: " + note);
}

void Console::answer(const std::string& text) {
  erase_bar();
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0)
    return;
  throw Error(Fault::output,
              "standard output: cannot write: " + std::generic_category().message(errno));
}

void Console::draw_bar(const Progress& progress) {
  // A result that goes to this terminal must not have a bar drawn into it.
  if (progress.stage == "writing" && isatty(STDOUT_FILENO) != 0) {
    erase_bar();
    return;
  }
  if (now() - last_drawn_ < 0.1) return;
  last_drawn_ = now();
  std::string bar;
  if (progress.total != 0) {
    constexpr std::size_t kWidth = 30;
    const double share = std::min(1.0, static_cast<double>(progress.done) / progress.total);
    bar = fmt::format("[{:<{}}] {:3.0f}% ", std::string(share * kWidth, '#'), kWidth, 100 * share);
  }
  const std::string line =
      fmt::format("{}{:<28}{}{:.0f} s", kEraseLine, progress.stage, bar, now() - started_);
  std::fputs(line.c_str(), stderr);
  bar_is_shown_ = true;
}

void Console::erase_bar() {
  if (std::exchange(bar_is_shown_, false)) std::fputs(kEraseLine, stderr);
}

}  // namespace pcma::cli
