#pragma once

#include <nlohmann/json.hpp>

#include "io/text_reader.hpp"

namespace pcma {

/// Unlike `Json` it sorts an object's keys, and so stays quick where there are millions.
using JsonTree = nlohmann::json;

/// Whether a file that starts with `sample` is meant as JSON.
bool is_like_json(std::string_view sample);

/// Reads all of `text`. As Python writes them, NaN and Infinity are taken for null, and several
/// values in a row for an array. `keep` can leave parts out.
JsonTree read_json(TextReader& text, const JsonTree::parser_callback_t& keep = nullptr);

/// The first of `keys` that `object` has, or null.
const JsonTree* first_of(const JsonTree& object, std::initializer_list<const char*> keys);

/// The rows of a pandas frame in any orientation, as an array of objects, if `is_row` holds for the
/// first. Otherwise null.
JsonTree rows_of_frame(const JsonTree& frame, bool (*is_row)(const JsonTree&));

/// A string as it is, and any other value as JSON writes it.
std::string label_of(const JsonTree& value);

}  // namespace pcma
