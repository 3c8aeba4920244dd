#pragma once

#include "refine/size_classes.hpp"
#include "refine/stack.hpp"

namespace pcma {

/// The default method, for the components of one size class. It gives the answer alone, unless
/// `settings` want the levels.
ClassLevels search(const SizeClass& components, const RefineSettings& settings,
                   const Context& context);

}  // namespace pcma
