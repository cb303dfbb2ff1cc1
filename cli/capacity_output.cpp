#include "cli/capacity_output.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "capacity/settings.hpp"
#include "cli/figures.hpp"
#include "entcap/quantities.hpp"

namespace entcap::cli {
namespace {

using Json = nlohmann::ordered_json;

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json(nullptr);
}

Json json_of(const CapacityResult& result) {
  Json interval = nullptr;
  if (const auto& given = result.interval) {
    interval = {{"low", given->low},
                {"high", given->high},
                {"confidence", given->confidence},
                {"allows_for_unseen", given->allows_for_unseen}};
  }
  return {{"method", name_of(result.method)},
          {"exact", result.exact},
          {"capacity", or_null(result.capacity)},
          {"lower", result.lower},
          {"upper", result.upper},
          {"interval", interval},
          {"full_snapshot_capacity", or_null(result.full_snapshot_capacity)},
          {"snapshots_solved", result.snapshots_solved},
          {"samples", result.samples},
          {"stop", name_of(result.stop)},
          {"seconds", result.seconds}};
}

std::optional<double> share_of(const CapacityResult& result, const CapacityResult& optimum) {
  if (!result.capacity || optimum.capacity.value_or(0) <= 0) return std::nullopt;
  // No policy beats the optimum; a larger ratio is the noise of two estimates.
  return std::min(1.0, *result.capacity / optimum.capacity.value_or(1));
}

std::string line(std::string_view label, const std::string& text) {
  return fmt::format("{:<15}{}\n", label, text);
}

/// The value to as many digits as it is known, and in what sense.
std::string headline(const CapacityResult& result) {
  constexpr std::string_view unit = "ebits per time slot";
  if (!result.capacity) {
    return fmt::format("from {} {} (certain bounds)", range_text(result.lower, result.upper), unit);
  }
  if (result.upper > 0 && result.upper < 1e-290) {
    return fmt::format("less than 1e-290 {} (above 0, but too small to compute)", unit);
  }
  if (!result.interval) return fmt::format("{:.12g} {} (exact)", *result.capacity, unit);
  return fmt::format("about {:.{}g} {} (an estimate)", *result.capacity,
                     digits_for(result.interval->low, result.interval->high), unit);
}

}  // namespace

std::string capacity_json(const CapacityResult& result, const std::optional<Yardstick>& yardstick,
                          const Team* team) {
  Json json = json_of(result);
  if (yardstick) {
    json["policy"] = name_of(yardstick->policy);
    json["share_of_optimum"] = or_null(share_of(result, yardstick->optimum));
    json["optimum"] = json_of(yardstick->optimum);
  }
  if (team != nullptr && team->size() > 1) {
    json["ranks"] = team->size();
    json["work_seconds"] = team->work_seconds();
  }
  return json.dump() + "\n";
}

std::string capacity_text(const CapacityResult& result, const std::optional<Yardstick>& yardstick) {
  std::string text = line("Capacity", headline(result));
  if (const auto& interval = result.interval) {
    text += line(fmt::format("{:g}% interval", 100 * interval->confidence),
                 fmt::format("{}, from {} samples", range_text(interval->low, interval->high),
                             grouped(result.samples)));
    if (!interval->allows_for_unseen) {
      text += line("Caution", "the interval may miss rare, valuable outcomes that no sample met");
    }
    text += line("Bounds", range_text(result.lower, result.upper) + " (these hold with certainty)");
  } else if (!result.exact && result.upper > 0) {
    text += line("Gap", fmt::format("{:.3g}% of the upper bound",
                                    100 * (result.upper - result.lower) / result.upper));
  }
  if (yardstick) {
    const std::optional<double> share = share_of(result, yardstick->optimum);
    const bool exact = result.exact && yardstick->optimum.exact;
    text +=
        line("Policy", std::string(name_of(yardstick->policy)) +
                           (share ? fmt::format(": {}{:.{}f}% of the optimum",
                                                exact ? "" : "about ", 100 * *share, exact ? 2 : 1)
                                  : ""));
    text += line("Optimum", headline(yardstick->optimum));
  }
  if (result.full_snapshot_capacity) {
    text += line("Every link up", fmt::format("{:.12g}", *result.full_snapshot_capacity));
  }
  return text +
         line("Method", fmt::format("{}: {} snapshots solved in {:.3g} s", name_of(result.method),
                                    grouped(result.snapshots_solved), result.seconds));
}

std::string capacity_advice(const CapacityResult& result, Method asked) {
  if (result.exact) return "";
  if (result.stop == Stop::interrupted) return "Interrupted: this is the best result so far.";
  if (result.stop == Stop::memory_limit) {
    return "The memory limit came first. Raise --memory-limit, or use --method bounds.";
  }
  if (asked == Method::automatic) {
    return "An exact value was out of reach within the time limit. A longer --time-limit narrows "
           "the result;\n--method exact spends all the time on an exact value.";
  }
  if (info_of(asked).must_be_exact) {
    const std::string way_out = "--method auto gives bounds and an estimate.";
    if (result.stop == Stop::time_limit) {
      return "The time limit came before the exact value. Raise --time-limit (inf for none). With\n"
             "--checkpoint FILE, the same command goes on where it stopped.\n" +
             way_out;
    }
    if (result.stop == Stop::unproven) {
      return "Some snapshot could not be proven optimal, so the value is not exact.\n" + way_out;
    }
    return "The network is too large for this method in a reasonable time.\n" + way_out;
  }
  if (result.stop == Stop::too_large) {
    return "The network is too large for tighter bounds. --method sample gives an estimate.";
  }
  if (result.stop == Stop::time_limit) return "For a narrower result, raise --time-limit.";
  if (result.stop == Stop::gap) return "For a narrower result, lower --gap.";
  return fmt::format("For a narrower result, raise {}.",
                     asked == Method::sample ? "--samples" : "--snapshots");
}

}  // namespace entcap::cli
