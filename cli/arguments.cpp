#include "cli/command.hpp"

#include <CLI/CLI.hpp>
#include <sstream>

namespace entcap::cli {
namespace {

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

void Arguments::require(const std::string& flag) {
  for (FlagUsage& declared : usage_->flags) declared.required |= declared.names.back() == flag;
  app_->get_option(flag)->required();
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
                       const std::function<void(const std::string&)>& take,
                       const std::vector<std::string>& choices) {
  app_->add_option_function<std::string>(
          flags, [take](const std::string& typed) { take(as_typed(typed)); })
      ->type_name(value);
  describe(flags, value, help);
  usage_->flags.back().choices = choices;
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

}  // namespace entcap::cli
