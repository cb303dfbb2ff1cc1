#include "network/formats/quantity.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "network/formats/text.hpp"

namespace entcap {
namespace {

/// Keeps letters, digits and %. It keeps { too, so that a line of YAML is no table's header.
std::string plain(std::string_view typed) {
  constexpr std::string_view wide_punctuation[] = {"\u00a0", "\u202f", "\u200b", "\u2010",
                                                   "\u2011", "\u2013", "\u2014"};
  const std::string lower = lower_case(typed);
  std::string word;
  for (std::string_view rest = lower; !rest.empty();) {
    const char letter = rest.front();
    std::size_t width = 1;
    if ((letter & 0x80) != 0) {
      const auto* mark = std::ranges::find_if(
          wide_punctuation, [rest](std::string_view known) { return rest.starts_with(known); });
      if (mark == std::end(wide_punctuation)) {
        word += letter;
      } else {
        width = mark->size();
      }
    } else if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ||
               letter == '%' || letter == '{') {
      word += letter;
    } else if (letter == '/' && word.ends_with("db")) {
      // Without its slash, dB/m would be the dBm of a power.
      word += "per";
    }
    rest.remove_prefix(width);
  }
  return word;
}

bool is_listed(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    const std::string_view first = list.substr(0, list.find(' '));
    if (first == word) return true;
    list.remove_prefix(std::min(first.size() + 1, list.size()));
  }
  return false;
}

/// `word` is plain, and may be like the end of "length in km".
const Unit* find_unit(const Quantity& quantity, std::string_view word, bool stands_apart) {
  if (word.starts_with("in")) word.remove_prefix(2);
  for (const Unit& unit : quantity.units) {
    if (is_listed(word, unit.spellings)) return &unit;
    if (stands_apart && is_listed(word, unit.spellings_apart)) return &unit;
  }
  return nullptr;
}

/// The length of `text` up to and with its last digit.
std::size_t end_of_number(std::string_view text) {
  const std::size_t last = text.find_last_of("0123456789");
  return last == std::string_view::npos ? 0 : last + 1;
}

}  // namespace

PlainName::PlainName(std::string_view typed) {
  std::string outside;
  while (!typed.empty()) {
    const std::size_t open = std::min(typed.find_first_of("(["), typed.size());
    const std::size_t close = std::min(typed.find_first_of(")]", open), typed.size());
    outside += typed.substr(0, open);
    std::string inside = plain(typed.substr(open, close - open));
    if (!inside.empty()) brackets.push_back(std::move(inside));
    typed.remove_prefix(close);
  }
  stem = plain(outside);
  if (!stem.empty() || brackets.empty()) return;
  // The name itself is in brackets.
  stem = std::move(brackets.front());
  brackets.erase(brackets.begin());
}

const Unit* Quantity::unit(std::string_view typed) const {
  return find_unit(*this, plain(typed), true);
}

std::optional<Spelling> spelling_of(const PlainName& name, const Quantity& quantity) {
  const std::string_view stem = name.stem;
  for (std::size_t i = 0; i < quantity.names.size(); ++i) {
    if (!stem.starts_with(quantity.names[i])) continue;
    std::string_view ending = stem.substr(quantity.names[i].size());
    // igraph and Gephi drop the brackets of `length_km [km]`.
    const std::string_view half = ending.substr(0, ending.size() / 2);
    if (ending.substr(half.size()) == half && half.size() > 1) ending = half;
    // A name may itself be a unit, as `km` is, and then takes no other.
    const Unit* own = find_unit(quantity, quantity.names[i], false);
    Spelling spelling{.name = i, .unit = own != nullptr ? own : find_unit(quantity, ending, false)};
    if (!ending.empty() && (own != nullptr || spelling.unit == nullptr)) continue;
    for (const std::string& word : name.brackets) {
      const Unit* unit = find_unit(quantity, word, true);
      if (spelling.unit == nullptr) spelling.unit = unit;
      spelling.has_unknown_unit |= unit == nullptr;
      spelling.has_two_units |= unit != nullptr && unit != spelling.unit;
    }
    return spelling;
  }
  return std::nullopt;
}

const Unit* unit_after_number(std::string_view text, const Quantity& quantity) {
  const std::size_t end = end_of_number(text);
  return end == 0 || end == text.size() ? nullptr : quantity.unit(text.substr(end));
}

bool holds_number(std::string_view text) {
  text = without_numpy_type(text);
  const std::string_view digits = trimmed(text.substr(0, end_of_number(text)));
  // Either reading of 1,234 is a number.
  return may_group_thousands(digits, ',') || parse_real(digits);
}

SettingValue read_number(const Value& value, const Domain& domain) {
  if (domain.type == Domain::Type::whole)
    return value.whole(static_cast<std::uint64_t>(domain.least), domain.most_whole());
  if (std::isinf(domain.most) && (value.scalar == "inf" || value.scalar == ".inf")) return HUGE_VAL;
  if (domain.is_open || domain.type == Domain::Type::fidelity) {
    const std::optional<double> number = parse_real(value.scalar);
    if (number && !domain.holds(*number)) value.fail(domain.refusal(value.key, *number));
  }
  return value.number(domain.least, domain.most);
}

SettingValue read_setting(const Value& value, const Domain& domain) {
  if (domain.type != Domain::Type::name) return read_number(value, domain);
  for (const std::string& name : domain.names) {
    if (plain(name) == plain(value.text())) return name;
  }
  value.fail(fmt::format("{} must be one of {}, but is {}", value.key,
                         fmt::join(domain.names, ", "), in_quotes(value.text())));
}

double read_quantity(const Value& value, const Quantity& quantity, const Spelling& spelling) {
  if (spelling.has_two_units) {
    value.fail(fmt::format("{} states two different units: keep one", in_quotes(value.key)));
  }
  Value number = value;
  const Unit* stated = unit_after_number(value.scalar, quantity);
  if (stated != nullptr) number.scalar.resize(end_of_number(value.scalar));
  if (stated == nullptr) stated = spelling.unit;
  Unit unit = stated != nullptr ? *stated : Unit{};
  if (is_listed("%", unit.spellings)) {
    // The parser rounds once, so that 85% is the same double as 0.85.
    if (!number.scalar.empty()) number.scalar += '%';
    unit = {};
  }
  Domain domain = quantity.domain;
  // A negative number of degrees west might mean either side.
  if (unit.times < 0) domain.least = 0;
  return setting_number(read_number(number, domain)).value_or(0) * unit.times / unit.per;
}

}  // namespace entcap
