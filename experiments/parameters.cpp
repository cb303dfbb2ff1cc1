#include "experiments/parameters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "entcap/quantities.hpp"
#include "network/formats/quantity.hpp"
#include "network/formats/text.hpp"
#include "network/times.hpp"

namespace entcap::experiments {
namespace {

std::string title_of(std::string_view title, const Domain& domain) {
  return domain.unit.empty() ? std::string(title) : fmt::format("{} ({})", title, domain.unit);
}

/// Whether it ends in a letter, as "20ms" and "auto" do. "inf" is a number.
bool is_worded_time(const Value& typed) {
  const char last = typed.text().back();
  return std::isalpha(static_cast<unsigned char>(last)) != 0 && !typed.scalar.ends_with("inf");
}

Choice read_plain(const Setting& setting, const Value& typed) {
  const Domain& domain = setting.domain;
  std::vector<std::string> warnings;
  const auto warn = [&](const std::string& text) { warnings.push_back(text); };
  SettingValue value;
  if (domain.type == Domain::Type::name) {
    value = domain.names[read_name(typed, domain.names)];
  } else if (domain.type == Domain::Type::time && is_worded_time(typed)) {
    try {
      Block block;
      setting.set(block, typed.text());
      value = setting.get(block);
    } catch (const InputError& error) {
      typed.fail(error.cause());
    }
  } else if (domain.type != Domain::Type::size) {
    value = read_number(typed, domain);
  } else {
    try {
      value = std::uint64_t{parse_size(typed.text(), typed.key, warn)};
    } catch (const InputError& error) {
      typed.fail(error.cause());
    }
  }
  const std::optional<double> seconds = seconds_in(typed.scalar);
  return {
      {seconds ? Cell(*seconds) : std::visit([](const auto& held) { return Cell(held); }, value)},
      [&setting, value, warnings](Settings& settings) {
        if (setting.name == "random_demands") settings.give_users_by(Settings::Users::random);
        setting.set(settings.read, value);
        setting.set(settings.asked, value);
        setting.set(settings.capacity, value);
        settings.warnings.insert(settings.warnings.end(), warnings.begin(), warnings.end());
      }};
}

/// A later edit of the same key replaces an earlier one.
Parameter edit_parameter(const Setting& key, std::size_t index) {
  // "channels per link" is no title for one link's.
  return {key.key(), title_of(key.title.substr(0, key.title.find(" per ")), key.domain),
          key.domain.type == Domain::Type::whole, [&key, index](const Value& typed) {
            Choice choice = read_plain(key, typed);
            const Edit edit{&key, index, choice.number().value_or(0)};
            choice.apply = [edit](Settings& settings) { settings.edits.push_back(edit); };
            return choice;
          }};
}

}  // namespace

std::size_t read_name(const Value& value, const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), value.text());
  if (found != names.end()) return found - names.begin();
  value.fail(fmt::format("{} must be one of {}, but is {}", value.key, fmt::join(names, ", "),
                         in_quotes(value.text())));
}

void settle_time_unit(const std::vector<Value>& typed, Variable& variable) {
  const auto has_unit = [](const Value& value) { return seconds_in(value.scalar).has_value(); };
  const auto fits_seconds = [&](const Value& value) {
    return has_unit(value) || value.scalar.ends_with("inf");
  };
  const auto is_auto = [](const Value& value) { return value.scalar == "auto"; };
  const Setting& setting = setting_named(variable.name);
  if (setting.domain.unit == "s" ? std::ranges::none_of(typed, is_auto)
                                 : std::ranges::none_of(typed, has_unit))
    return;
  const bool is_one_scale = std::ranges::all_of(typed, fits_seconds);
  variable.title = std::string(setting.title) + (is_one_scale ? " (s)" : "");
  for (std::size_t i = 0; i < typed.size() && !is_one_scale; ++i)
    variable.choices[i].cells = {typed[i].scalar};
}

const std::vector<Parameter>& plain_parameters() {
  static const std::vector<Parameter> parameters = [] {
    std::vector<Parameter> all;
    for (const Setting& setting : settings()) {
      const Domain::Type type = setting.domain.type;
      if (setting.use_by("experiment") == nullptr || type == Domain::Type::text) continue;
      all.push_back({setting.name, title_of(setting.title, setting.domain),
                     type == Domain::Type::whole || type == Domain::Type::size,
                     [&setting](const Value& typed) { return read_plain(setting, typed); },
                     type == Domain::Type::time});
    }
    return all;
  }();
  return parameters;
}

std::vector<Parameter> method_parameters() {
  std::vector<Parameter> parameters = plain_parameters();
  std::erase_if(parameters, [](const Parameter& parameter) {
    return !setting_named(parameter.key).is_in<CapacityOptions>();
  });
  return parameters;
}

std::vector<Parameter> link_parameters(std::size_t index) {
  std::vector<Parameter> parameters;
  for (const Setting& key : settings()) {
    if (key.is_in<Link>() || key.name == "length_km")
      parameters.push_back(edit_parameter(key, index));
  }
  return parameters;
}

std::vector<Parameter> node_parameters(std::size_t index) {
  std::vector<Parameter> parameters;
  for (const Setting& key : settings()) {
    if (key.is_in<Node>()) parameters.push_back(edit_parameter(key, index));
  }
  return parameters;
}

}  // namespace entcap::experiments
