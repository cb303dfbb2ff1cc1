#include "capacity/total.hpp"

#include <algorithm>

#include "capacity/bounds/quick.hpp"
#include "capacity/method_table.hpp"
#include "capacity/result_codec.hpp"
#include "capacity/sampling/proven_interval.hpp"
#include "capacity/scaling.hpp"
#include "capacity/settings.hpp"
#include "solvers/router.hpp"

namespace entcap {
namespace {

/// Seconds that may go, past the limit, to the bounds of a run that stopped before its end.
constexpr double parting_bounds = 0.2;
/// Below this, doubles lose digits and then underflow.
constexpr double faintest = 1e-300;
/// A run under the default limit gives up after this long, if its pace would need this many limits.
constexpr double patience = 30;
constexpr double hopeless_limits = 30;

bool must_be_exact(Method method) {
  return info_of(method).must_be_exact;
}

Finding run_method(const Run& run) {
  const MethodEntry& entry = entry_for(run.options.method, run.problem.traits);
  if (entry.info.resumable) return entry.run(run);
  if (!run.team.leads()) return {};
  Team alone;
  return entry.run({run.problem, run.options, alone, run.deadline, run.ceiling, run.report});
}

/// Tightens the bounds of a method that gives poor ones when it stops early, or none at all.
void add_other_bounds(Finding& finding, const Problem& problem, const CapacityOptions& options) {
  if (entry_for(options.method, problem.traits).own_bounds_only) return;
  Deadline deadline(parting_bounds);
  Range other;
  const bool interrupted_automatic =
      options.method == Method::automatic && finding.stop == Stop::interrupted;
  if ((must_be_exact(options.method) || interrupted_automatic) &&
      entry_for(Method::bounds, problem.traits).info.method == Method::bounds) {
    Team alone;
    const CapacityOptions bounding{.threads = options.threads,
                                   .memory_limit = options.memory_limit};
    other = run_bounds({problem, bounding, alone, deadline}).bounds;
  } else {
    other = quick_bounds(problem, deadline);
  }
  // A policy delivers no more than the optimum, but may deliver less.
  if (options.policy != Policy::optimal) other.lower = 0;
  finding.bounds = intersect(finding.bounds, other);
}

/// Control variates improve the estimate of the total alone. The rates share in that, and then add
/// up to it.
void match_rates_to_total(const std::vector<Demand>& demands, CapacityResult& result) {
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

Range interval_within(const Range& interval, const Range& bounds) {
  const Range held{std::max(interval.lower, bounds.lower), std::min(interval.upper, bounds.upper)};
  return held.lower > held.upper ? bounds : held;
}

void finish_total(const Question& question, CapacityResult& result) {
  const std::vector<Demand>& demands = question.network.demands();
  result.capacity ? match_rates_to_total(demands, result) : result.rates.clear();
  // With one demand, the fair rate is its rate over its weight, and the total is their product.
  if (question.objective == Objective::fair)
    scale_capacity(result, 1 / (demands.front().weight * demands.front().weight));
}

CapacityResult result_of(Finding finding, const Problem& problem, const CapacityOptions& options,
                         const Range& full) {
  CapacityResult result{finding.method, finding.stop};
  const bool complete = finding.bounds.exact() || must_be_exact(finding.method);
  result.exact =
      finding.stop == Stop::finished && complete && is_settled(finding.bounds) && !finding.estimate;
  if (result.exact) {
    result.capacity = finding.bounds.lower;
  } else {
    // A run that is a part of a larger one leaves that to its owner.
    if (problem.checkpoint_part == nullptr) add_other_bounds(finding, problem, options);
    if (must_be_exact(finding.method) && finding.stop == Stop::finished)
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
  result.seconds_for_exact = finding.seconds_for_exact;
  if (is_settled(full)) result.full_snapshot_capacity = full.lower;
  scale_capacity(result, problem.factor);
  for (Figure& rate : result.rates) rate = scaled(rate, problem.factor);
  return result;
}

CapacityResult total_capacity(const Question& question, const CapacityOptions& given, Team& team,
                              CheckpointPart* part) {
  const CapacityOptions options = with_defaults(given, traits_of(question, given.policy));
  Deadline deadline(options.time_limit.value_or(Deadline::never), options.interrupt);
  Problem problem(question, options);
  problem.checkpoint_part = part;
  const Range full = solve_full_snapshot(problem, options, deadline);

  bool gave_up = false;
  const auto report = [&](const Progress& progress) {
    if (options.progress) options.progress(progress);
    const double seconds = deadline.elapsed();
    gave_up = must_be_exact(options.method) && !given.time_limit && seconds > patience &&
              seconds > hopeless_limits * (seconds + deadline.left()) * progress.fraction;
    return !gave_up;
  };
  Finding finding{options.method == Method::automatic ? Method::exact : options.method};
  if (!problem.worthless()) {
    finding = run_method({problem, options, team, deadline, full.upper, report});
  }
  CapacityResult result;
  if (team.leads()) {
    if (finding.stop == Stop::time_limit && gave_up) finding.stop = Stop::too_large;
    if (finding.stop == Stop::time_limit && deadline.interrupted())
      finding.stop = Stop::interrupted;
    result = result_of(finding, problem, options, full);
    result.seconds = deadline.elapsed();
  }
  return team.size() == 1 ? result : decode_result(team.broadcast(encode_result(result)));
}

}  // namespace entcap
