#include "support/json_text.hpp"

#include <nlohmann/json.hpp>

namespace entcap {

std::string json_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

JsonObject& JsonObject::add(std::string_view key, const JsonValue& value) {
  if (!fields_.empty()) fields_ += ',';
  fields_ += json_string(std::string(key)) + ':' + value.text();
  return *this;
}

JsonValue::JsonValue(double value) : text_(nlohmann::json(value).dump()) {}

}  // namespace entcap
