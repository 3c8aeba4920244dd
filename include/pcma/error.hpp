#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

#include "pcma/export.hpp"

namespace pcma {

/// What went wrong. The values are the exit codes of the `pcma` command.
enum class Fault {
  usage = 2,        ///< An option or argument is out of range.
  input = 3,        ///< A file is missing, malformed or past a limit.
  output = 4,       ///< A result could not be written.
  memory = 5,       ///< The work does not fit in memory.
  device = 6,       ///< The requested device cannot be used.
  cancelled = 130,  ///< `Context::stop` was requested.
};

/// How a front end writes an option, such as "--min-size" for "min_size". Empty leaves it as it is.
using Spelling = std::function<std::string(std::string_view option)>;

/// The library's exception. Its message names the place, the cause and the way out.
class PCMA_API Error : public std::runtime_error {
 public:
  Error(Fault fault, const std::string& message);

  Fault fault() const noexcept { return fault_; }

  /// The option that it is about, such as "min_size", or nothing.
  std::string option() const;

  /// `what()`, with every option that it names spelled the caller's way.
  std::string message(const Spelling& spelling) const;

 private:
  Fault fault_;
  std::shared_ptr<const std::string> marked_;  // Shared, so that copying cannot throw.
};

}  // namespace pcma
