#include "cli/command.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <sstream>

#include "entcap/error.hpp"
#include "entcap/names.hpp"

namespace entcap::cli {
namespace {

template <class Number>
std::optional<Number> parse_whole_text(const std::string& text) {
  Number value{};
  const auto [end, code] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (code != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<double> parse_number(const std::string& text) {
  if (!text.ends_with('%')) return parse_whole_text<double>(text);
  return parse_whole_text<double>(text.substr(0, text.size() - 1) + "e-2");
}

std::optional<std::uint64_t> parse_count(const std::string& text) {
  if (const auto whole = parse_whole_text<std::uint64_t>(text)) return whole;
  const auto real = parse_whole_text<double>(text);
  if (!real || !(*real >= 0 && *real < 1e19) || *real != std::floor(*real)) return std::nullopt;
  return static_cast<std::uint64_t>(*real);
}

std::string long_name(const std::string& flags) {
  return flags.substr(flags.rfind(',') + 1);
}

std::uint64_t count_between(std::uint64_t least, std::uint64_t most, const std::string& typed,
                            const std::string& flags) {
  const std::optional<std::uint64_t> count = parse_count(typed);
  if (count && *count >= least && *count <= most) return *count;
  throw InputError(fmt::format("{} needs a whole number between {} and {}, but got '{}'",
                               long_name(flags), least, most, typed));
}

/// Undoes shielded().
std::string as_typed(const std::string& value) {
  return value.starts_with('[') && value.ends_with(' ') ? value.substr(0, value.size() - 1) : value;
}

}  // namespace

std::string shielded(const std::string& word) {
  const std::size_t value = word.starts_with("--") ? word.find('=') + 1 : 0;
  return word.compare(value, 1, "[") == 0 ? word + ' ' : word;
}

void Arguments::describe(const std::string& flags, const std::string& value,
                         const std::string& help) {
  FlagUsage& flag = usage_->flags.emplace_back(FlagUsage{{}, value, help, section_});
  std::istringstream names(flags);
  for (std::string name; std::getline(names, name, ',');) flag.names.push_back(name);
}

void Arguments::require() {
  usage_->flags.back().required = true;
  app_->get_option(usage_->flags.back().names.back())->required();
}

void Arguments::positional(const std::string& name, std::string& target, const std::string& help) {
  app_->add_option_function<std::string>(
          name, [&target](const std::string& value) { target = as_typed(value); })
      ->required();
  usage_->operand = name;
  usage_->operand_help = help;
}

void Arguments::flag(const std::string& flags, bool& target, const std::string& help) {
  app_->add_flag(flags, target);
  describe(flags, "", help);
}

void Arguments::option(const std::string& flags, const std::string& value, const std::string& help,
                       const std::function<void(const std::string&)>& take) {
  app_->add_option_function<std::string>(
          flags, [take](const std::string& typed) { take(as_typed(typed)); })
      ->type_name(value);
  describe(flags, value, help);
}

void Arguments::text(const std::string& flags, const std::string& value,
                     std::optional<std::string>& target, const std::string& help) {
  option(flags, value, help, [&target](const std::string& typed) { target = typed; });
}

void Arguments::pairs(const std::string& flags, const std::string& values, const std::string& help,
                      const std::function<void(const std::string&, const std::string&)>& take) {
  const auto take_all = [take](const CLI::results_t& typed) {
    for (std::size_t i = 0; i + 1 < typed.size(); i += 2)
      take(as_typed(typed[i]), as_typed(typed[i + 1]));
    return typed.size() % 2 == 0;
  };
  app_->add_option(flags, CLI::callback_t(take_all), help)
      ->type_name(values)
      ->type_size(2)
      ->expected(1)
      ->take_all();
  describe(flags, values, help);
}

void Arguments::fidelity(const std::string& flags, std::optional<double>& target,
                         const std::string& help) {
  option(flags, "F", help, [flags, &target](const std::string& typed) {
    target = parse_number(typed);
    if (target) return;
    throw InputError(
        fmt::format("{} needs a number between 0.25 and 1, but got '{}'", long_name(flags), typed));
  });
}

void Arguments::number(const std::string& flags, const std::string& value,
                       std::optional<double>& target, double least, double most,
                       const std::string& help) {
  option(flags, value, help, [=, &target](const std::string& typed) {
    target = parse_number(typed);
    if (target && *target >= least && *target <= most) return;
    throw InputError(fmt::format("{} needs a number {}, but got '{}'", long_name(flags),
                                 most > 1e300 ? fmt::format("of at least {}", least)
                                              : fmt::format("between {} and {}", least, most),
                                 typed));
  });
}

void Arguments::count(const std::string& flags, const std::string& value,
                      std::optional<std::uint64_t>& target, std::uint64_t least, std::uint64_t most,
                      const std::string& help) {
  option(flags, value, help, [=, &target](const std::string& typed) {
    target = count_between(least, most, typed, flags);
  });
}

void Arguments::threads(int& target, int least) {
  constexpr std::uint64_t most = 65536;
  option("--threads", "N", "The most threads (default: every core)",
         [least, &target](const std::string& typed) {
           target = static_cast<int>(count_between(least, most, typed, "--threads"));
         });
}

void Arguments::choice(const std::string& flags, std::string& target,
                       const std::vector<std::string>& choices, const std::string& help) {
  option(flags, "NAME", help, [=, &target](const std::string& typed) {
    target = choices[index_of_name(choices, typed, long_name(flags))];
  });
  usage_->flags.back().choices = choices;
}

}  // namespace entcap::cli
