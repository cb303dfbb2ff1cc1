#include "experiments/generator_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>

#include "network/generators.hpp"

namespace entcap::experiments {
namespace {

struct Kind {
  std::string_view title;
  bool whole = false;
};

/// Null for a setting that only generators have.
const Setting* overridden_key(std::string_view setting) {
  const std::vector<const Setting*> keys = defaulted_keys();
  const auto found = std::ranges::find(keys, setting, &Setting::key);
  return found == keys.end() ? nullptr : *found;
}

Kind kind_of(std::string_view setting) {
  static const std::map<std::string_view, Kind> kinds = {
      {"rows", {"rows", true}},
      {"cols", {"columns", true}},
      {"size", {"nodes on a side", true}},
      {"distance", {"distance between the users (hops)", true}},
      {"nodes", {"nodes", true}},
      {"links", {"links", true}},
      {"repeaters", {"repeaters", true}},
      {"seed", {"seed of the graph", true}},
      {"length_km", {"length of a link (km)"}},
      {"total_km", {"distance between the users (km)"}},
      {"size_km", {"side of the square (km)"}}};
  if (const Setting* key = overridden_key(setting))
    return {key->title, key->domain.type == Domain::Type::whole};
  const auto found = kinds.find(setting);
  return found != kinds.end() ? found->second : Kind{setting};
}

/// The generator checks the value's range, when the point's network is built.
Choice read_setting(std::string_view setting, const Value& value) {
  const Cell cell = setting == "direction"   ? Cell(value.text())
                    : kind_of(setting).whole ? Cell(value.whole(0, UINT64_MAX))
                                             : Cell(value.number(0));
  Value entry = value;
  entry.key = setting;
  return {{cell}, [entry](Settings& settings) {
            settings.generator.push_back(entry);
            // An override from a block of lower rank would hide the generator's setting.
            if (const Setting* key = overridden_key(entry.key)) key->set(settings.read, {});
          }};
}

}  // namespace

const std::vector<Parameter>& generator_parameters() {
  static std::deque<std::string> keys;
  static const std::vector<Parameter> parameters = [] {
    std::vector<Parameter> all;
    for (const char* generator : {"grid", "chain", "waxman"}) {
      for (const std::string_view setting : settings_of_generator(generator)) {
        all.push_back({keys.emplace_back(fmt::format("{}.{}", generator, setting)),
                       std::string(kind_of(setting).title), kind_of(setting).whole,
                       [setting](const Value& value) { return read_setting(setting, value); }});
      }
    }
    return all;
  }();
  return parameters;
}

void check_generator_key(const Value& entry, const Value& block, const Description& network) {
  const std::size_t dot = entry.key.find('.');
  if (dot == std::string::npos) return;
  const std::string generator = entry.key.substr(0, dot);
  if (generator != generator_of(network))
    entry.fail(fmt::format("{} needs a network that the generator {} makes", entry.key, generator));
  const std::string setting = entry.key.substr(dot + 1);
  if (setting == "total_km" && block.find("chain.length_km") != nullptr)
    entry.fail("chain.total_km and chain.length_km set the same thing: keep one");
  if (setting != "seed" && setting != "nodes" && block.find(setting) != nullptr)
    entry.fail(fmt::format("{} and {} set the same thing: keep one", entry.key, setting));
}

}  // namespace entcap::experiments
