#include "network/formats/attributes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <tuple>

#include "network/formats/text.hpp"

namespace entcap::attributes {
namespace {

constexpr Unit share_units[] = {
    {"fraction", "1 01 0to1 prob probability ratio unitless dimensionless perslot perattempt"},
    {.spellings = "% percent pct", .per = 100}};
constexpr Unit count_units[] = {{"count", "1 n no number pcs"}};
constexpr Unit hop_units[] = {{"count", "1 n no number links hops"}};
constexpr Unit length_units[] = {{"km kms kilometre kilometres kilometer kilometers"},
                                 {.spellings = "m metre metres meter meters", .per = 1000},
                                 {.spellings = "mi mile miles", .times = 1.609344},
                                 {.spellings = "ft feet", .times = 0.3048, .per = 1000}};
constexpr Unit loss_units[] = {{"db decibel decibels"}};
constexpr Unit attenuation_units[] = {{"dbperkm dbkm"}, {.spellings = "dbperm", .times = 1000}};
constexpr Unit longitude_units[] = {
    {"deg degree degrees decimaldegrees dd wgs84 ° °e dege degreeseast", "e east"},
    {"°w degw degreeswest", "w west", -1}};
constexpr Unit latitude_units[] = {
    {"deg degree degrees decimaldegrees dd wgs84 ° °n degn degreesnorth", "n north"},
    {"°s degs degreessouth", "s south", -1}};

/// A key that is not listed here has only its own name, and the units of a share or a count.
Quantity usual_spelling(const Setting& setting) {
  const Quantity listed[] = {
      {.key = "p", .names = {"p", "probability"}, .units = share_units, .refuses_nan = true},
      {.key = "loss_db", .names = {"loss", "attenuation"}, .units = loss_units, .needs_unit = true},
      {.key = "attenuation_db_per_km",
       .names = {"loss", "attenuation"},
       .units = attenuation_units,
       .needs_unit = true},
      {"length_km", {"length", "distance", "dist", "km"}, length_units},
      {"lon", {"longitude", "lon", "lng", "long"}, longitude_units},
      {"lat", {"latitude", "lat"}, latitude_units},
      {"weight", {"weight"}, share_units},
      {"min_fidelity", {"minfidelity", "minimumfidelity"}, share_units},
      {"max_hops", {"maxhops", "maximumhops"}, hop_units}};
  const auto* found = std::ranges::find(listed, setting.key(), &Quantity::key);
  if (found != std::end(listed)) return *found;
  Quantity quantity{setting.key(), {PlainName(setting.key()).stem}};
  if (setting.domain.most == 1) quantity.units = share_units;
  if (setting.domain.type == Domain::Type::whole) quantity.units = count_units;
  return quantity;
}

Quantity quantity_for(const Setting& setting) {
  Quantity quantity = usual_spelling(setting);
  // No network is without these three. Another tool may use any other key's name for its own ends.
  const bool is_basic = setting.name == "p" || setting.name == "q" || setting.name == "channels";
  quantity.is_dispensable = !is_basic && (setting.is_in<Link>() || setting.is_in<Node>());
  quantity.domain = setting.domain;
  quantity.setting = &setting;
  // A weight may have any sign here, so that the error for it can name the demand.
  if (setting.name == "weight") quantity.domain = {Domain::Type::number, "", -setting.domain.most};
  // It must stay finite in any unit.
  if (setting.name == "attenuation") quantity.domain.most = 1e9;
  return quantity;
}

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

Quantity renamed(Quantity quantity, std::string_view name) {
  quantity.key = name;
  quantity.names = {std::string(name)};
  return quantity;
}

/// Reads lon and lat, or with `as_xy` x and y. Returns the keys of the two, or none.
std::vector<std::string_view> read_degrees(const Numbers& numbers, bool as_xy, NodeEntry& node) {
  static const Quantity x = renamed(quantity_named("lon"), "x");
  static const Quantity y = renamed(quantity_named("lat"), "y");
  const auto lon = numbers.find(as_xy ? x : quantity_named("lon"));
  const auto lat = numbers.find(as_xy ? y : quantity_named("lat"));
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
    return !read_degrees(parts, false, node).empty() || !read_degrees(parts, true, node).empty();
  }
  const std::vector<double> numbers = position_numbers(item, key);
  if (numbers.size() != 2) return false;
  node.lon = numbers[0];
  node.lat = numbers[1];
  return true;
}

}  // namespace

const Quantity& quantity_named(std::string_view name) {
  static const std::map<std::string_view, Quantity> quantities = [] {
    std::map<std::string_view, Quantity> all;
    for (const Setting& setting : network_settings()) all[setting.name] = quantity_for(setting);
    return all;
  }();
  return quantities.at(name);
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
  for (const Quantity* quantity : quantities_of<NodeEntry>()) {
    // The coordinates count only in pairs.
    if (quantity->key != "lon" && quantity->key != "lat") numbers.read(*quantity, node);
  }
  for (const Value& entry : item.entries()) {
    const std::string_view text = trimmed(entry.scalar);
    if (!text.empty() && text != node.label && text != node.file_id && !parse_real(text))
      node.words.emplace_back(entry.key, text);
  }
  std::vector<std::string_view> taken = read_degrees(numbers, false, node);
  if (taken.empty() && xy_are_degrees) taken = read_degrees(numbers, true, node);
  for (const char* key : {"pos", "position"}) {
    if (taken.empty() && read_position(item, key, node)) taken = {key};
  }
  taken.insert(taken.end(), numbers.taken().begin(), numbers.taken().end());
  return taken;
}

void read_defaults(const Value& settings, Description& description) {
  for (const Setting* key : defaulted_keys()) {
    const Value* value = settings.find(key->key());
    if (value == nullptr) continue;
    const double number = read_quantity(*value, quantity_named(key->name), {});
    key->set(description.link_defaults, number);
    key->set(description.node_defaults, number);
  }
}

}  // namespace entcap::attributes
