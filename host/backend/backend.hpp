#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ego/seam.hpp"
#include "merge/seam.hpp"

namespace pcma {

/// The far side of every seam, on one kind of hardware.
class Backend : public EgoBackend, public OverlapBackend {
 public:
  virtual std::string name() const = 0;

  /// What a user should be told about the work so far.
  virtual std::vector<std::string> notes() const { return {}; }
};

std::unique_ptr<Backend> make_cpu_backend();

}  // namespace pcma
