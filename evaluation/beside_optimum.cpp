#include "entcap/beside_optimum.hpp"

#include <algorithm>

#include "entcap/evaluate.hpp"
#include "entcap/methods.hpp"
#include "entcap/team.hpp"
#include "exchange/verdict.hpp"
#include "support/deadline.hpp"
#include "support/range.hpp"

namespace entcap {
namespace {

/// The share of the time limit that a policy's run leaves for the optimum beside it.
constexpr double optimum_share_of_time = 0.3;
constexpr double longest_for_optimum = 10;

/// Computes the optimum, and takes its time out of the policy's `options`.
CapacityResult optimum_before_policy(const Question& question, CapacityOptions& options) {
  const CapacityOptions filled = with_defaults(options);
  const double limit = filled.time_limit.value_or(Deadline::never);
  options.gap = filled.gap;
  CapacityOptions best = options;
  best.method = options.method == Method::sample ? Method::sample : Method::automatic;

  best.policy = Policy::optimal;
  best.checkpoint.clear();
  const bool same_samples = options.method == Method::sample && options.samples &&
                            limit == Deadline::never && options.checkpoint.empty();
  best.time_limit =
      same_samples ? limit : std::min(longest_for_optimum, optimum_share_of_time * limit);
  CapacityResult optimum = capacity_of(question, best);
  if (options.time_limit || limit < default_long_limit) {
    options.time_limit = std::max(0.0, limit - optimum.seconds);
  }
  return optimum;
}

/// Two separate estimates can put a policy above the optimum. The paired share is far more precise
/// than their ratio if the policy is near the optimum, so one of them then moves, within its
/// interval, to agree with it.
void match_to_share(CapacityResult& policy, CapacityResult& optimum) {
  if (!policy.paired_share || !policy.capacity || !optimum.capacity) return;
  const double share = policy.paired_share->value;
  const auto move = [](CapacityResult& result, double value) {
    if (!result.interval) return;
    value = std::clamp(value, result.interval->low, result.interval->high);
    const double old = result.capacity.value_or(0);
    for (Figure& rate : result.rates) {
      if (old > 0) rate.value *= value / old;
      if (rate.interval)
        rate.value = std::clamp(rate.value, rate.interval->low, rate.interval->high);
    }
    result.capacity = value;
  };
  if (optimum.interval && share > 0.5) move(optimum, *policy.capacity / share);
  if (optimum.exact && share > 0.5) move(policy, share * *optimum.capacity);
}

Routing best_routing(const Question& question, const Snapshot& snapshot, RouteOptions options) {
  options.policy = Policy::optimal;
  return routing_of(question, snapshot, options);
}

RoutingReport report_on(const Routing& chosen, Policy policy, const Routing& best) {
  RoutingReport report{.routing = chosen, .policy = policy};
  report.routing.upper = checked_range(chosen.capacity, best.upper).upper;
  report.routing.optimal = proves_optimal(best, chosen.capacity);
  if (report.routing.optimal) report.optimum = chosen.capacity;
  if (best.optimal) report.optimum = best.capacity;
  return report;
}

}  // namespace

std::optional<double> share_of(std::optional<double> value, std::optional<double> optimum) {
  if (!value || !optimum || *optimum <= 0) return std::nullopt;
  return std::min(1.0, *value / *optimum);
}

void refine_share(CapacityResult& policy, const CapacityResult& optimum) {
  const std::optional<double> ratio = share_of(policy.capacity, optimum.capacity);
  if (!ratio || !policy.interval) return;
  const Interval best = optimum.interval.value_or(Interval{optimum.lower, optimum.upper});
  // Taking the far ends of both errs on the wide side.
  Interval interval = *policy.interval;
  interval.low = std::min(*ratio, interval.low / best.high);
  interval.high = interval.high < best.low ? interval.high / best.low : 1;
  interval.allows_for_unseen &= best.allows_for_unseen;
  const std::optional<Interval> paired = policy.paired_share.value_or(Figure()).interval;
  if (paired && paired->high - paired->low <= interval.high - interval.low) return;
  // A choice between proven intervals would add up their risks.
  if (interval.proven) {
    if (paired) policy.paired_share = Figure{std::clamp(*ratio, paired->low, paired->high), paired};
    return;
  }
  policy.paired_share = Figure{*ratio, interval};
}

std::optional<double> CapacityReport::share_of_optimum() const {
  if (result.paired_share) return result.paired_share->value;
  if (optimum) return share_of(result.capacity, optimum->capacity);
  return policy == Policy::optimal ? share_of(result.capacity, result.capacity) : std::nullopt;
}

std::optional<double> RoutingReport::share_of_optimum() const {
  return share_of(routing.capacity, optimum);
}

CapacityReport capacity_beside_optimum(const Question& question, const CapacityOptions& options) {
  CapacityReport report{.policy = options.policy};
  CapacityOptions own = options;
  if (options.policy != Policy::optimal) {
    // A fault that only the policy's run would meet must not wait for the optimum.
    check_options(options);
    report.optimum = optimum_before_policy(question, own);
  }
  report.result = capacity_with_share(question, own);
  if (report.optimum) {
    refine_share(report.result, *report.optimum);
    match_to_share(report.result, *report.optimum);
  }
  if (options.team != nullptr) {
    report.ranks = options.team->size();
    report.work_seconds = options.team->work_seconds();
  }
  return report;
}

RoutingReport routing_beside_optimum(const Question& question, const Snapshot& snapshot,
                                     const RouteOptions& options) {
  RouteOptions limited = options;
  if (options.policy != Policy::optimal && !options.time_limit)
    limited.time_limit = longest_for_optimum;
  const Routing best = best_routing(question, snapshot, limited);
  if (options.policy == Policy::optimal) {
    return {best, Policy::optimal, best.optimal ? std::optional(best.capacity) : std::nullopt};
  }
  // A policy takes no time to speak of, and the optimum has had its turn.
  return report_on(routing_of(question, snapshot, {.policy = options.policy, .time_limit = 0}),
                   options.policy, best);
}

RoutingReport compare_with_optimum(const Question& question, const Snapshot& snapshot,
                                   const Routing& routing, const RouteOptions& options) {
  check_routing_of(question, snapshot, routing);
  return report_on(routing, Policy::optimal, best_routing(question, snapshot, options));
}

}  // namespace entcap
