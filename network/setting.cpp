#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "entcap/error.hpp"
#include "entcap/names.hpp"
#include "entcap/question.hpp"
#include "network/setting_table.hpp"

namespace entcap {
namespace {

std::string hint_on_fidelity(double fidelity) {
  if (fidelity >= 25 && fidelity <= 100) {
    return fmt::format("; for {}%, write {:.12g}", fidelity, fidelity / 100);
  }
  if (!(fidelity >= 0 && fidelity < 0.25)) return "";
  return fmt::format("; 0.25 is pure noise, and for an error of {}, write {:.12g}", fidelity,
                     1 - fidelity);
}

bool is_bound(double end) {
  return std::abs(end) < std::numeric_limits<double>::max();
}

}  // namespace

std::optional<double> setting_number(const SettingValue& value) {
  if (const auto* whole = std::get_if<std::uint64_t>(&value)) return static_cast<double>(*whole);
  if (const auto* real = std::get_if<double>(&value)) return *real;
  return std::nullopt;
}

std::string setting_text(const SettingValue& value) {
  if (const auto* whole = std::get_if<std::uint64_t>(&value)) return std::to_string(*whole);
  if (const auto* real = std::get_if<double>(&value)) return fmt::format("{}", *real);
  return has_value(value) ? std::get<std::string>(value) : "";
}

bool Domain::holds(double number) const {
  if (is_open && (number == least || (number == most && is_bound(most)))) return false;
  return number >= least && number <= most;
}

std::uint64_t Domain::most_whole() const {
  return most < 0x1p64 ? static_cast<std::uint64_t>(most) : UINT64_MAX;
}

std::string Domain::text() const {
  if (type == Type::whole)
    return fmt::format("a whole number between {} and {}", least, most_whole());
  if (is_bound(most))
    return fmt::format("a number {}between {} and {}", is_open ? "strictly " : "", least, most);
  if (!is_bound(least)) return "a number";
  return fmt::format("a number {} {}", is_open ? "above" : "of at least", least);
}

std::string Domain::refusal(std::string_view noun, double number) const {
  if (type != Type::fidelity) return fmt::format("{} must be {}, but is {}", noun, text(), number);
  return fmt::format("{} must lie between {} and {}, but is {}{}", noun, least, most, number,
                     hint_on_fidelity(number));
}

std::string Setting::noun() const {
  std::string words(name);
  if (is_in<Link>() || is_in<Node>() || is_in<Demand>()) return words;
  std::ranges::replace(words, '_', ' ');
  const bool counts = domain.type == Domain::Type::whole && name.ends_with('s');
  return (counts ? "the number of " : "the ") + words;
}

const Setting::Use* Setting::use_by(std::string_view command) const {
  const std::string word = fmt::format(" {} ", command);
  const auto use = std::ranges::find_if(uses, [&](const Use& candidate) {
    return fmt::format(" {} ", candidate.commands).find(word) != std::string::npos;
  });
  return use == uses.end() ? nullptr : &*use;
}

void Setting::check(const SettingValue& value) const {
  const std::optional<double> number = setting_number(value);
  if (number && !domain.holds(*number)) throw InputError(domain.refusal(noun(), *number));
}

SettingValue Setting::get(const Question& question) const {
  if (is_in<PathValue>()) return get(question.value);
  return is_in<Block>() ? get(question.block) : get<Question>(question);
}

void Setting::set(Question& question, const SettingValue& value) const {
  set(question.value, value);
  set(question.block, value);
  set<Question>(question, value);
}

const Setting::Member* Setting::member_of(std::type_index type) const {
  const auto member = std::ranges::find(members, type, &Member::owner);
  return member == members.end() ? nullptr : &*member;
}

SettingValue Setting::get_from(std::type_index type, const void* owner) const {
  const Member* member = member_of(type);
  if (member == nullptr) return {};
  SettingValue value = member->get(owner);
  if (domain.type != Domain::Type::name || !has_value(value)) return value;
  const std::uint64_t place = std::get<std::uint64_t>(value);
  // An enumerator that users cannot name stands for a function of the caller's.
  return place < domain.names.size() ? domain.names[place] : "custom";
}

void Setting::set_in(std::type_index type, void* owner, const SettingValue& value) const {
  const Member* member = member_of(type);
  if (member == nullptr) return;
  const bool takes_text = domain.type == Domain::Type::name || domain.type == Domain::Type::text ||
                          domain.type == Domain::Type::time;
  if (!takes_text && std::holds_alternative<std::string>(value))
    throw InputError(fmt::format("{} must be a number, but is '{}'", noun(), setting_text(value)));
  if (domain.type != Domain::Type::name || !has_value(value)) return member->set(owner, value);
  member->set(owner, std::uint64_t{index_of_name(domain.names, setting_text(value), name)});
}

}  // namespace entcap
