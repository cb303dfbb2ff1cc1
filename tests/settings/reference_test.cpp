// docs/settings.md is made from the table. ENTCAP_WRITE_DOCS=1 makes this test write the page.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <map>
#include <regex>

#include "network/description.hpp"
#include "network/setting_table.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

constexpr const char* introduction = R"(# Settings

This page is [made from the table of settings](contributing.md#adding-a-setting); do not edit it.

A setting has one name. It is a key under an [experiment's](experiments.md#settings) `set` and `sweep`, and a keyword in
[Python](python.md). With `-` for `_` it is a flag: `time_limit` is `--time-limit`. "Taken by" lists the commands that have the
flag, and says `experiment` if experiments have the key. [commands.md](commands.md) has the flags that only choose an output.
Python and experiments take a list under `demands` in place of `demand`.
)";

std::string values_cell(const Domain& domain, const Setting::Use& use) {
  if (domain.type == Domain::Type::text) return fmt::format("`{}`", domain.symbol);
  if (domain.type == Domain::Type::size) return "`SIZE`: such as `500M`, `4G` or `65536B`";
  if (domain.type == Domain::Type::time) {
    return fmt::format("`{}`: {} ({}), a time in `s`, `ms`, `us` or `ns`, or `{}`", domain.symbol,
                       domain.text(), domain.unit, std::isinf(domain.most) ? "inf" : "auto");
  }
  if (domain.type == Domain::Type::name)
    return fmt::format("`{}`", fmt::join(use.names.empty() ? domain.names : use.names, "`, `"));
  const bool is_vast = domain.type == Domain::Type::whole && domain.most >= INT32_MAX;
  return fmt::format("`{}`: {}{}{}", domain.symbol,
                     is_vast ? fmt::format("a whole number from {}", domain.least) : domain.text(),
                     std::isinf(domain.most) ? ", or `inf`" : "",
                     domain.unit.empty() ? "" : fmt::format(" ({})", domain.unit));
}

std::string commands_cell(const Setting::Use& use) {
  return std::regex_replace(std::string(use.commands), std::regex(" "), ", ");
}

/// Most rows of a section have the same commands, which are then named once.
std::string section_text(std::string_view section) {
  std::vector<std::pair<const Setting*, const Setting::Use*>> rows;
  std::map<std::string, std::size_t> counts;
  for (const Setting& setting : settings()) {
    for (const Setting::Use& use : setting.uses) {
      if (setting.section != section || use.commands.empty()) continue;
      rows.emplace_back(&setting, &use);
      ++counts[commands_cell(use)];
    }
  }
  const auto usual = std::ranges::max_element(counts, {}, [](const auto& c) { return c.second; });
  const bool has_usual = usual->second > 1 && usual->second + 1 >= rows.size();
  std::string text = fmt::format("\n## {}\n\n", section);
  if (has_usual) text += fmt::format("Taken by {}.\n\n", usual->first);
  text += has_usual ? "| Setting | Values | Meaning |\n| --- | --- | --- |\n"
                    : "| Setting | Values | Meaning | Taken by |\n| --- | --- | --- | --- |\n";
  for (const auto& [setting, use] : rows) {
    const std::string commands = commands_cell(*use);
    std::string meaning = std::regex_replace(use->help, std::regex("\n"), "<br>");
    if (!has_usual) meaning += " | " + commands;
    if (has_usual && commands != usual->first) meaning += fmt::format(". Only {}.", commands);
    text += fmt::format("| `{}` | {} | {} |\n", setting->name, values_cell(setting->domain, *use),
                        meaning);
  }
  return text;
}

std::string file_keys_text() {
  std::string text = R"(
## Keys of a network file

These are the numbers of a [network file](network-file.md), and the [attributes](importing.md#attributes) of an imported one.
A generator takes the keys of `defaults`.

| Key | Under | Values | Meaning |
| --- | --- | --- | --- |
)";
  for (const Setting& setting : settings()) {
    std::vector<std::string> places;
    if (setting.is_in<NodeEntry>()) places.emplace_back("nodes");
    if (setting.is_in<LinkEntry>()) places.emplace_back("links");
    if (setting.is_in<DemandEntry>()) places.emplace_back("demands");
    if (setting.is_in<Fiber>()) places.emplace_back("fiber");
    if (std::ranges::count(defaulted_keys(), setting.name, &Setting::name) > 0)
      places.emplace_back("defaults");
    if (places.empty()) continue;
    const Setting::Use& use = setting.uses.front();
    const std::string values = values_cell(setting.domain, use);
    text +=
        fmt::format("| `{}` | `{}` | {} | {} |\n", setting.key(), fmt::join(places, "`, `"),
                    setting.domain.names.empty() ? values.substr(values.find(": ") + 2) : values,
                    use.commands.empty() ? use.help : fmt::format("As `{}` above", setting.name));
  }
  return text;
}

std::string reference_page() {
  std::string page = introduction;
  std::vector<std::string_view> sections;
  for (const Setting& setting : settings()) {
    if (std::ranges::count(sections, setting.section) > 0) continue;
    sections.push_back(setting.section);
    page += section_text(setting.section);
  }
  return page + file_keys_text();
}

TEST_CASE("docs/settings.md is what the table gives") {
  const std::string path = source_file("docs/settings.md");
  if (std::getenv("ENTCAP_WRITE_DOCS") != nullptr) std::ofstream(path) << reference_page();
  INFO("to renew the page: ENTCAP_WRITE_DOCS=1 build/tests/settings/test_settings");
  const bool is_current = read_file(path) == reference_page();
  CHECK(is_current);
}

}  // namespace
}  // namespace entcap::test
