// What the rows of the table of settings are written with, and how the library looks them up.
//
// A row names the structs that hold its setting, so the table has a part in each of three layers:
// network/setting_table.cpp, capacity/settings.cpp and experiments/command_settings.cpp.
#pragma once

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <type_traits>

#include "entcap/settings.hpp"

namespace entcap {

inline bool has_value(const SettingValue& value) {
  return !std::holds_alternative<std::monostate>(value);
}

/// The part for networks and questions.
const std::vector<Setting>& network_settings();

/// The rows of that part that `Owner` holds.
template <class Owner>
const std::vector<const Setting*>& keys_of() {
  static const std::vector<const Setting*> keys = [] {
    std::vector<const Setting*> held;
    for (const Setting& setting : network_settings()) {
      if (setting.is_in<Owner>()) held.push_back(&setting);
    }
    return held;
  }();
  return keys;
}

/// Throws InputError unless each of those is in range.
template <class Owner>
void check_keys_of(const Owner& owner) {
  for (const Setting* key : keys_of<Owner>()) key->check(key->get(owner));
}

namespace rows {

inline constexpr double endless = std::numeric_limits<double>::infinity();

inline Domain share(std::string_view symbol) {
  return {Domain::Type::number, symbol, 0, 1};
}
inline Domain amount(std::string_view symbol, std::string_view unit = {},
                     double most = std::numeric_limits<double>::max()) {
  return {Domain::Type::number, symbol, 0, most, unit};
}
inline Domain without_ends(Domain domain) {
  domain.is_open = true;
  return domain;
}
inline Domain whole(std::string_view symbol, double least, std::uint64_t most = UINT64_MAX) {
  return {Domain::Type::whole, symbol, least, static_cast<double>(most)};
}
inline Domain one_of(std::vector<std::string> names) {
  return {.type = Domain::Type::name, .symbol = "NAME", .names = std::move(names)};
}
inline Domain words(std::string_view symbol) {
  return {Domain::Type::text, symbol};
}

/// An enumerator counts as its place.
template <class Type>
SettingValue load(const Type& member) {
  if constexpr (std::is_convertible_v<Type, std::filesystem::path>) {
    return member.empty() ? SettingValue() : std::string(member);
  } else if constexpr (std::is_floating_point_v<Type>) {
    return member;
  } else {
    const auto number = static_cast<double>(member);
    return number < 0 ? SettingValue(number) : static_cast<std::uint64_t>(member);
  }
}
template <class Type>
SettingValue load(const std::optional<Type>& member) {
  return member ? load(*member) : SettingValue();
}

/// A whole number that does not fit its member becomes the nearest that does.
template <class Type>
void store(Type& member, const SettingValue& value) {
  if (!has_value(value)) return;
  if constexpr (std::is_convertible_v<Type, std::filesystem::path>) {
    member = setting_text(value);
  } else if constexpr (std::is_enum_v<Type>) {
    member = static_cast<Type>(std::get<std::uint64_t>(value));
  } else if constexpr (std::is_floating_point_v<Type>) {
    member = setting_number(value).value_or(NAN);
  } else if (const auto* count = std::get_if<std::uint64_t>(&value)) {
    member = static_cast<Type>(std::min<std::uint64_t>(*count, std::numeric_limits<Type>::max()));
  } else {
    using Limits = std::numeric_limits<Type>;
    const double most = std::fmin(static_cast<double>(Limits::max()), 0x1p63);
    member = static_cast<Type>(std::fmin(std::fmax(std::get<double>(value), Limits::min()), most));
  }
}
template <class Type>
void store(std::optional<Type>& member, const SettingValue& value) {
  member.reset();
  if (has_value(value)) store(member.emplace(), value);
}

template <class Owner, class Type>
Setting::Member member_at(Type Owner::*member) {
  return {typeid(Owner),
          [member](const void* owner) { return load(static_cast<const Owner*>(owner)->*member); },
          [member](void* owner, const SettingValue& value) {
            store(static_cast<Owner*>(owner)->*member, value);
          }};
}

std::vector<Setting::Member> in(auto... members) {
  return {member_at(members)...};
}

/// Collects rows, each under the heading that came last.
struct Table {
  std::vector<Setting> settings;
  std::string_view section;

  void add(std::string_view name, std::string_view title, Domain domain,
           std::vector<Setting::Member> members, std::vector<Setting::Use> uses,
           Setting::Traits traits = {}) {
    settings.push_back(
        {name, title, std::move(domain), std::move(members), std::move(uses), traits, section});
  }
};

}  // namespace rows
}  // namespace entcap
