// Springs pull, and discs repel by the strength of their springs, which draws groups apart (Noack
// 2007). A weak pull to the centre keeps loose parts in view.

#include "view/forces.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/parallel.hpp"
#include "core/random.hpp"

namespace pcma {
namespace {

using Floats = std::vector<float>;

constexpr float kGravity = 0.25F;
constexpr int kSteps = 120;
constexpr int kAveragings = 12;
constexpr int kMostSeparations = 300;
constexpr float kRoom = 1.15F;  // Between centres, over the sum of the radii.
constexpr std::size_t kDiscsInAChunk = 512;

struct Points {
  explicit Points(std::size_t count) : x(count), y(count) {}
  Floats x;
  Floats y;
};

class Arrangement {
 public:
  Arrangement(std::span<const float> radii, std::span<const Spring> springs)
      : radii_(radii), springs_(springs), masses_(radii.size(), 1), at_(radii.size()) {
    for (const auto [first, second, strength] : springs) {
      masses_[first] += strength;
      masses_[second] += strength;
    }
    reach_ = std::sqrt(std::reduce(masses_.begin(), masses_.end()));
  }

  std::vector<Disc> run(float fill, const Context& context) && {
    start();
    for (int step = 0; step < kSteps; ++step) {
      const float left = 1 - static_cast<float>(step) / kSteps;
      move(0.2F * reach_ * left * left, context);
    }
    lay_level();
    const float area = std::inner_product(radii_.begin(), radii_.end(), radii_.begin(), 0.0F);
    spread_to(std::sqrt(area / fill / 2));
    for (int pass = 0; pass < kMostSeparations && separate(); ++pass) check_stop(context);
    std::vector<Disc> discs;
    for (std::size_t i = 0; i < size(); ++i) discs.push_back({at_.x[i], at_.y[i], radii_[i]});
    return discs;
  }

 private:
  std::size_t size() const { return radii_.size(); }

  // Averaging random places over neighbours gives a start in which groups are together.
  void start() {
    Random random(0);
    const auto scatter = [&](float distance) {
      for (Floats* axis : {&at_.x, &at_.y}) {
        for (float& value : *axis)
          value += distance * (static_cast<float>(random.below(2001)) / 1000 - 1);
      }
    };
    scatter(1);
    for (int round = 0; round < kAveragings; ++round) {
      const Points pull = edge_weights();
      for (std::size_t i = 0; i < size(); ++i) {
        at_.x[i] += pull.x[i] / masses_[i];
        at_.y[i] += pull.y[i] / masses_[i];
      }
    }
    spread_to(0.7F * reach_);
    scatter(0.08F * reach_);
  }

  Points edge_weights() const {
    Points pull(size());
    for (const auto [a, b, strength] : springs_) {
      const float dx = strength * (at_.x[b] - at_.x[a]);
      const float dy = strength * (at_.y[b] - at_.y[a]);
      pull.x[a] += dx, pull.y[a] += dy, pull.x[b] -= dx, pull.y[b] -= dy;
    }
    return pull;
  }

  /// The push on each disc of `chunk`, for a unit of its mass. The inner loop adds to many sums at
  /// once, so it runs in vectors.
  void add_pushes(const Chunk& chunk, Points& push) const {
    for (std::size_t other = 0; other < size(); ++other) {
      const float x = at_.x[other];
      const float y = at_.y[other];
      const float mass = masses_[other];
      for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
        const float dx = at_.x[i] - x;
        const float dy = at_.y[i] - y;
        const float strength = mass / (dx * dx + dy * dy + 1e-3F);
        push.x[i] += strength * dx;
        push.y[i] += strength * dy;
      }
    }
  }

