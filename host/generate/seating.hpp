#pragma once

#include <vector>

#include "core/random.hpp"
#include "core/rows.hpp"

namespace pcma {

/// A vertex's place in one of its communities.
struct Seat {
  std::uint32_t links = 0;  ///< To the other members.
  std::uint32_t community = ~0U;
};

/// Gives each of the `seats`, a row for each vertex, a random community that is large enough for
/// its links and new to its vertex. The `sizes` add up to the seats. False if there is no way.
bool assign_seats(Ragged<Seat>& seats, std::vector<std::uint32_t> sizes, Random& random,
                  const Context& context);

}  // namespace pcma
