#include "network/formats/attributes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <tuple>

#include "network/formats/text.hpp"

namespace entcap::attributes {
namespace {

bool is_blank(const Value& value) {
  return value.is_null() || (value.is_scalar() && trimmed(value.scalar).empty());
}

/// Whether `value` is what pandas, R or a spreadsheet writes for a missing number.
bool is_missing_number(const Value& value) {
  constexpr std::string_view marks[] = {"nan",  "na",   "n/a", "#n/a",   "<na>",
                                        "none", "null", "-",   "\u2013", "\u2014"};
  return std::ranges::any_of(marks, [&](std::string_view mark) {
    return same_word(without_numpy_type(value.scalar), mark);
  });
}

void refuse_if_different(const Value& first, const Value& second) {
  if (first.scalar == second.scalar) return;
  second.fail(fmt::format("{} is given twice, as {} and as {}", second.key, in_quotes(first.scalar),
                          in_quotes(second.scalar)));
}

const Value* find_as_spelt(const Value& item, Names names) {
  for (const std::string_view name : names) {
    const Value* found = nullptr;
    for (const Value& entry : item.entries()) {
      if (!same_word(entry.key, name) || is_blank(entry)) continue;
      if (found != nullptr) refuse_if_different(*found, entry);
      found = &entry;
    }
    if (found != nullptr) return found;
  }
  return nullptr;
}

/// The lower, the sooner an attribute counts. The last part lets `length_km` outrank `Length (km)`.
auto rank_of(const Numbers::Found& found) {
  const Quantity& quantity = *found.quantity;
  const Unit* unit = found.spelling.unit;
  const std::string_view name = quantity.names[found.spelling.name];
  const std::string_view key = found.value->key;
  const bool as_listed =
      unit == nullptr ? same_word(key, name) : key.size() > name.size() && key[name.size()] == '_';
  return std::tuple(unit == nullptr ? 1 : 2 * (unit - quantity.units.data()), found.spelling.name,
                    !as_listed);
}

/// The numbers of a `pos`, whether a list, text such as "(4.9, 52.4)", or a key that GML repeats.
std::vector<double> position_numbers(const Value& item, std::string_view key) {
  std::string text;
  for (const Value& entry : item.entries()) {
    if (!same_word(entry.key, key)) continue;
    text += entry.scalar + " ";
    for (const Value& part : entry.children) text += part.scalar + " ";
  }
  const auto is_punctuation = [](char c) { return std::string_view("()[],;!").find(c) < 7; };
  std::replace_if(text.begin(), text.end(), is_punctuation, ' ');
  std::vector<double> numbers;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (const auto number = parse_real(word)) numbers.push_back(*number);
  }
  return numbers;
}

constexpr std::string_view x_names[] = {"x"};
constexpr std::string_view y_names[] = {"y"};
constexpr Quantity x{"x", x_names, longitude.units, longitude.least};
constexpr Quantity y{"y", y_names, latitude.units, latitude.least};

/// Returns the keys of the two coordinates, or none.
std::vector<std::string_view> read_degrees(const Numbers& numbers, const Quantity& east,
                                           const Quantity& north, NodeEntry& node) {
  const auto lon = numbers.find(east);
  const auto lat = numbers.find(north);
  if (!lon || !lat) return {};
  node.lon = lon->number();
  node.lat = lat->number();
  return {lon->value->key, lat->value->key};
}

bool read_position(const Value& item, std::string_view key, NodeEntry& node) {
  const Value* position = item.find(key);
  if (position == nullptr) return false;
  if (position->is_map()) {
    const Numbers parts(*position);
    return !read_degrees(parts, longitude, latitude, node).empty() ||
           !read_degrees(parts, x, y, node).empty();
  }
  const std::vector<double> numbers = position_numbers(item, key);
  if (numbers.size() != 2) return false;
  node.lon = numbers[0];
  node.lat = numbers[1];
  return true;
}

}  // namespace

std::vector<const Quantity*> link_quantities() {
  std::vector<const Quantity*> quantities;
  for (const auto& field : link_fields) quantities.push_back(&field.quantity);
  return quantities;
}

std::vector<const Quantity*> node_quantities() {
  std::vector<const Quantity*> quantities;
  for (const auto& field : node_fields) quantities.push_back(&field.quantity);
  quantities.insert(quantities.end(), {&longitude, &latitude});
  return quantities;
}

std::vector<const Quantity*> demand_quantities() {
  std::vector<const Quantity*> quantities;
  for (const auto& field : demand_fields) quantities.push_back(&field.quantity);
  return quantities;
}

const Value* find(const Value& item, Names names) {
  const Value* found = find_as_spelt(item, names);
  if (found != nullptr) return found;
  auto earliest = names.end();
  for (const Value& entry : item.entries()) {
    const auto name = std::find(names.begin(), earliest, PlainName(entry.key).stem);
    if (name == earliest || is_blank(entry)) continue;
    earliest = name;
    found = &entry;
  }
  return found;
}

Numbers::Numbers(const Value& item) : item_(item) {
  names_.reserve(item.entries().size());
  for (const Value& entry : item.entries()) names_.emplace_back(entry.key);
}

bool Numbers::Found::has_unit() const {
  return spelling.unit != nullptr || unit_after_number(value->scalar, *quantity) != nullptr;
}

std::optional<Numbers::Found> Numbers::find(const Quantity& quantity) const {
  std::optional<Found> best;
  for (std::size_t i = 0; i < names_.size(); ++i) {
    const Value& entry = item_.children[i];
    const std::optional<Spelling> spelling = spelling_of(names_[i], quantity);
    if (!spelling || spelling->has_unknown_unit || is_blank(entry)) continue;
    const Found found{&entry, &quantity, *spelling};
    if (quantity.needs_unit && !found.has_unit()) continue;
    if (!quantity.refuses_nan && is_missing_number(entry)) continue;
    if (best && rank_of(found) == rank_of(*best)) refuse_if_different(*best->value, entry);
    if (!best || rank_of(found) < rank_of(*best)) best = found;
  }
  return best;
}

std::vector<std::string_view> read_node(const Value& item, NodeEntry& node, bool xy_are_degrees) {
  Numbers numbers(item);
  for (const auto& field : node_fields) numbers.read(field, node);
  for (const Value& entry : item.entries()) {
    const std::string_view text = trimmed(entry.scalar);
    if (!text.empty() && text != node.label && text != node.file_id && !parse_real(text))
      node.words.emplace_back(entry.key, text);
  }
  std::vector<std::string_view> taken = read_degrees(numbers, longitude, latitude, node);
  if (taken.empty() && xy_are_degrees) taken = read_degrees(numbers, x, y, node);
  for (const char* key : {"pos", "position"}) {
    if (taken.empty() && read_position(item, key, node)) taken = {key};
  }
  taken.insert(taken.end(), numbers.taken().begin(), numbers.taken().end());
  return taken;
}

void read_default_noise(const Value& settings, Description& description) {
  if (const Value* value = settings.find(fidelity.key)) {
    description.default_fidelity = read_quantity(*value, fidelity, {});
  }
  if (const Value* value = settings.find(swap_quality.key)) {
    description.default_swap_quality = read_quantity(*value, swap_quality, {});
  }
}

}  // namespace entcap::attributes
