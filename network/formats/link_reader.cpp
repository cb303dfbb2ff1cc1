#include "network/formats/link_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "network/formats/attributes.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

/// The most attributes that get a warning of their own.
constexpr std::size_t most_warnings = 8;

bool is_among(const std::string& key, Names names) {
  return std::ranges::any_of(names, [&](std::string_view name) { return same_word(key, name); });
}

}  // namespace

bool LinkReader::read(const Value& item, LinkEntry& link, Names taken) {
  const attributes::Numbers numbers(item);
  std::vector<const Value*> used;
  bool has_bare_length = false;
  for (const auto& [quantity, member] : attributes::link_fields) {
    const auto found = numbers.find(quantity);
    if (!found) continue;
    link.*member = found->number();
    used.push_back(found->value);
    if (member == &LinkEntry::length_km) has_bare_length = !found->has_unit();
  }
  for (const Value& entry : item.entries()) {
    if (std::ranges::find(used, &entry) != used.end() || is_among(entry.key, taken)) continue;
    warn_of_unclear_unit(entry);
  }
  return has_bare_length;
}

void LinkReader::add(const Value& item, LinkEntry link) {
  read(item, link);
  description_.add(link);
}

/// An attribute with the name of a quantity was very likely meant to count.
void LinkReader::warn_of_unclear_unit(const Value& entry) {
  if (unclear_.size() == most_warnings || unclear_.contains(entry.key)) return;
  const PlainName name(entry.key);
  for (const auto& [quantity, member] : attributes::link_fields) {
    const std::optional<Spelling> spelling = spelling_of(name, quantity);
    if (!spelling || !leading_number(entry.scalar)) continue;
    if (!spelling->has_unknown_unit && (spelling->unit != nullptr || !quantity.needs_unit)) return;
    unclear_.insert(entry.key);
    description_.warn(
        entry.line,
        fmt::format("passed over {}, whose unit is {}. If it is the link's {}, give "
                    "it that name",
                    in_quotes(entry.key), spelling->has_unknown_unit ? "unknown" : "not stated",
                    quantity.key));
    return;
  }
}

}  // namespace entcap
