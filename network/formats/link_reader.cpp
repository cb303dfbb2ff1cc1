#include "network/formats/link_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "network/formats/attributes.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

/// The most attributes that get a warning of their own.
constexpr std::size_t most_warnings = 8;

/// The most names that are kept of attributes that were passed over.
constexpr std::size_t most_passed_over = 200;

/// The numbers under these keys tell edges apart, and measure nothing.
constexpr std::string_view identifiers[] = {"id", "key", "label", "name", "directed", "osmid"};

bool is_among(const std::string& key, Names names) {
  return std::ranges::any_of(names, [&](std::string_view name) { return same_word(key, name); });
}

bool names_an_end(const std::string& key) {
  const std::string stem = PlainName(key).stem;
  return is_among(stem, attributes::from) || is_among(stem, attributes::to) ||
         is_among(stem, attributes::a_end) || is_among(stem, attributes::z_end);
}

}  // namespace

bool LinkReader::read(const Value& item, LinkEntry& link, Names taken) {
  attributes::Numbers numbers(item);
  bool has_bare_length = false;
  for (const Quantity* quantity : attributes::quantities_of<LinkEntry>()) {
    const auto found = numbers.read(*quantity, link);
    if (found && quantity->key == "length_km") has_bare_length = !found->has_unit();
  }
  for (const auto& [quantity, fault] : numbers.faults()) {
    if (!faulty_.insert(quantity).second) continue;
    description_.warn(
        fault.line(),
        fmt::format("{}. It is passed over, here and wherever else it is unusable", fault.cause()));
  }
  std::vector<std::string_view> known = numbers.taken();
  known.insert(known.end(), taken.begin(), taken.end());
  for (const Value& entry : item.entries()) {
    if (is_among(entry.key, known)) continue;
    warn_of_unclear_unit(entry);
    const bool is_end = names_an_end(entry.key);
    if (is_end || unclear_.contains(entry.key)) known.emplace_back(entry.key);
    if (!is_end && !link.p && !link.loss_db && !link.length_km) pass_over_numbers(entry, "");
  }
  ignored_.note(item, "links", known);
  return has_bare_length;
}

void LinkReader::add(const Value& item, LinkEntry link) {
  if (read(item, link)) bare_lengths_.push_back(description_.links.size());
  if (item.find("osmid") != nullptr) mark_as_osmnx();
  description_.add(link);
}

void LinkReader::finish() {
  ignored_.warn(description_);
  if (!is_osmnx_ || bare_lengths_.empty()) return;
  for (const std::size_t index : bare_lengths_) {
    std::optional<double>& length = description_.links[index].length_km;
    length = length.value_or(0) / 1000;
  }
  description_.warn(0, "the file comes from OSMnx, so lengths with no unit are read as metres");
}

void LinkReader::pass_over(const std::string& name) {
  std::vector<std::string>& names = description_.passed_over;
  if (names.size() == most_passed_over || is_among(name, identifiers)) return;
  if (std::ranges::find(names, name) == names.end()) names.push_back(name);
}

/// Some tools keep an edge's attributes in a map of their own. GML's `graphics` is only a drawing.
void LinkReader::pass_over_numbers(const Value& entry, const std::string& prefix) {
  if (holds_number(entry.scalar)) pass_over(prefix + entry.key);
  if (!entry.is_map() || !prefix.empty() || same_word(entry.key, "graphics")) return;
  for (const Value& part : entry.children) pass_over_numbers(part, entry.key + ".");
}

/// An attribute with the name of a quantity was very likely meant to count.
void LinkReader::warn_of_unclear_unit(const Value& entry) {
  if (unclear_.size() == most_warnings || unclear_.contains(entry.key)) return;
  const PlainName name(entry.key);
  for (const Quantity* quantity : attributes::quantities_of<LinkEntry>()) {
    const std::optional<Spelling> spelling = spelling_of(name, *quantity);
    if (!spelling || !holds_number(entry.scalar)) continue;
    if (!spelling->has_unknown_unit && (spelling->unit != nullptr || !quantity->needs_unit)) return;
    unclear_.insert(entry.key);
    description_.warn(
        entry.line,
        fmt::format("passed over {}, whose unit is {}. If it is the link's {}, give "
                    "it that name",
                    in_quotes(entry.key), spelling->has_unknown_unit ? "unknown" : "not stated",
                    quantity->key));
    return;
  }
}

}  // namespace entcap
