#include "cli/given_settings.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "cli/command.hpp"
#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "entcap/names.hpp"
#include "entcap/quantities.hpp"
#include "entcap/snapshot_text.hpp"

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

SettingValue parse_value(const Setting& setting, const Domain& domain, const std::string& typed) {
  const std::string flag = mention(setting.name);
  if (domain.type == Domain::Type::text) return typed;
  if (domain.type == Domain::Type::size) return std::uint64_t{parse_size(typed, flag, warn)};
  if (domain.type == Domain::Type::name)
    return domain.names[index_of_name(domain.names, typed, flag)];
  if (domain.type == Domain::Type::whole) {
    const std::optional<std::uint64_t> count = parse_count(typed);
    if (count && *count >= domain.least && *count <= domain.most_whole()) return *count;
  } else if (const std::optional<double> number = parse_number(typed)) {
    if (domain.type == Domain::Type::fidelity) setting.check(*number);
    if (domain.holds(*number)) return *number;
  } else if (domain.type == Domain::Type::time) {
    Block block;
    setting.set(block, typed);
    return setting.get(block);
  }
  throw InputError(fmt::format("{} needs {}, but got '{}'", flag, domain.text(), typed));
}

}  // namespace

void GivenSettings::declare(Arguments& arguments, const std::string& command) {
  if (setting_named("source").use_by(command) != nullptr) {
    arguments.positional("NETWORK", network_,
                         "A YAML, GML, GraphML, JSON, SNDlib or CSV file, - for standard input, or "
                         "a generator: grid:5x5, chain:10, waxman:40");
  }
  for (const Setting& setting : settings()) {
    const Setting::Use* use = setting.use_by(command);
    if (use == nullptr) continue;
    Domain domain = setting.domain;
    if (!use->names.empty()) domain.names = use->names;
    const std::string symbol(domain.symbol);
    arguments.section(std::string(setting.section));
    if (setting.name == "demand") {
      arguments.pairs(mention(setting.name), symbol, use->help,
                      [this](const std::string& source, const std::string& target) {
                        read_.demands.push_back({source, target});
                      });
      continue;
    }
    const auto take = [this, &setting, domain](const std::string& typed) {
      values_[setting.name] = parse_value(setting, domain, typed);
    };
    arguments.option(mention(setting.name), symbol, use->help, take, domain.names);
  }
  arguments.section("Options");
}

Question GivenSettings::question(const NetworkSource& source) const {
  const Question rest = applied_to(Question{});
  return source.question(read_options(), rest.value, rest.block, rest.objective);
}

Snapshot GivenSettings::snapshot(Question& question) const {
  if (!has("snapshot")) return full_snapshot_of(question);
  return take_snapshot(question, setting_text(values_.at("snapshot")), "--snapshot");
}

CapacityOptions GivenSettings::capacity_options(ProgressBar& bar) const {
  CapacityOptions options = applied_to(CapacityOptions{.interrupt = catch_interrupts()});
  options.progress = [&bar](const Progress& progress) {
    bar.update(progress.fraction, grouped(progress.snapshots_solved) + " snapshots");
  };
  return options;
}

}  // namespace entcap::cli
