#include "network/times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "network/formats/text.hpp"
#include "network/setting_table.hpp"

namespace entcap {
namespace {

/// In glass, with a refractive index of 1.5.
constexpr double light_km_per_second = 200'000;

using TimeWarning = std::function<void(const std::string&)>;

/// Turns the 10.000000000000002 of a division back into the 10 that was meant.
double without_rounding_error(double value) {
  return std::strtod(fmt::format("{:.15g}", value).c_str(), nullptr);
}

double typed_seconds(std::string_view name, const std::string& text, std::string_view others) {
  const std::optional<double> seconds = seconds_in(text);
  if (seconds > 0) return seconds.value_or(0);
  throw InputError(
      fmt::format("{} needs {}, or a time above 0 in s, ms, us or ns such as 20ms, but got {}",
                  mention(name), others, in_quotes(text)));
}

double time_of_light(const Network& network, const TimeWarning& warn) {
  double longest = 0;
  std::size_t unknown = 0;
  for (const Link& link : network.links()) {
    longest = std::max(longest, link.length_km.value_or(0));
    if (!link.length_km) ++unknown;
  }
  if (longest == 0) {
    throw InputError(
        fmt::format("{} is the time of light over the longest link, but no link has a length above "
                    "0. Give the slot time in seconds",
                    mention("slot_time", "auto")));
  }
  if (unknown > 0 && warn) {
    warn(fmt::format("{} leaves out {} with no length, and takes {:g} km for the longest",
                     mention("slot_time", "auto"), count_of(unknown, "link"), longest));
  }
  return longest / light_km_per_second;
}

void warn_of_short_slot(double slot_time, const Network& network, const TimeWarning& warn) {
  const auto stated_length = [](const Link& link) {
    return link.has_default_length ? 0 : link.length_km.value_or(0);
  };
  const auto longest = std::ranges::max_element(network.links(), {}, stated_length);
  if (longest == network.links().end()) return;
  const double needed = stated_length(*longest) / light_km_per_second;
  if (without_rounding_error(needed) <= without_rounding_error(slot_time)) return;
  warn(
      fmt::format("{} is {:g} s, but light needs {:g} s for the {:g} km between {} and {}, so a "
                  "slot ends before that link is heralded. {} takes that time",
                  mention("slot_time"), slot_time, needed, stated_length(*longest),
                  in_quotes(network.nodes()[longest->from].id),
                  in_quotes(network.nodes()[longest->to].id), mention("slot_time", "auto")));
}

}  // namespace

std::optional<double> seconds_in(std::string_view text) {
  constexpr std::pair<std::string_view, double> units[] = {
      {"ms", 1e3}, {"us", 1e6}, {"\u00b5s", 1e6}, {"\u03bcs", 1e6}, {"ns", 1e9}, {"s", 1}};
  text = trimmed(text);
  for (const auto& [unit, per_second] : units) {
    if (!text.ends_with(unit)) continue;
    const std::string_view digits = trimmed(text.substr(0, text.size() - unit.size()));
    const std::optional<double> number = parse_real(digits);
    if (!number || digits.ends_with('%')) break;
    return without_rounding_error(*number / per_second);
  }
  return std::nullopt;
}

Setting::Member wait_member(std::string_view name, std::optional<double> Block::*slots,
                            std::optional<double> Block::*seconds) {
  const auto get = [=](const void* owner) {
    const Block& block = *static_cast<const Block*>(owner);
    const std::optional<double>& time = block.*seconds;
    return time ? SettingValue(fmt::format("{}s", *time)) : rows::load(block.*slots);
  };
  const auto set = [=](void* owner, const SettingValue& value) {
    Block& block = *static_cast<Block*>(owner);
    const auto* text = std::get_if<std::string>(&value);
    block.*seconds = text != nullptr
                         ? std::optional(typed_seconds(name, *text, "a number of slots above 0"))
                         : std::nullopt;
    block.*slots = setting_number(value);
  };
  return {typeid(Block), get, set};
}

Setting::Member slot_time_member() {
  const auto get = [](const void* owner) {
    const Block& block = *static_cast<const Block*>(owner);
    return block.has_auto_slot_time ? SettingValue("auto") : rows::load(block.slot_time);
  };
  const auto set = [](void* owner, const SettingValue& value) {
    Block& block = *static_cast<Block*>(owner);
    const auto* text = std::get_if<std::string>(&value);
    block.has_auto_slot_time = text != nullptr && *text == "auto";
    block.slot_time = text == nullptr || block.has_auto_slot_time
                          ? setting_number(value)
                          : typed_seconds("slot_time", *text, "auto, a number of seconds above 0");
  };
  return {typeid(Block), get, set};
}

Block resolve_times(Block block, const Network& network, const TimeWarning& warn) {
  check_keys_of(block);
  if (std::exchange(block.has_auto_slot_time, false)) {
    block.slot_time = time_of_light(network, warn);
  } else if (block.slot_time && warn) {
    warn_of_short_slot(*block.slot_time, network, warn);
  }
  const auto resolve = [&](const char* name, std::optional<double>& slots,
                           std::optional<double>& seconds) {
    if (!seconds) {
      if (!warn || !slots || *slots >= 1 || block.slots == 1) return;
      return warn(fmt::format(
          "{0} counts slots, so {1:g} is over before the next slot. For seconds, write {1:g}s{2}",
          mention(name), *slots, block.slot_time ? "" : " and give " + mention("slot_time")));
    }
    if (!block.slot_time) {
      throw InputError(fmt::format("{} is {:g} s, so it needs the length of a slot: give {}, or {}",
                                   mention(name), *seconds, mention("slot_time", "SECONDS"),
                                   mention("slot_time", "auto")));
    }
    slots = without_rounding_error(*seconds / *block.slot_time);
    seconds.reset();
  };
  resolve("lifetime", block.lifetime, block.lifetime_seconds);
  resolve("coherence", block.coherence, block.coherence_seconds);
  return block;
}

}  // namespace entcap
