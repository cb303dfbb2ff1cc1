#include "entcap/evaluate.hpp"

#include <fmt/format.h>

#include "capacity/certain_total.hpp"
#include "capacity/fair/fair.hpp"
#include "capacity/job_fields.hpp"
#include "capacity/method_table.hpp"
#include "capacity/odometer.hpp"
#include "capacity/scaling.hpp"
#include "capacity/total.hpp"
#include "entcap/beside_optimum.hpp"
#include "entcap/error.hpp"
#include "evaluation/evaluator.hpp"
#include "evaluation/pairing.hpp"
#include "network/aged_pairs.hpp"
#include "network/link_model.hpp"

namespace entcap {
namespace {

/// Seconds for the best routing of each of the worst snapshots, which only illustrates them.
constexpr double longest_for_a_routing = 1;
/// No router does more on a few cores, so `automatic` need not try.
constexpr double snapshots_in_a_second = 2e7;

void check_evaluation(const Question& question, const CapacityOptions& options) {
  question.validate();
  check_options(options);
  if (is_fair_among_several(question))
    throw InputError("a policy is evaluated by the demands' total, not by the objective fair");
  const MethodInfo& method = info_of(options.method);
  if (!method.must_be_exact && !method.takes_samples) {
    throw InputError(
        fmt::format("a policy is evaluated by the method auto, exact, enumerate or sample, not {}",
                    method.name));
  }
}

CapacityOptions options_for_optimum(CapacityOptions options, Aim aim) {
  options.policy = Policy::optimal;
  const bool counted =
      aim == Aim::verdict && options.method == Method::automatic && options.samples;
  if (counted && !options.time_limit) options.time_limit = Deadline::never;
  return with_defaults(options);
}

bool shows_snapshots(const PolicyFunction* function, const EvaluationOptions& options) {
  return function != nullptr || options.worst > 0;
}

/// A user would not recognise a snapshot whose ages are merged, and a policy's ties turn on the
/// slightest decay.
Problem::Form form_for(const Question& question, bool shown) {
  if (shown && has_ages(question.block)) return Problem::Form::by_age;
  return ages_matter(question) ? Problem::Form::as_asked : Problem::Form::simplest;
}

class Evaluator {
 public:
  Evaluator(const Question& question, const PolicyFunction* function,
            const EvaluationOptions& given, Aim aim, Team& team)
      : question_(question),
        aim_(aim),
        options_(options_for_optimum(given.capacity, aim)),
        scheduler_(options_, options_.time_limit.value_or(Deadline::never)),
        deadline_(scheduler_.deadline(), Deadline::never),
        in_one_slot_(shows_snapshots(function, given) ? in_one_slot(question) : Question()),
        problem_(question, form_for(question, shows_snapshots(function, given)), options_),
        full_(solve_full_snapshot(problem_, options_, deadline_)),
        run_{problem_, options_, team, deadline_, full_.upper},
        rival_{in_one_slot_,          function,
               given.capacity.policy, problem_.factor * question.block.slots,
               given.worst,           aim == Aim::capacity && !options_.samples},
        sampled_(options_, rival_, [this] { return gap(); }) {}

  PolicyEvaluation find() {
    // A policy that cannot take the question says so before any time is spent.
    if (rival_.function == nullptr) check_router(problem_.traits, options_.solver, rival_.built_in);
    if (problem_.worthless() || problem_.factor == 0) return report();
    const Ways::Way sample = [&](const Turn& turn) {
      return (found_ = sampled_.sample(run_.in(turn))).policy.stop;
    };
    const Ways::Way enumerate = [&](const Turn& turn) {
      return take_enumeration(enumerate_pairs(run_.in(turn), rival_));
    };
    if (options_.method == Method::automatic) {
      choose(enumerate, sample);
    } else {
      found_.policy.stop = found_.optimum.stop = scheduler_.reason(
          scheduler_.give(Deadline::never, options_.method == Method::sample ? sample : enumerate));
    }
    if (!run_.team.leads()) return {};
    add_parting_bounds(scheduler_, run_, found_.optimum);
    return report();
  }

 private:
  /// One that was stopped does not displace an estimate.
  Stop take_enumeration(const PairedFinding& found) {
    if (found.policy.stop == Stop::finished || !sampled_.has_estimate()) found_ = found;
    return found.policy.stop;
  }

  double gap() const {
    if (aim_ == Aim::verdict)
      return std::max(sampled_.optimum_interval().gap(), sampled_.share_interval().width());
    if (optimum_is_exact_)
      return (sampled_.drew_more() ? sampled_.policy_interval() : sampled_.share_interval()).gap();
    return std::max(sampled_.optimum_interval().gap(), sampled_.policy_interval().gap());
  }

  bool may_enumerate() const {
    const PairCounts* counts = problem_.listed_counts();
    if (counts == nullptr || (counts == &problem_.counts && !problem_.tabulated)) return false;
    const auto count = static_cast<double>(Odometer(*counts).count());
    const double most =
        aim_ == Aim::verdict && options_.samples
            ? static_cast<double>(*options_.samples)
            : snapshots_in_a_second * std::min(deadline_.left(), default_long_limit);
    return count > 0 && count <= most;
  }