  void move(float longest, const Context& context) {
    const Points pull = edge_weights();
    Points push(size());
    for_chunks(context, size(), kDiscsInAChunk,
               [&](const Chunk& chunk) { add_pushes(chunk, push); });
    for (std::size_t i = 0; i < size(); ++i) {
      const float dx = push.x[i] + pull.x[i] / masses_[i] - kGravity * at_.x[i];
      const float dy = push.y[i] + pull.y[i] / masses_[i] - kGravity * at_.y[i];
      const float share = std::min(0.7F, longest / (std::sqrt(dx * dx + dy * dy) + 1e-9F));
      at_.x[i] += share * dx;
      at_.y[i] += share * dy;
    }
  }

  /// Centres the discs, and gives them this root mean square distance from there.
  void spread_to(float distance) {
    for (Floats* axis : {&at_.x, &at_.y}) {
      const float mean = std::reduce(axis->begin(), axis->end()) / static_cast<float>(size());
      for (float& value : *axis) value -= mean;
    }
    const float now =
        std::sqrt((dot(at_.x, at_.x) + dot(at_.y, at_.y)) / static_cast<float>(size()));
    for (Floats* axis : {&at_.x, &at_.y}) {
      for (float& value : *axis) value *= now > 0 ? distance / now : 0;
    }
  }

  static float dot(const Floats& a, const Floats& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0F);
  }

  /// Turns the long side to lie across.
  void lay_level() {
    spread_to(1);
    const float angle =
        std::atan2(2 * dot(at_.x, at_.y), dot(at_.x, at_.x) - dot(at_.y, at_.y)) / 2;
    const float cosine = std::cos(angle);
    const float sine = std::sin(angle);
    for (std::size_t i = 0; i < size(); ++i) {
      const float x = at_.x[i];
      at_.x[i] = cosine * x + sine * at_.y[i];
      at_.y[i] = cosine * at_.y[i] - sine * x;
    }
  }

  /// Pushes apart the discs that are too close. Returns whether any overlapped.
  bool separate() {
    const Floats left = at_.x;
    std::vector<std::uint32_t> order(size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](auto i) { return left[i]; });
    const float widest = std::ranges::max(radii_);
    bool did_overlap = false;
    for (auto own = order.begin(); own != order.end(); ++own) {
      const float last = left[*own] + kRoom * (radii_[*own] + widest);
      for (auto other = own + 1; other != order.end() && left[*other] < last; ++other)
        did_overlap |= push_apart(*own, *other);
    }
    return did_overlap;
  }

  bool push_apart(std::uint32_t a, std::uint32_t b) {
    const float touching = radii_[a] + radii_[b];
    const float dy = at_.y[b] - at_.y[a];
    if (std::abs(dy) >= kRoom * touching) return false;
    const float dx = at_.x[b] - at_.x[a] + 1e-4F;  // Twins may lie on one spot.
    const float distance = std::sqrt(dx * dx + dy * dy) + 1e-9F;
    const float share = std::max(0.0F, kRoom * touching / distance - 1) / 2;
    at_.x[a] -= share * dx, at_.y[a] -= share * dy, at_.x[b] += share * dx, at_.y[b] += share * dy;
    return distance < touching;
  }

  std::span<const float> radii_;
  std::span<const Spring> springs_;
  Floats masses_;
  float reach_ = 0;  // About the size of the whole, where the forces balance.
  Points at_;
};

}  // namespace

std::vector<Disc> place_discs(std::span<const float> radii, std::span<const Spring> springs,
                              float fill, const Context& context) {
  if (radii.empty()) return {};
  return Arrangement(radii, springs).run(fill, context);
}

std::vector<Disc> place_vertices(std::size_t count, std::span<const Spring> springs,
                                 const Context& context) {
  constexpr float kLeastArea = 0.25F;
  constexpr float kFill = 0.1F;
  Floats radii(count);
  for (const Spring& spring : springs) ++radii[spring.first], ++radii[spring.second];
  const float most = std::max(1.0F, radii.empty() ? 0 : std::ranges::max(radii));
  for (float& radius : radii) radius = std::sqrt(kLeastArea + (1 - kLeastArea) * radius / most);
  return place_discs(radii, springs, kFill, context);
}

}  // namespace pcma
