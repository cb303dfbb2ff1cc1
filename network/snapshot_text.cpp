#include "entcap/snapshot_text.hpp"

#include <fmt/core.h>

#include <charconv>
#include <sstream>

#include "entcap/error.hpp"
#include "network/formats/text.hpp"

namespace entcap {

Snapshot parse_snapshot(const std::string& typed, const std::string& setting) {
  Snapshot snapshot;
  std::istringstream fields(typed.empty() ? "" : typed + ',');
  for (std::string field; std::getline(fields, field, ',');) {
    const std::string_view digits = trimmed(field);
    const char* last = digits.data() + digits.size();
    const auto [end, code] = std::from_chars(digits.data(), last, snapshot.emplace_back());
    if (code != std::errc() || end != last) {
      throw InputError(
          fmt::format("{} needs whole numbers of pairs between commas, but has {} for link {}",
                      setting, in_quotes(digits), snapshot.size() - 1));
    }
  }
  return snapshot;
}

}  // namespace entcap
