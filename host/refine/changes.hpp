#pragma once

#include "refine/model.hpp"

namespace pcma {

/// Has `vertex` decide in the next sweep. It is safe from several threads.
void wake(Model& model, VertexId vertex);

enum class Stirring : bool { no_one, neighbours };

/// Gives each of the distinct `vertices` its row of `sets`, and keeps the communities' sums true.
void replace_sets(Model& model, std::span<const VertexId> vertices, const Ragged<Membership>& sets,
                  Stirring stirring, const Context& context);

}  // namespace pcma
