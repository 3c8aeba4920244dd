#include "io/json.hpp"

namespace pcma {

Json parse_json(std::string_view text) { return Json::parse(text); }

std::string to_text(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace pcma
