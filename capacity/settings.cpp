#include "capacity/settings.hpp"

#include <fmt/core.h>

#include "capacity/sampling/schedule.hpp"
#include "entcap/error.hpp"
#include "entcap/team.hpp"
#include "support/deadline.hpp"

namespace entcap {
namespace {

constexpr double default_short_limit = 10;
constexpr double default_bounds_gap = 0.01;
constexpr double default_sample_gap = 0.001;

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
  require(options.samples.value_or(1) >= 1 && options.samples.value_or(1) <= Schedule::most_samples,
          "the number of samples must lie between 1 and 2^62");
  require(options.snapshots.value_or(1) >= 1, "the number of snapshots must be at least 1");
  require(options.threads >= 0, "the number of threads must not be negative");
  require(options.checkpoint_interval >= 0, "the checkpoint interval must not be negative");
  const Method method = options.method;
  require(options.checkpoint.empty() || method == Method::exact || method == Method::enumerate ||
              method == Method::sample,
          fmt::format("a checkpoint needs the method exact, enumerate or sample, not {}",
                      name_of(method)));
}

CapacityOptions with_defaults(CapacityOptions options) {
  Method& method = options.method;
  // Policies are not monotone in the snapshot, so boxes do not apply to them.
  if (options.policy != Policy::optimal && method == Method::exact) method = Method::enumerate;
  if (options.policy != Policy::optimal && method == Method::bounds) method = Method::most_likely;

  const bool counted = (method == Method::sample && options.samples) ||
                       (method == Method::most_likely && options.snapshots);
  const bool open_ended = !counted && !options.gap;
  if (method == Method::bounds || (method == Method::most_likely && !counted)) {
    options.gap = options.gap.value_or(default_bounds_gap);
  }
  if (method == Method::sample && open_ended && !options.time_limit) {
    options.gap = default_sample_gap;
  }
  if (options.time_limit) return options;

  const bool resumable = !options.checkpoint.empty() || (options.team && options.team->size() > 1);
  if (must_be_exact(method) || (method == Method::sample && !counted && !open_ended)) {
    options.time_limit = resumable ? Deadline::never : default_long_limit;
  } else {
    options.time_limit = counted ? Deadline::never : default_short_limit;
  }
  return options;
}

std::vector<std::string> method_names() {
  std::vector<std::string> names;
  for (int i = 0; i <= static_cast<int>(Method::sample); ++i) {
    names.emplace_back(name_of(static_cast<Method>(i)));
  }
  return names;
}

std::string_view name_of(Method method) {
  constexpr std::string_view names[] = {"auto",   "exact",       "enumerate",
                                        "bounds", "most-likely", "sample"};
  return names[static_cast<int>(method)];
}

std::string_view name_of(Stop stop) {
  constexpr std::string_view names[] = {"finished",  "gap",      "time-limit", "memory-limit",
                                        "too-large", "unproven", "interrupted"};
  return names[static_cast<int>(stop)];
}

}  // namespace entcap
