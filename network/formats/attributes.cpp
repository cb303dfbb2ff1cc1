#include "network/formats/attributes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "network/formats/text.hpp"

namespace entcap::attributes {
namespace {

/// As find(), but also takes the marks of pandas, R and spreadsheets for a missing number as blank.
const Value* find_number(const Value& item, Names names) {
  constexpr std::string_view marks[] = {"nan", "na", "n/a", "#n/a", "none", "null", "-"};
  for (const std::string_view& name : names) {
    const Value* value = find(item, {&name, 1});
    const auto is_mark = [&](auto mark) { return same_word(trimmed(value->scalar), mark); };
    if (value != nullptr && std::none_of(std::begin(marks), std::end(marks), is_mark)) return value;
  }
  return nullptr;
}

/// A unit typed after the number outranks the unit that the attribute's name implies.
double length_km(Value length, double units_per_km) {
  const std::string typed = lower_case(trimmed(length.scalar));
  if (typed.ends_with('m') && typed.find_first_of("0123456789.") == 0) {
    const bool in_km = typed.ends_with("km");
    const std::string number = typed.substr(0, typed.size() - (in_km ? 2 : 1));
    if (parse_real(number)) length.scalar = number;
    units_per_km = in_km ? 1 : 1000;
  }
  return length.number(0) / units_per_km;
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

bool read_degrees(const Value& item, Names east, Names north, NodeEntry& node) {
  const Value* lon = find_number(item, east);
  const Value* lat = find_number(item, north);
  if (lon == nullptr || lat == nullptr) return false;
  node.lon = lon->number(std::numeric_limits<double>::lowest());
  node.lat = lat->number(std::numeric_limits<double>::lowest());
  return true;
}

bool read_position(const Value& item, std::string_view key, NodeEntry& node) {
  const Value* position = item.find(key);
  if (position == nullptr) return false;
  if (position->is_map()) {
    constexpr std::string_view x[] = {"x"};
    constexpr std::string_view y[] = {"y"};
    return read_degrees(*position, longitude, latitude, node) ||
           read_degrees(*position, x, y, node);
  }
  const std::vector<double> numbers = position_numbers(item, key);
  if (numbers.size() != 2) return false;
  node.lon = numbers[0];
  node.lat = numbers[1];
  return true;
}

}  // namespace

const Value* find(const Value& item, Names names) {
  for (const std::string_view name : names) {
    const Value* found = nullptr;
    for (const Value& entry : item.entries()) {
      if (!same_word(entry.key, name) || entry.is_null()) continue;
      if (entry.is_scalar() && trimmed(entry.scalar).empty()) continue;
      if (found != nullptr && found->scalar != entry.scalar) {
        entry.fail(fmt::format("{} is given twice, as {} and as {}", entry.key,
                               in_quotes(found->scalar), in_quotes(entry.scalar)));
      }
      found = &entry;
    }
    if (found != nullptr) return found;
  }
  return nullptr;
}

void read_link(const Value& item, LinkEntry& link) {
  if (const Value* value = find(item, p)) link.p = value->probability();
  if (const Value* value = find_number(item, channels)) {
    link.channels = static_cast<int>(value->whole(1, max_channels));
  }
  if (const Value* in_km = find_number(item, kilometres)) {
    link.length_km = length_km(*in_km, 1);
  } else if (const Value* in_metres = find_number(item, metres)) {
    link.length_km = length_km(*in_metres, 1000);
  }
}

void read_node(const Value& item, NodeEntry& node) {
  if (const Value* value = find_number(item, q)) node.q = value->probability();
  if (read_degrees(item, longitude, latitude, node) || read_position(item, "pos", node)) return;
  read_position(item, "position", node);
}

}  // namespace entcap::attributes
