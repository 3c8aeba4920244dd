#pragma once

#include "model/model.hpp"

namespace pcma {

/// Has `vertex` decide in the next sweep. It is safe from several threads.
void activate(Model& model, VertexId vertex);

enum class Activating : bool { no_one, neighbours };

/// Gives each of the distinct `vertices` its row of `sets`, and keeps the communities' sums true.
void replace_sets(Model& model, std::span<const VertexId> vertices, const Ragged<Membership>& sets,
                  Activating activating, const Context& context);

}  // namespace pcma
