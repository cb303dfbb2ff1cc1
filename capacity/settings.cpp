#include "capacity/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "capacity/method_table.hpp"
#include "capacity/sampling/schedule.hpp"
#include "entcap/error.hpp"
#include "entcap/mention.hpp"
#include "entcap/names.hpp"
#include "entcap/team.hpp"
#include "support/deadline.hpp"

namespace entcap {
namespace {

constexpr double default_short_limit = 10;
static_assert(max_samples == Schedule::most_samples);

void require(bool condition, const std::string& cause) {
  if (!condition) throw InputError(cause);
}

}  // namespace

void check_options(const CapacityOptions& options) {
  require(options.time_limit.value_or(0) >= 0, "the time limit must not be negative");
  const double gap = options.gap.value_or(0);
  require(gap >= 0 && gap <= 1, "the gap must lie between 0 and 1");
  require(options.confidence > 0 && options.confidence < 1,
          "the confidence must lie strictly between 0 and 1, such as 0.95");
  require(options.risk.value_or(0.5) > 0 && options.risk.value_or(0.5) < 1,
          "the risk must lie strictly between 0 and 1, such as 1e-9");
  require(options.samples.value_or(1) >= 1 && options.samples.value_or(1) <= max_samples,
          "the number of samples must lie between 1 and 2^62");
  require(options.snapshots.value_or(1) >= 1, "the number of snapshots must be at least 1");
  require(options.threads >= 0, "the number of threads must not be negative");
  require(options.checkpoint_interval >= 0, "the checkpoint interval must not be negative");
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
  const Needs plain{true, true, options.policy == Policy::optimal};
  return with_defaults(std::move(options), plain);
}

CapacityOptions with_defaults(CapacityOptions options, const Needs& traits) {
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
