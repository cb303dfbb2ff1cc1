// Numbers with units, under names that each tool spells in its own way. `length_km`, `Length (km)`,
// `lengthKm` and igraph's `lengthkm` are one name and one unit.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "entcap/settings.hpp"
#include "network/formats/value.hpp"

namespace entcap {

using Names = std::span<const std::string_view>;

/// An attribute's name or a column's heading, in lower case and without punctuation.
struct PlainName {
  explicit PlainName(std::string_view typed);

  /// What stands outside any brackets.
  std::string stem;
  /// What stands in each pair of brackets, unless that is only punctuation.
  std::vector<std::string> brackets;
};

struct Unit {
  /// Plain spellings, between spaces.
  std::string_view spellings;
  /// Spellings that would make another word of a name, as `s` does of `lat`. They count only in
  /// brackets or after a number.
  std::string_view spellings_apart;
  /// A number in this unit, times `times` and divided by `per`, is in the quantity's first unit.
  double times = 1;
  double per = 1;
};

struct Quantity {
  /// Its key in a network file.
  std::string_view key;
  /// Plain names, without a unit. Where an item has several, the earliest counts.
  std::vector<std::string> names;
  /// The first is entcap's own.
  std::span<const Unit> units;
  /// Whether the name alone says too little: a `loss` may be decibels or a share of packets.
  bool needs_unit = false;
  /// Whether NaN, NA and the like are errors. Otherwise they mean that no number is given.
  bool refuses_nan = false;
  /// Whether only some questions need it. Nothing about such an attribute may stop an imported file
  /// from loading, or change how the rest of it is read.
  bool is_dispensable = false;
  /// What a file may give.
  Domain domain;
  const Setting* setting = nullptr;

  /// The unit that `typed` spells, with or without brackets, or null.
  const Unit* unit(std::string_view typed) const;
};

/// How a name spells a quantity.
struct Spelling {
  /// An index into Quantity::names.
  std::size_t name = 0;
  /// Null if the name states none.
  const Unit* unit = nullptr;
  /// The name has brackets that hold none of the quantity's units.
  bool has_unknown_unit = false;
  /// The name states two different units, as in `length_km (m)`.
  bool has_two_units = false;
};

/// Nothing if `name` is not one of the quantity's.
std::optional<Spelling> spelling_of(const PlainName& name, const Quantity& quantity);

/// The quantity's unit that follows the number in `text`, as in "500 m", or null.
const Unit* unit_after_number(std::string_view text, const Quantity& quantity);
/// Whether `text` is a number, with or without a word after it.
bool holds_number(std::string_view text);

/// A number, which takes no unit. Throws InputError if it is not in the domain.
SettingValue read_number(const Value& value, const Domain& domain);
/// The same, or one of the domain's names if it has any.
SettingValue read_setting(const Value& value, const Domain& domain);
/// The number in `value`, in the quantity's first unit. A unit after the number outranks the one in
/// the name. Throws InputError if it is no number or out of range.
double read_quantity(const Value& value, const Quantity& quantity, const Spelling& spelling);

}  // namespace entcap
