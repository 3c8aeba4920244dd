#pragma once

#include <string_view>

// Formats that are not read. Each is refused by its name, with a way out, so that none is ever
// taken for an edge list.

namespace pcma {

/// By the first bytes of a file.
void refuse_foreign_bytes(std::string_view head, std::string_view file);

/// By the first lines of a text, or by its name.
void refuse_foreign_text(std::string_view sample, std::string_view file);

/// By the keys of a JSON text whose layout is none that we read.
void refuse_foreign_json(std::string_view sample, std::string_view file);

/// By the name of a file in a zip archive, as which spreadsheets and projects are saved.
void refuse_foreign_member(std::string_view member, std::string_view file);

}  // namespace pcma
