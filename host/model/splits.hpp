#pragma once

#include "model/fit.hpp"

namespace pcma {

struct Splits {
  Fates fates;   ///< Drops the communities that split,
  Cover halves;  ///< for these.
};

/// Cuts each community in two where that gains. Sweeps cannot: each member is content with a
/// community that holds all its links.
Splits find_splits(const Model& model, std::uint64_t key, const Context& context);

/// Makes the best cut in `cover`, gain or not, until it has `count` communities or none can be cut.
Cover split_until(const Model& model, Cover cover, std::size_t count, std::uint64_t key,
                  const Context& context);

}  // namespace pcma
