#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "ego/seam.hpp"
#include "merge/seam.hpp"
#include "refine/seam.hpp"

namespace pcma {

/// The far side of every seam, on one kind of hardware.
class Backend : public EgoBackend, public OverlapBackend, public RefineBackend {
 public:
  virtual std::string name() const = 0;

  /// What a user should be told about the work so far.
  virtual std::vector<std::string> notes() const { return {}; }
};

std::unique_ptr<Backend> make_cpu_backend();

/// The work behind each seam.
enum class Stage : std::uint8_t { partials, overlaps, sweeps };
inline constexpr std::array kStages = {Stage::partials, Stage::overlaps, Stage::sweeps};

constexpr std::string_view name_of(Stage stage) {
  return stage == Stage::partials ? "partials" : stage == Stage::overlaps ? "overlaps" : "sweeps";
}

/// `other` for `stages`, and the CPU for the rest.
std::unique_ptr<Backend> make_mixed_backend(std::unique_ptr<Backend> other,
                                            std::vector<Stage> stages);

}  // namespace pcma
