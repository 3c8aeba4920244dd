#pragma once

#include <string>
#include <vector>

#include "clock.hpp"
#include "flags.hpp"
#include "pcma/context.hpp"

namespace pcma::cli {

/// What every command shares: its threads, and its progress bar and remarks on standard error.
class Console {
 public:
  Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { erase_bar(); }

  /// Declares --threads and --quiet.
  void declare(Flags& flags);

  /// The console must outlive it.
  Context context();
  bool is_quiet() const { return quiet_; }

  void say(const std::string& line);
  void note(const std::vector<std::string>& notes);

  /// Writes a command's answer to standard output.
  void answer(const std::string& text);

 private:
  void draw_bar(const Progress& progress);
  void erase_bar();

  unsigned threads_ = 0;
  bool quiet_ = false;
  bool is_terminal_;
  bool bar_is_shown_ = false;
  double started_ = now();
  double last_drawn_ = started_;
};

}  // namespace pcma::cli
