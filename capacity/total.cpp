#include "capacity/total.hpp"

#include <algorithm>

#include "capacity/bounds/quick.hpp"
#include "capacity/certain_total.hpp"
#include "capacity/method_table.hpp"
#include "capacity/result_codec.hpp"
#include "capacity/sampled_total.hpp"
#include "capacity/sampling/proven_interval.hpp"
#include "capacity/scaling.hpp"
#include "capacity/settings.hpp"
#include "solvers/router.hpp"

namespace entcap {
namespace {

/// Below this, doubles lose digits and then underflow.
constexpr double faintest = 1e-300;

bool must_be_exact(Method method) {
  return info_of(method).must_be_exact;
}

bool is_exact(const Finding& finding) {
  const bool complete = finding.bounds.exact() || must_be_exact(finding.method);
  return finding.stop == Stop::finished && complete && is_settled(finding.bounds) &&
         !finding.estimate;
}

Finding choose_method(Scheduler& scheduler, const Run& run) {
  CertainTotal certain(run);
  SampledTotal sampled(run.options);
  Finding estimated{.bounds = {0, run.ceiling}};
  Ways ways = certain.ways();
  ways.sample = [&](const Turn& turn) {
    // Bounds that have all but met need no more than a first estimate.
    const bool met = certain.has_nearly_met();
    const auto report = [&](const Progress& progress) {
      if (turn.report) turn.report(progress);
      if (met && sampled.has_estimate()) turn.deadline.cancel();
    };
    estimated = sampled.sample(run.in({turn.deadline, report}));
    return met && sampled.has_estimate() ? Stop::gap : estimated.stop;
  };
  ways.has_estimate = [&] { return sampled.has_estimate(); };
  estimated.stop = scheduler.choose(ways);
  estimated.method = estimated.estimate ? Method::sample : Method::bounds;
  return certain.with(estimated);
}

/// `insisting` is for an exact method whose limit the user did not choose.
Finding run_method(Scheduler& scheduler, const Run& run, bool insisting) {
  const Method method = run.options.method;
  Finding finding{method == Method::automatic ? Method::exact : method};
  if (run.problem.worthless()) return finding;
  if (method == Method::automatic) return choose_method(scheduler, run);
  const auto work = [&](const Turn& turn) {
    return (finding = entry_for(method, run.problem.traits).run(run.in(turn))).stop;
  };
  finding.stop =
      insisting ? scheduler.insist(work) : scheduler.reason(scheduler.give(Deadline::never, work));
  return finding;
}

/// Control variates improve the estimate of the total alone. So a rate is estimated as the total
/// times its demand's share of the same samples: a ratio estimate.
void split_total(const std::vector<Demand>& demands, CapacityResult& result) {
  if (demands.size() == 1) {
    result.rates = {
        scaled(Figure{result.capacity.value_or(0), result.interval}, 1 / demands.front().weight)};
    return;
  }
  result.rates.resize(demands.size());
  double total = 0;
  for (std::size_t k = 0; k < demands.size(); ++k)
    total += demands[k].weight * result.rates[k].value;
  if (!result.interval || total == 0) return;
  for (Figure& rate : result.rates) {
    rate.value *= result.capacity.value_or(0) / total;
    if (!rate.interval) continue;
    rate.interval->low = std::min(rate.interval->low, rate.value);
    rate.interval->high = std::max(rate.interval->high, rate.value);
  }
}

}  // namespace

void share_if_able(Method method, Team& team, const std::function<void(Team&)>& work) {
  Team alone;
  if (info_of(method).resumable) return work(team);
  if (team.leads()) work(alone);
}

CapacityResult from_leader(Team& team, const CapacityResult& result) {
  return team.size() == 1 ? result : decode_result(team.broadcast(encode_result(result)));
}

void add_parting_bounds(const Scheduler& scheduler, const Run& run, Finding& finding) {
  const Problem& problem = run.problem;
  const CapacityOptions& options = run.options;
  if (is_exact(finding) || entry_for(options.method, problem.traits).own_bounds_only) return;
  const bool had_no_bounds =
      must_be_exact(options.method) ||
      (options.method == Method::automatic && finding.stop == Stop::interrupted);
  Range other = scheduler.give_parting([&](const Turn& turn) {
    if (!had_no_bounds || entry_for(Method::bounds, problem.traits).info.method != Method::bounds)
      return quick_bounds(problem, turn.deadline);
    Team alone;
    const CapacityOptions bounding{.threads = options.threads,
                                   .memory_limit = options.memory_limit};
    return run_bounds({problem, bounding, alone, turn.deadline, run.ceiling}).bounds;
  });
  // A policy delivers no more than the optimum, but may deliver less.
  if (options.policy != Policy::optimal) other.lower = 0;
  finding.bounds = intersect(finding.bounds, other);
}

Range interval_within(const Range& interval, const Range& bounds) {
  const Range held{std::max(interval.lower, bounds.lower), std::min(interval.upper, bounds.upper)};
  return held.lower > held.upper ? bounds : held;
}

void finish_total(const Question& question, CapacityResult& result) {
  const std::vector<Demand>& demands = question.network.demands();
  result.capacity ? split_total(demands, result) : result.rates.clear();
  // With one demand, the fair rate is its rate over its weight, and the total is their product.
  if (question.objective == Objective::fair)
    scale_capacity(result, 1 / (demands.front().weight * demands.front().weight));
}

CapacityResult result_of(const Finding& finding, const Problem& problem,
                         const CapacityOptions& options, const Range& full) {
  CapacityResult result{finding.method, finding.stop, is_exact(finding)};
  if (result.exact) {
    result.capacity = finding.bounds.lower;
  } else if (must_be_exact(finding.method) && finding.stop == Stop::finished) {
    result.stop = Stop::unproven;
  }
  if (problem.connected && problem.factor > 0) {
    // CBC proves optima to its own tolerances only.
    const double allowance = rounding_allowance(problem.graph) +
                             (options.solver == SnapshotSolver::cbc ? cbc_allowance : 0);
    result.lower = std::max(0.0, finding.bounds.lower * (1 - allowance) - faintest);
    result.upper = finding.bounds.upper * (1 + allowance) + faintest;
  }
  if (const std::optional<Estimate>& estimate = finding.estimate) {
    const Range held = interval_within(estimate->interval, {result.lower, result.upper});
    result.capacity = std::clamp(estimate->mean, held.lower, held.upper);
    result.interval = reported_interval(held, options.confidence, options.risk);
    result.interval->allows_for_unseen = estimate->allows_for_unseen;
    result.samples = estimate->samples;
  }
  for (const double rate : finding.rates) result.rates.push_back({rate});
  for (std::size_t k = 0; finding.estimate && k < finding.estimate->rates.size(); ++k) {
    result.rates[k].interval =
        reported_interval(finding.estimate->rates[k], options.confidence, options.risk);
  }
  result.snapshots_solved = finding.snapshots_solved;

  if (is_settled(full)) result.full_snapshot_capacity = full.lower;
  scale_capacity(result, problem.factor);
  for (Figure& rate : result.rates) rate = scaled(rate, problem.factor);
  return result;
}

CapacityResult total_capacity(const Turn& turn, const Question& question,
                              const CapacityOptions& given, Team& team, CheckpointPart* part) {
  const CapacityOptions options = with_defaults(given, traits_of(question, given.policy));
  CapacityResult result;
  share_if_able(options.method, team, [&](Team& workers) {
    Scheduler scheduler(turn, options.time_limit.value_or(Deadline::never));
    const Problem problem(question, options);
    const Range full = solve_full_snapshot(problem, options, scheduler.deadline());
    Run run{problem, options, workers, turn.deadline, full.upper};
    if (info_of(options.method).resumable) run.part = part;
    Finding finding =
        run_method(scheduler, run, must_be_exact(options.method) && !given.time_limit);
    if (!workers.leads()) return;
    // A run that is a part of a larger one leaves that to its owner.
    if (part == nullptr) add_parting_bounds(scheduler, run, finding);
    result = result_of(finding, problem, options, full);
    if (!result.exact) result.seconds_for_exact = scheduler.seconds_for_exact();
    result.seconds = scheduler.deadline().elapsed();
  });
  return from_leader(team, result);
}

}  // namespace entcap
