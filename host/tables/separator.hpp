#pragma once

#include <string_view>

#include "pcma/io.hpp"

namespace pcma {

/// The separator that `options` names, or else the one that splits most rows.
char choose_separator(std::string_view sample, const ReadOptions& options);

/// The same for lists, whose rows may have one cell or many.
char choose_list_separator(std::string_view sample, const ReadOptions& options);

}  // namespace pcma
