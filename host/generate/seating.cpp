#include "generate/seating.hpp"

#include "core/group.hpp"

namespace pcma {
namespace {

struct SeatOf {
  std::uint32_t vertex;
  std::uint32_t nth;
};

class Seating {
 public:
  Seating(Ragged<Seat>& seats, std::vector<std::uint32_t> sizes, Random& random)
      : seats_(seats), sizes_(std::move(sizes)), random_(random) {
    std::ranges::sort(sizes_, std::greater{});
    for (Seat& seat : seats_.values()) seat.community = Seat{}.community;
  }

  /// The most links choose first, so that every choice leaves the rest as free as any other would.
  bool fill(const Context& context) {
    const std::uint32_t most = std::ranges::max(seats_.values(), {}, &Seat::links).links;
    const auto by_links =
        group_by_key<SeatOf>(context, most + 1, seats_.size(), [&](std::size_t vertex, auto emit) {
          for (std::uint32_t nth = 0; nth < seats_[vertex].size(); ++nth) {
            emit(most - seats_[vertex][nth].links, {static_cast<std::uint32_t>(vertex), nth});
          }
        });
    const auto order = by_links.values();
    std::uint32_t opened = 0;
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (i % 65536 == 0) check_stop(context);
      for (; opened < sizes_.size() && sizes_[opened] > at(order[i]).links; ++opened) {
        free_.insert(free_.end(), sizes_[opened], opened);
      }
      if (!place(order[i], order.first(i))) return false;
    }
    return true;
  }

 private:
  Seat& at(SeatOf seat) { return seats_[seat.vertex][seat.nth]; }

  bool suits(SeatOf seat, std::uint32_t community) {
    return sizes_[community] > at(seat).links &&
           std::ranges::count(seats_[seat.vertex], community, &Seat::community) == 0;
  }

  /// If the vertex is already in the community that it draws, an earlier seat may move there.
  bool place(SeatOf seat, std::span<const SeatOf> earlier) {
    constexpr int kMostTries = 2000;
    for (int tries = 0; tries < kMostTries && !free_.empty(); ++tries) {
      std::uint32_t& drawn = free_[random_.below(free_.size())];
      if (!suits(seat, drawn)) {
        const SeatOf other = earlier[random_.below(earlier.size())];
        if (!suits(other, drawn) || !suits(seat, at(other).community)) continue;
        std::swap(drawn, at(other).community);
      }
      at(seat).community = std::exchange(drawn, free_.back());
      free_.pop_back();
      return true;
    }
    return false;
  }

  Ragged<Seat>& seats_;
  std::vector<std::uint32_t> sizes_;
  Random& random_;
  std::vector<std::uint32_t> free_;  ///< A community for each of its free places.
};

}  // namespace

bool assign_seats(Ragged<Seat>& seats, std::vector<std::uint32_t> sizes, Random& random,
                  const Context& context) {
  return Seating(seats, std::move(sizes), random).fill(context);
}

}  // namespace pcma
