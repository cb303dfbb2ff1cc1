#pragma once

#include <cmath>
#include <string>

namespace entcap::test {

/// The first number under `key` in the program's compact JSON; NaN if there is none.
inline double json_number(const std::string& json, const std::string& key) {
  const std::size_t at = json.find('"' + key + "\":");
  if (at == std::string::npos) return std::nan("");
  const std::string rest = json.substr(at + key.size() + 3, 40);
  return rest.starts_with("null") ? std::nan("") : std::stod(rest);
}

}  // namespace entcap::test
