#include "refine/urn.hpp"

#include <cmath>

namespace pcma {
namespace {

/// log [Γ(b + n)·Γ(a) / (Γ(b)·Γ(a + n))], by Stirling's series, which a shift by 1 makes accurate
/// down to 0. It is what `n` draws lose when the priors grow from `a` to `b`.
double dilution(double a, double b, double n) {
  const auto series = [](double x) { return (x + 0.5) * std::log(x + 1) + 1 / (12 * (x + 1)); };
  return series(b + n) - series(b) - series(a + n) + series(a) +
         std::log(b * (a + n) / (a * (b + n)));
}

}  // namespace

void Urn::reset(std::span<const float> background, float background_prior) {
  parts_.clear();
  entries_.clear();
  links_.resize(background.size());
  for (std::size_t i = 0; i < links_.size(); ++i) links_[i] = {background[i], 0, kNone, 0};
  background_ = priors_ = background_prior_ = background_prior;
}

std::uint32_t Urn::add_community(float prior) {
  const auto begin = static_cast<std::uint32_t>(entries_.size());
  parts_.push_back({prior, 0, 0, 0, begin, begin, false});
  return parts_.size() - 1;
}

void Urn::enter(Part& part) {
  part.is_in = true;
  part.weight = part.prior;
  priors_ += part.prior;
  for (std::uint32_t i = part.begin; i < part.end; ++i) {
    entries_[i].next = std::exchange(links_[entries_[i].link].first, i);
    ++links_[entries_[i].link].reached;
  }
}

void Urn::leave(Part& part) {
  part.is_in = false;
  priors_ = std::max(background_prior_, priors_ - part.prior);
  for (std::uint32_t i = part.begin; i < part.end; ++i) {
    std::uint32_t* place = &links_[entries_[i].link].first;
    while (*place != i) place = &entries_[*place].next;
    *place = entries_[i].next;
    --links_[entries_[i].link].reached;
  }
}

float Urn::rate(std::uint32_t link) const {
  float rate = background_ * links_[link].chance;
  for (std::uint32_t i = links_[link].first; i != kNone; i = entries_[i].next)
    rate += parts_[entries_[i].part].weight * entries_[i].chance;
  return rate;
}

bool Urn::stands_alone(std::uint32_t community) const {
  const Part& part = parts_[community];
  std::uint32_t alone = 0;
  for (std::uint32_t i = part.begin; i < part.end; ++i) {
    const std::uint32_t first = links_[entries_[i].link].first;
    alone += first == kNone || (first == i && entries_[i].next == kNone) ? 1 : 0;
  }
  return 2 * alone > part.end - part.begin;
}

void Urn::draw(Link& link) {
  if (link.first == kNone) {
    background_ += link.share = 1;
    return;
  }
  const float scale = 1 / rate(&link - links_.data());
  background_ += link.share = background_ * link.chance * scale;
  for (std::uint32_t i = link.first; i != kNone; i = entries_[i].next) {
    float& weight = parts_[entries_[i].part].weight;
    weight += entries_[i].share = weight * entries_[i].chance * scale;
  }
}

void Urn::draw_all() {
  for (Link& link : links_) draw(link);
  for (Part& part : parts_) part.with = part.without = part.weight;
}

void Urn::toggle(std::uint32_t community) {
  Part& toggled = parts_[community];
  const auto for_each_entry = [&](auto visit) {
    for (const Entry& own : entries_of(toggled)) {
      for (std::uint32_t i = links_[own.link].first; i != kNone; i = entries_[i].next)
        visit(parts_[entries_[i].part], entries_[i].share);
    }
  };
  // Rounding must not take a weight below its prior.
  for (const Entry& own : entries_of(toggled))
    background_ = std::max(background_prior_, background_ - links_[own.link].share);
  for_each_entry(
      [](Part& part, float share) { part.weight = std::max(part.prior, part.weight - share); });
  toggled.is_in ? leave(toggled) : enter(toggled);
  for (const Entry& own : entries_of(toggled)) draw(links_[own.link]);
  for_each_entry([](Part& part, float /*share*/) { part.with = part.without = part.weight; });
}

// The community's links are taken back and drawn again twice, side by side: with it and without.
float Urn::evidence(std::uint32_t community) {
  const Part& tried = parts_[community];
  const auto for_each_other = [&](const Entry& own, auto visit) {
    for (std::uint32_t i = links_[own.link].first; i != kNone; i = entries_[i].next) {
      if (entries_[i].part != community) visit(parts_[entries_[i].part], entries_[i]);
    }
  };

  float background_with = background_;
  bool has_rivals = false;
  for (const Entry& own : entries_of(tried)) {
    background_with -= links_[own.link].share;
    for_each_other(own, [&](Part& part, const Entry& entry) {
      part.with = part.without = std::max(part.prior, part.with - entry.share);
      has_rivals = true;
    });
  }
  background_with = std::max(background_prior_, background_with);
  float background_without = background_with;

  float weight = tried.prior;
  double ratio = 1;
  double log_ratio = 0;
  for (const Entry& own : entries_of(tried)) {
    const float chance = links_[own.link].chance;
    float with = weight * own.chance + background_with * chance;
    float without = background_without * chance;
    if (has_rivals) {
      for_each_other(own, [&](const Part& part, const Entry& entry) {
        with += part.with * entry.chance;
        without += part.without * entry.chance;
      });
      for_each_other(own, [&](Part& part, const Entry& entry) {
        part.with += part.with * entry.chance / with;
        part.without += part.without * entry.chance / without;
      });
    }
    weight += weight * own.chance / with;
    background_with += background_with * chance / with;
    background_without += background_without * chance / without;
    // A product saves a logarithm a link, until it nears the end of a double's range.
    ratio *= with / without;
    if (ratio > 1e200 || ratio < 1e-200) log_ratio += std::log(std::exchange(ratio, 1));
  }

  for (const Entry& own : has_rivals ? entries_of(tried) : std::span<Entry>())
    for_each_other(own, [](Part& part, const Entry&) { part.with = part.without = part.weight; });
  const double others = std::max(background_prior_, priors_ - (tried.is_in ? tried.prior : 0));
  return static_cast<float>(log_ratio + std::log(ratio) -
                            dilution(others, others + tried.prior, size()));
}

}  // namespace pcma
