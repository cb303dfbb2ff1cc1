#include "network/formats/ignored_numbers.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "network/formats/text.hpp"

namespace entcap {
namespace {

constexpr std::size_t most_kept = 200;
constexpr std::size_t most_shown = 30;
/// A map with more entries, or within another, is named as a whole.
constexpr std::size_t most_parts = 8;

/// Plain names of what measures nothing: ids, flags, dates and drawings.
constexpr std::string_view bookkeeping[] = {
    "id", "key", "node", "link", "label", "name", "directed", "multigraph", "graphics", "version",
    // OSMnx, SeQUeNCe and TopoHub.
    "osmid", "seed", "stats",
    // The Topology Zoo.
    "access", "backbone", "commercial", "customer", "datemonth", "dateobtained", "dateyear",
    "developed", "doubted", "geocodeid", "hyperedge", "internal", "ix", "lastaccess",
    "lastprocessed", "linklabel", "linknote", "networkdate", "note", "sourcegitversion",
    "svnversion", "testbed", "toolsetversion", "transit"};

bool has_number(const Value& value) {
  return holds_number(value.scalar) || std::ranges::any_of(value.children, has_number);
}

}  // namespace

void IgnoredNumbers::note(const Value& item, const char* holders, Names taken,
                          const std::string& prefix) {
  for (const Value& entry : item.children) {
    const auto is_key = [&](std::string_view key) { return same_word(key, entry.key); };
    if (std::ranges::any_of(taken, is_key) || !has_number(entry)) continue;
    if (std::ranges::count(bookkeeping, PlainName(entry.key).stem) > 0) continue;
    if (entry.is_map() && prefix.empty() && entry.children.size() <= most_parts) {
      note(entry, holders, taken, entry.key + ".");
      continue;
    }
    if (names_.empty()) first_line_ = entry.line;
    std::vector<std::string>& names = names_[holders];
    const std::string name = in_quotes(prefix + entry.key);
    if (names.size() < most_kept && std::ranges::count(names, name) == 0) names.push_back(name);
  }
}

void IgnoredNumbers::warn(Description& description) const {
  std::string text;
  for (const auto& [holders, names] : names_) {
    text += fmt::format("{} of {}: {}", text.empty() ? "ignored numeric attributes" : ";", holders,
                        some_of(names, names.size(), most_shown));
  }
  if (!text.empty()) description.warn(first_line_, text);
}

}  // namespace entcap