  void choose(const Ways::Way& enumerate, const Ways::Way& sample) {
    CertainTotal certain(run_);
    Ways ways{.sample = sample,
              .has_estimate = [&] { return sampled_.has_estimate(); },
              .steady_pace = true};
    if (aim_ == Aim::capacity) {
      const Ways own = certain.ways();
      const double seconds = std::min(longest_for_optimum, share_for_optimum * deadline_.left());
      optimum_is_exact_ =
          scheduler_.choose({.exact = own.exact, .most_for_exact = seconds}) == Stop::finished;
      if (!optimum_is_exact_) ways.bounds = own.bounds;
      // The policy's interval matters more than the bounds of what it is compared with.
      ways.share_for_bounds /= 2;
    }
    CapacityOptions by_policy = options_;
    by_policy.policy = rival_.built_in;
    const Ways::Way enumerate_policy = [&](const Turn& turn) {
      return take_enumeration({run_enumerate({problem_, by_policy, run_.team, turn.deadline,
                                              run_.ceiling, turn.report}),
                               found_.optimum});
    };
    if (may_enumerate()) ways.exact = optimum_is_exact_ ? enumerate_policy : enumerate;

    found_.policy = found_.optimum = {Method::bounds, Stop::time_limit, {0, run_.ceiling}};
    const Stop stop = scheduler_.choose(ways);
    if (found_.policy.stop != Stop::finished && !found_.policy.estimate)
      found_.policy.method = found_.optimum.method = Method::bounds;
    if (stop == Stop::interrupted) found_.policy.stop = found_.optimum.stop = stop;
    if (optimum_is_exact_ || found_.optimum.method != Method::enumerate)
      found_.optimum = certain.with(found_.optimum);
  }

  /// A sampled policy's estimate is the share times the optimum. If that is exact, so is its part
  /// in the interval.
  void estimate_policy(const CapacityResult& optimum) {
    std::optional<Estimate>& estimate = found_.policy.estimate;
    if (!estimate || !found_.share || !optimum.capacity) return;
    if (sampled_.drew_more()) {
      // The policy's estimate is its own here, and the share is the ratio.
      const double best = *optimum.capacity / problem_.factor;
      Figure& share = *found_.share;
      share.value = best > 0 ? std::min(1.0, estimate->mean / best) : 0;
      if (!share.interval) return;
      if (optimum.exact) {
        share.interval->low = std::min(1.0, estimate->interval.lower / best);
        share.interval->high = std::min(1.0, estimate->interval.upper / best);
      }
      share.value = std::clamp(share.value, share.interval->low, share.interval->high);
      return;
    }
    const Figure scaled_share = scaled(*found_.share, *optimum.capacity / problem_.factor);
    const auto& [value, interval] = scaled_share;
    const Range range =
        optimum.exact && interval ? Range{interval->low, interval->high} : estimate->interval;
    estimate->mean = value;
    estimate->interval = {std::min(value, range.lower), std::max(value, range.upper)};
  }

  PolicyEvaluation report() {
    PolicyEvaluation evaluation{.optimum = result_of(found_.optimum, problem_, options_, full_)};
    auto& [policy, optimum, worst] = evaluation;
    estimate_policy(optimum);
    // A policy delivers no more than the optimum.
    if (!is_settled(found_.policy.bounds))
      found_.policy.bounds = intersect(found_.policy.bounds, {0, found_.optimum.bounds.upper});
    policy = result_of(found_.policy, problem_, options_, full_);
    const std::optional<double> ratio = share_of(policy.capacity, optimum.capacity);
    if (policy.exact && optimum.exact && ratio) found_.share = Figure{*ratio};
    for (const WorstSnapshots::Entry& entry : found_.worst.entries()) {
      worst.push_back(
          {entry.snapshot, routing_from_paths(in_one_slot_, entry.snapshot, entry.paths),
           routing_of(in_one_slot_, entry.snapshot,
                      {.time_limit = longest_for_a_routing, .interrupt = options_.interrupt})});
    }
    for (CapacityResult* result : {&policy, &optimum}) {
      finish_total(question_, *result);
      result->seconds = deadline_.elapsed();
    }
    if (aim_ == Aim::verdict || !policy.exact) policy.paired_share = found_.share;
    if (policy.paired_share) policy.paired_optimum = optimum.capacity;
    return evaluation;
  }

  const Question& question_;
  Aim aim_;
  CapacityOptions options_;
  Scheduler scheduler_;
  Deadline deadline_;
  Question in_one_slot_;
  Problem problem_;
  Range full_;
  Run run_;
  Rival rival_;
  SampledPairs sampled_;
  PairedFinding found_;
  bool optimum_is_exact_ = false;
};

}  // namespace

PolicyEvaluation evaluate_policy(const Question& question, const PolicyFunction* function,
                                 const EvaluationOptions& given, Aim aim) {
  if (function != nullptr) require_counts(question, "a policy of your own");
  EvaluationOptions options = given;
  if (lists_fidelities(question)) options.worst = 0;
  Team alone;
  Team& team = options.capacity.team != nullptr ? *options.capacity.team : alone;
  PolicyEvaluation evaluation;
  team.run_together([&] {
    check_evaluation(question, options.capacity);
    if (team.size() > 1) team.require_same(job_fields(question, options.capacity));
    share_if_able(options.capacity.method, team, [&](Team& workers) {
      evaluation = Evaluator(question, function, options, aim, workers).find();
    });
    evaluation.policy = from_leader(team, evaluation.policy);
    evaluation.optimum = from_leader(team, evaluation.optimum);
  });
  return evaluation;
}

PolicyEvaluation evaluate(const Question& question, const PolicyFunction& policy,
                          const EvaluationOptions& options) {
  if (!policy) throw InputError("the policy is an empty function");
  return evaluate_policy(question, &policy, options, Aim::verdict);
}

PolicyEvaluation evaluate_built_in(const Question& question, const EvaluationOptions& options) {
  return evaluate_policy(question, nullptr, options, Aim::verdict);
}

}  // namespace entcap
