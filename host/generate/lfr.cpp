// The benchmark of Lancichinetti and Fortunato, Phys. Rev. E 80, 016118 (2009).

#include <cmath>

#include "core/group.hpp"
#include "core/parameters.hpp"
#include "generate/power_law.hpp"
#include "generate/seating.hpp"
#include "generate/wiring.hpp"
#include "graph/assemble.hpp"

namespace pcma {
namespace {

/// Random degrees can rarely all be met. More misses than this share would be another graph.
constexpr double kMostUnpaired = 0.02;

class LfrBuilder {
 public:
  LfrBuilder(const LfrOptions& options, const Context& context)
      : options_(options),
        context_(context),
        random_(options.seed),
        overlapping_(static_cast<VertexId>(std::round(options.overlapping * options.vertices))),
        seat_count_(options.vertices + std::uint64_t{overlapping_} * (options.memberships - 1)) {}

  Benchmark build() {
    check();
    draw_degrees();
    seat_vertices();
    NumberedEdges edges{counting_labels(options_.vertices, context_), wire()};
    return {assemble(std::move(edges), Arcs::either_way, context_).graph, std::move(members_)};
  }

 private:
  void check() const {
    const LfrOptions& o = options_;
    if (o.mean_degree > o.max_degree || o.max_degree >= o.vertices) {
      fail(Fault::usage,
           "`max_degree` {} must be at least `mean_degree` {} and below `vertices` {}",
           o.max_degree, o.mean_degree, o.vertices);
    }
    if (o.min_size > o.max_size || o.max_size > o.vertices) {
      fail(Fault::usage, "`max_size` {} must be from `min_size` {} to `vertices` {}", o.max_size,
           o.min_size, o.vertices);
    }
    if (seat_count_ > kMaxVertices) {
      fail(Fault::usage, "`memberships` {} makes {} in all, and the limit is {}", o.memberships,
           seat_count_, kMaxVertices);
    }
    if (ceil_div(seat_count_, o.max_size) > seat_count_ / o.min_size) {
      fail(Fault::usage,
           "no sizes from `min_size` {} to `max_size` {} add up to the {} memberships", o.min_size,
           o.max_size, seat_count_);
    }
    const double sharing = overlapping_ == o.vertices ? o.memberships : 1;
    const double inside = std::ceil((1 - o.mixing) * o.max_degree / sharing - 1e-9);
    if (inside >= o.max_size) {
      fail(Fault::usage,
           "a vertex of `max_degree` {} has {} links in a community, too many for `max_size` {}",
           o.max_degree, inside, o.max_size);
    }
  }

  /// Each vertex splits its inner links evenly among its communities.
  void draw_degrees() {
    const auto law =
        PowerLaw::with_mean(options_.mean_degree, options_.max_degree, options_.degree_exponent);
    if (!law) {
      fail(Fault::usage,
           "`mean_degree` {} is too low for `max_degree` {} and `degree_exponent` {}: it needs "
           "degrees below 1",
           options_.mean_degree, options_.max_degree, options_.degree_exponent);
    }
    std::vector<std::uint32_t> counts(options_.vertices, 1);
    std::fill_n(counts.begin(), overlapping_, options_.memberships);
    shuffle(counts, random_);
    degrees_.resize(options_.vertices);
    const std::uint64_t key = random_.bits();
    seats_ = make_rows<Seat>(
        context_, counts.size(), [&](auto vertex) { return counts[vertex]; },
        [&](std::size_t vertex, std::span<Seat> seats) {
          Random random(subkey(key, vertex));
          degrees_[vertex] = (*law)(random);
          const auto inner =
              static_cast<std::size_t>((1 - options_.mixing) * degrees_[vertex] + random.uniform());
          for (std::size_t i = 0; i < seats.size(); ++i)
            seats[i].links = (inner + i) / seats.size();
        });
  }

  /// Sizes within their bounds that add up to the seats.
  std::vector<std::uint32_t> draw_sizes() {
    const PowerLaw law(options_.min_size, options_.max_size, options_.size_exponent);
    std::vector<std::uint32_t> sizes;
    std::uint64_t total = 0;
    while (total < seat_count_ && (sizes.size() + 1) * options_.min_size <= seat_count_) {
      total += sizes.emplace_back(law(random_));
    }
    for (std::size_t i = 0; total != seat_count_; i = (i + 1) % sizes.size()) {
      total -= sizes[i];
      const bool is_over = total + sizes[i] > seat_count_;
      sizes[i] =
          std::clamp(is_over ? sizes[i] - 1 : sizes[i] + 1, options_.min_size, options_.max_size);
      total += sizes[i];
    }
    return sizes;
  }

