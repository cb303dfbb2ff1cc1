#include "capacity/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "capacity/method_table.hpp"
#include "capacity/sampling/schedule.hpp"
#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "entcap/names.hpp"
#include "entcap/team.hpp"
#include "network/setting_table.hpp"
#include "support/deadline.hpp"

namespace entcap {
namespace {

/// Seconds that someone at a terminal will wait.
constexpr double default_short_limit = 10;
static_assert(max_samples == Schedule::most_samples);

constexpr int most_threads = 65536;

std::string help_on_methods() {
  std::string help;
  for (const MethodInfo& info : methods()) {
    help += fmt::format("{}{}{}: {}", help.empty() ? "" : "\n", info.name,
                        info.method == CapacityOptions().method ? " (default)" : "", info.summary);
  }
  return help;
}

void add_choices(rows::Table& table) {
  using namespace rows;
  table.add(
      "method", "method", one_of(names_of<Method>()), in(&CapacityOptions::method),
      {{"capacity experiment", help_on_methods()},
       {"ceilings",
        "How the rate is found, as for capacity (default auto)",
        {"auto", "exact", "enumerate", "bounds", "sample"}},
       {"upgrades",
        "auto (default): exact if that can finish in time, else estimates",
        {"auto", "exact", "sample"}},
       {"plan", "How each value is judged (default auto)", {"auto", "exact", "bounds", "sample"}},
       {"region",
        "How each run finds its rates, as for capacity (default auto)",
        {"auto", "exact", "enumerate", "sample"}}});
  table.add("solver", "solver", one_of(names_of<SnapshotSolver>()),
            in(&CapacityOptions::solver, &RouteOptions::solver),
            {{"capacity experiment", "What solves a snapshot (default paths)"},
             {"route", "What finds the optimum (default paths)"}});
  table.add("policy", "policy", one_of(names_of<Policy>()),
            in(&CapacityOptions::policy, &RouteOptions::policy),
            {{"capacity route experiment",
              "The routing rule, shown as a share of the optimum (default optimal)"}});
}

void add_limits(rows::Table& table) {
  using namespace rows;
  table.add("time_limit", "time limit", amount("SECONDS", "s", endless),
            in(&CapacityOptions::time_limit, &RouteOptions::time_limit),
            {{"capacity experiment", "Default 10, or 600 for exact and enumerate; inf for none"},
             {"ceilings",
              "For the memory ceiling, which may take half, and the rate (by default 8 and 0.5)"},
             {"route", "For proving the optimum; inf for none (default 60)"},
             {"upgrades", "Default 60 for exact values, then 10 for estimates; inf for none"},
             {"plan", "For all runs together (default 60)"},
             {"region", "For all runs together; inf for none (default 30)"},
             {"collect", "For checking that one solution is optimal; inf for none (default 10)"}});
  table.add(
      "gap", "relative gap asked for", share("SHARE"), in(&CapacityOptions::gap),
      {{"capacity ceilings experiment", "Stop at this (upper - lower) / upper, such as 0.01 or 1%"},
       {"plan", "The narrowest that an estimate is made (default 0.01% for channels, else 0.2%)"},
       {"region",
        "Stop when the region reaches at most this share beyond the corners found, and end each "
        "estimate at this gap"}});
  table.add("samples", "samples", whole("N", 1, max_samples), in(&CapacityOptions::samples),
            {{"capacity ceilings upgrades region experiment", "Stop sampling after N samples"}});
  table.add("snapshots", "most likely snapshots solved", whole("K", 1),
            in(&CapacityOptions::snapshots),
            {{"capacity experiment", "For most-likely: the number of snapshots"}});
  table.add("seed", "seed", whole("N", 0), in(&CapacityOptions::seed),
            {{"capacity ceilings upgrades plan region export experiment",
              "The seed of the samples (default 1)"}});
  table.add("confidence", "confidence", without_ends(share("LEVEL")),
            in(&CapacityOptions::confidence),
            {{"capacity ceilings upgrades plan region collect experiment",
              "The confidence of an interval (default 0.95)"}});
  table.add(
      "risk", "risk of a miss", without_ends(share("R")), in(&CapacityOptions::risk),
      {{"capacity ceilings experiment",
        "For sample and auto: an interval that is proven to miss with this probability at "
        "most, such as 1e-9"},
       {"plan", "An answer that is proven to be wrong with this probability at most"},
       {"upgrades region", "Intervals that are each proven to miss with this probability at most"},
       {"collect",
        "For a sample: an interval that is proven to miss with this probability at most"}});
}

void add_resources(rows::Table& table) {
  using namespace rows;
  constexpr Setting::Traits local{.recorded = Setting::Recorded::never};
  table.add("threads", "threads", whole("N", 0, most_threads), in(&CapacityOptions::threads),
            {{"capacity ceilings upgrades plan region run export collect",
              "The most threads (default: every core)"}},
            local);
  table.add("memory_limit", "memory limit",
            {.type = Domain::Type::size, .symbol = "SIZE", .unit = "bytes"},
            in(&CapacityOptions::memory_limit),
            {{"capacity ceilings upgrades plan region experiment",
              "The memory for tables, such as 500M or 4G; a bare number counts megabytes"}},
            local);
  table.add(
      "checkpoint", "checkpoint", words("FILE"), in(&CapacityOptions::checkpoint),
      {{"capacity", "For exact, enumerate and sample: save the work here, and resume from it"},
       {"upgrades", "For sample: save the work here, and resume from it"}});
  table.add("checkpoint_interval", "checkpoint interval", amount("SECONDS", "s", endless),
            in(&CapacityOptions::checkpoint_interval),
            {{"capacity upgrades", "The time between two saves (default 2)"}}, local);
}

}  // namespace

// An experiment's journal lists the values in the order of the rows, so no row may pass another.
const std::vector<Setting>& run_settings() {
  static const std::vector<Setting> part = [] {
    rows::Table table{.section = "Options"};
    add_choices(table);
    table.section = "Limits and resources";
    add_limits(table);
    add_resources(table);
    return table.settings;
  }();
  return part;
}

void check_options(const CapacityOptions& options) {
  for (const Setting& setting : run_settings()) {
    // A caller may allow any number of threads.
    if (setting.name != "threads" || options.threads < 0) setting.check(setting.get(options));
  }
  if (options.checkpoint.empty() || info_of(options.method).resumable) return;
  std::vector<std::string_view> able;
  for (const MethodInfo& info : methods()) {
    if (info.resumable) able.push_back(info.name);
  }
  throw InputError(fmt::format("a checkpoint needs the method {} or {}, not {}",
                               fmt::join(able.begin(), able.end() - 1, ", "), able.back(),
                               name_of(options.method)));
}

std::vector<std::string> idle_options(const CapacityOptions& options) {
  const CapacityOptions usual;
  const MethodInfo& method = info_of(options.method);
  std::vector<std::string> warnings;
  const auto idle = [&](bool condition, std::string_view name, std::string_view where) {
    if (condition) warnings.push_back(fmt::format("{} has no effect {}", mention(name), where));
  };
  // Under a policy, the optimum beside it may be sampled whatever the method.
  const bool certain = !method.takes_samples;
  const bool draws_nothing = certain && options.policy == Policy::optimal;
  const std::string with_method = "with " + mention("method", method.name);
  idle(options.samples && certain, "samples", with_method);
  idle(options.risk && certain, "risk", with_method);
  idle(options.seed != usual.seed && draws_nothing, "seed", with_method);
  idle(options.confidence != usual.confidence && (draws_nothing || options.risk), "confidence",
       draws_nothing ? with_method : "with " + mention("risk"));
  idle(options.gap && method.must_be_exact && draws_nothing, "gap", with_method);

  idle(options.checkpoint_interval != usual.checkpoint_interval && options.checkpoint.empty(),
       "checkpoint_interval", "without " + mention("checkpoint"));
  if (options.snapshots && !method.takes_snapshots)
    warnings.push_back(mention("snapshots") + " has an effect only with " +
                       mention("method", "most-likely"));
  return warnings;
}

CapacityOptions with_defaults(CapacityOptions options) {
  const Traits plain{true, true, options.policy == Policy::optimal, true, true};
  return with_defaults(std::move(options), plain);
}

CapacityOptions with_defaults(CapacityOptions options, const Traits& traits) {
  const MethodEntry& entry = entry_for(options.method, traits);
  const MethodInfo& info = entry.info;
  options.method = info.method;
  const bool sampling = info.method == Method::sample;
  const bool counted = (sampling && options.samples) || (info.takes_snapshots && options.snapshots);
  const bool sampling_to_a_gap = sampling && !counted && options.gap;
  // Sampling with a time limit alone uses all of the time.
  if (!counted && !options.gap && !(sampling && options.time_limit))
    options.gap = entry.default_gap;
  if (options.time_limit) return options;

  const bool resumable = !options.checkpoint.empty() || (options.team && options.team->size() > 1);
  if (info.must_be_exact || sampling_to_a_gap) {
    options.time_limit = resumable ? Deadline::never : default_long_limit;
  } else {
    options.time_limit = counted ? Deadline::never : default_short_limit;
  }
  return options;
}

template <>
const std::vector<std::string>& names_of<Method>() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all;
    for (const MethodInfo& info : methods()) all.emplace_back(info.name);
    return all;
  }();
  return names;
}

std::string_view name_of(Stop stop) {
  constexpr std::string_view names[] = {"finished",  "gap",      "time-limit", "memory-limit",
                                        "too-large", "unproven", "interrupted"};
  return names[static_cast<int>(stop)];
}

}  // namespace entcap
