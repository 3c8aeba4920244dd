#pragma once

#include "io/input.hpp"

namespace pcma {

enum class Sought { graph, cover };

/// Opens the one file that is `sought`, if `input` is an archive, and otherwise lists the choices
/// in an error. An archive of NumPy arrays is one graph, and stays as it is.
void open_sole_member(Input& input, Sought sought, std::vector<std::string>& notes);

}  // namespace pcma