  void seat_vertices() {
    // A small graph has few communities, so a draw may lack large ones by chance.
    const int most_draws = seat_count_ < 100'000 ? 50 : 3;
    for (int draws = 0; draws < most_draws; ++draws) {
      const std::vector<std::uint32_t> sizes = draw_sizes();
      if (!assign_seats(seats_, sizes, random_, context_)) continue;
      members_ =
          group_by_key<VertexId>(context_, sizes.size(), seats_.size(), [&](auto v, auto emit) {
            for (const Seat& seat : seats_[v]) emit(seat.community, static_cast<VertexId>(v));
          });
      return;
    }
    fail(Fault::usage,
         "the communities are too small or too few for their members' links; raise `min_size`, "
         "`max_size` or `vertices`, or lower the degrees or `memberships`");
  }

  const Seat* seat_in(VertexId vertex, std::uint32_t community) const {
    const auto seats = seats_[vertex];
    const auto found = std::ranges::find(seats, community, &Seat::community);
    return found == seats.end() ? nullptr : &*found;
  }

  bool are_strangers(VertexId a, VertexId b) const {
    return std::ranges::none_of(seats_[a], [&](Seat seat) { return seat_in(b, seat.community); });
  }

  /// An end that finds no partner in its community looks outside, so its vertex keeps its degree.
  std::vector<Buffer<Edge>> wire() {
    const auto all_ends = std::reduce(degrees_.begin(), degrees_.end(), std::uint64_t{0});
    const auto share = [](std::uint64_t ends) {
      return static_cast<std::size_t>(kMostUnpaired * static_cast<double>(ends));
    };
    Wiring wiring(degrees_, context_);
    std::vector<std::uint32_t> outer = degrees_;
    std::vector<VertexId> ends;
    std::uint64_t inner_ends = 0;
    std::uint64_t unpaired = 0;
    for (std::uint32_t community = 0; community < members_.size(); ++community) {
      ends.clear();
      for (const VertexId member : members_[community]) {
        ends.insert(ends.end(), seat_in(member, community)->links, member);
      }
      for (const VertexId end : ends) --outer[end];
      inner_ends += ends.size();
      wiring.pair_up(ends, random_, ends.size(), [](VertexId, VertexId) { return true; });
      for (const VertexId end : ends) ++outer[end];
      unpaired += ends.size() / 2 * 2;
      if (unpaired > share(std::min(all_ends, inner_ends + 1'000'000))) {
        fail(Fault::usage,
             "the degrees are too uneven to be met inside the communities; lower `max_degree`, or "
             "raise `mixing` or `min_size`");
      }
      if (community % 256 == 0) report(context_, "generating", inner_ends, all_ends);
    }
    if (options_.mixing == 0) return wiring.edges();

    ends.clear();
    ends.reserve(std::reduce(outer.begin(), outer.end(), std::uint64_t{0}));
    for (VertexId vertex = 0; vertex < outer.size(); ++vertex) {
      ends.insert(ends.end(), outer[vertex], vertex);
    }
    const std::size_t tolerated = std::min<std::size_t>(share(all_ends), 100'000) + 1;
    wiring.pair_up(ends, random_, tolerated, [&](auto a, auto b) { return are_strangers(a, b); });
    if (ends.size() > tolerated) {
      fail(Fault::usage,
           "too few vertices lie outside each other's communities for `mixing` {}; raise "
           "`vertices`, or lower `max_size` or `memberships`",
           options_.mixing);
    }
    return wiring.edges();
  }

  const LfrOptions& options_;
  const Context& context_;
  Random random_;
  VertexId overlapping_;
  std::uint64_t seat_count_;
  std::vector<std::uint32_t> degrees_;
  Ragged<Seat> seats_;
  Cover members_;
};

}  // namespace

Benchmark generate_lfr(const LfrOptions& options, const Context& context) {
  validate(options);
  return LfrBuilder(options, during(context, "generating")).build();
}

}  // namespace pcma
