#include "entcap/beside_optimum.hpp"

#include <algorithm>

#include "capacity/checkpoint.hpp"
#include "capacity/fair/fair.hpp"
#include "entcap/evaluate.hpp"
#include "entcap/methods.hpp"
#include "entcap/team.hpp"
#include "evaluation/evaluator.hpp"
#include "exchange/verdict.hpp"
#include "support/deadline.hpp"
#include "support/range.hpp"

namespace entcap {
namespace {

/// Whether the policy may be sampled on the optimum's snapshots. A fair optimum is no mean over
/// snapshots, and a checkpoint of the policy alone goes on as it began.
bool runs_paired(const Question& question, const CapacityOptions& options) {
  if (!info_of(options.method).takes_samples || is_fair_among_several(question)) return false;
  if (options.checkpoint.empty()) return true;
  Team alone;
  Team& team = options.team != nullptr ? *options.team : alone;
  std::string stored;
  team.run_together([&] {
    stored = team.broadcast(team.leads() ? checkpoint_settings(options.checkpoint) : "");
  });
  return stored.empty() || stored.find(" beside=") != std::string::npos;
}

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
  best.time_limit = same_samples ? limit : std::min(longest_for_optimum, share_for_optimum * limit);
  CapacityResult optimum = capacity_of(question, best);
  if (options.time_limit || limit < default_long_limit) {
    options.time_limit = std::max(0.0, limit - optimum.seconds);
  }
  return optimum;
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
  if (!ratio || !policy.interval || policy.paired_optimum) return;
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

CapacityResult capacity_with_share(const Question& question, const CapacityOptions& options) {
  if (options.policy == Policy::optimal || !runs_paired(question, options))
    return capacity_of(question, options);
  return evaluate_policy(question, nullptr, {options, 0}, Aim::capacity).policy;
}

CapacityReport capacity_beside_optimum(const Question& question, const CapacityOptions& options) {
  CapacityReport report{.policy = options.policy};
  if (options.policy == Policy::optimal) {
    report.result = capacity_of(question, options);
  } else if (runs_paired(question, options)) {
    const PolicyEvaluation both = evaluate_policy(question, nullptr, {options, 0}, Aim::capacity);
    report.result = both.policy;
    report.optimum = both.optimum;
  } else {
    // A fault that only the policy's run would meet must not wait for the optimum.
    check_options(options);
    CapacityOptions own = options;
    const CapacityResult& optimum = report.optimum.emplace(optimum_before_policy(question, own));
    report.result = capacity_of(question, own);
    refine_share(report.result, optimum);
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
