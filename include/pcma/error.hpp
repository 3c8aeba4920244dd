#pragma once

#include <stdexcept>
#include <string>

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

/// The library's exception. Its message names the place, the cause and the way out.
class PCMA_API Error : public std::runtime_error {
 public:
  Error(Fault fault, const std::string& message) : std::runtime_error(message), fault_(fault) {}

  Fault fault() const noexcept { return fault_; }

 private:
  Fault fault_;
};

}  // namespace pcma
