#include "entcap/evaluate.hpp"

#include <fmt/format.h>

#include "capacity/fair/fair.hpp"
#include "capacity/odometer.hpp"
#include "capacity/result_codec.hpp"
#include "capacity/sampling/sample.hpp"
#include "capacity/total.hpp"
#include "entcap/error.hpp"
#include "entcap/methods.hpp"
#include "evaluation/pairing.hpp"

namespace entcap {
namespace {

/// Shares of the time limit.
constexpr double first_look = 0.04;
constexpr double most_for_enumeration = 0.7;
constexpr double for_share = 0.2;
/// Seconds.
constexpr double longest_for_share = 10;
constexpr double longest_for_a_routing = 1;
/// `automatic` tries no more snapshots than this in a second of its limit.
constexpr double snapshots_in_a_second = 2e7;

CapacityOptions options_for_optimum(const Question& question, CapacityOptions options) {
  question.validate();
  check_options(options);
  if (is_fair_among_several(question))
    throw InputError("a policy is evaluated by the demands' total, not by the objective fair");
  if (!options.checkpoint.empty() || (options.team != nullptr && options.team->size() > 1))
    throw InputError("a policy is evaluated on one process, and with no checkpoint");
  const MethodInfo& method = info_of(options.method);
  if (!method.must_be_exact && !method.takes_samples) {
    throw InputError(
        fmt::format("a policy is evaluated by the method auto, exact, enumerate or sample, not {}",
                    method.name));
  }
  options.policy = Policy::optimal;
  if (options.method != Method::automatic) return with_defaults(options);
  if (options.samples && !options.time_limit) options.time_limit = Deadline::never;
  if (!options.samples && !options.gap) options.gap = ample_gap;
  return with_defaults(options);
}

class Evaluator {
 public:
  Evaluator(const Question& question, const PolicyFunction* function,
            const EvaluationOptions& given)
      : question_(question),
        options_(options_for_optimum(question, given.capacity)),
        in_one_slot_(in_one_slot(question)),
        deadline_(options_.time_limit.value_or(Deadline::never), options_.interrupt),
        // The simplest form merges the ages of a link, which a user would not recognise.
        problem_(question,
                 ages_of(question) > 1 && (function != nullptr || given.worst > 0)
                     ? Problem::Form::as_asked
                     : Problem::Form::simplest,
                 options_),
        full_(solve_full_snapshot(problem_, options_, deadline_)),
        function_(function),
        built_in_(given.capacity.policy),
        worst_(given.worst) {}

  PairedFinding find() {
    if (problem_.worthless() || problem_.factor == 0) return {};
    if (info_of(options_.method).must_be_exact) return run(enumerate_pairs, deadline_);
    if (options_.method == Method::automatic) {
      if (std::optional<PairedFinding> exact = try_enumeration()) return *exact;
    }
    return run(sample_pairs, deadline_);
  }

  PolicyEvaluation report(PairedFinding found) const {
    if (found.optimum.stop == Stop::time_limit && deadline_.interrupted())
      found.optimum.stop = found.policy.stop = Stop::interrupted;
    PolicyEvaluation evaluation;
    CapacityOptions options = options_;
    options.method = found.optimum.method;
    evaluation.optimum = result_of(found.optimum, problem_, options, full_);
    // Any policy but the optimal one keeps the optimum's lower bounds out of the result.
    options.policy = Policy::greedy;
    evaluation.policy = result_of(found.policy, problem_, options, full_);
    evaluation.policy.paired_share = found.share;
    for (const WorstSnapshots::Entry& entry : found.worst.entries()) {
      evaluation.worst.push_back(
          {entry.snapshot, routing_from_paths(in_one_slot_, entry.snapshot, entry.paths),
           routing_of(in_one_slot_, entry.snapshot,
                      {.time_limit = longest_for_a_routing, .interrupt = options_.interrupt})});
    }
    for (CapacityResult* result : {&evaluation.policy, &evaluation.optimum}) {
      finish_total(question_, *result);
      result->seconds = deadline_.elapsed();
    }
    return evaluation;
  }

 private:
  PairedFinding run(PairedFinding (*method)(const PairedRun&), Deadline& deadline,
                    const std::function<bool(const Progress&)>& go_on = {}) {
    const auto tell = [&](const Progress& progress) {
      if (options_.progress) options_.progress(progress);
      return !go_on || go_on(progress);
    };
    const Run whole{problem_, options_, alone_, deadline, full_.upper, tell};
    return method({whole, in_one_slot_, function_, built_in_,
                   problem_.factor * question_.block.slots, worst_});
  }

  std::optional<PairedFinding> try_enumeration() {
    const double limit = options_.time_limit.value_or(Deadline::never);
    const auto count = static_cast<double>(Odometer(problem_.counts).count());
    const double most = options_.samples
                            ? static_cast<double>(*options_.samples)
                            : snapshots_in_a_second * std::min(limit, default_long_limit);
    if (!problem_.tabulated || count == 0 || count > most) return std::nullopt;
    Deadline attempt(deadline_, most_for_enumeration * limit);
    PairedFinding found = run(enumerate_pairs, attempt, [&](const Progress& progress) {
      return attempt.elapsed() <=
             limit * std::max(first_look, most_for_enumeration * progress.fraction);
    });
    if (found.optimum.stop != Stop::finished) return std::nullopt;
    return found;
  }

  const Question& question_;
  CapacityOptions options_;
  Question in_one_slot_;
  Deadline deadline_;
  Problem problem_;
  Range full_;
  const PolicyFunction* function_;
  Policy built_in_;
  std::size_t worst_;
  Team alone_;
};

/// The options of the paired run that goes with a policy's run under `options`.
CapacityOptions options_for_share(CapacityOptions options) {
  const CapacityOptions filled = with_defaults(options);
  const double limit = filled.time_limit.value_or(Deadline::never);
  const bool counted = options.samples && limit == Deadline::never && options.checkpoint.empty();
  options.method = Method::sample;
  options.solver = SnapshotSolver::paths;
  options.time_limit = counted ? limit : std::min(longest_for_share, for_share * limit);
  options.gap = options.samples ? options.gap : filled.gap.value_or(ample_gap);
  options.checkpoint.clear();
  options.team = nullptr;
  options.progress = nullptr;
  return options;
}

}  // namespace

PolicyEvaluation evaluate(const Question& question, const PolicyFunction& policy,
                          const EvaluationOptions& options) {
  if (!policy) throw InputError("the policy is an empty function");
  Evaluator evaluator(question, &policy, options);
  return evaluator.report(evaluator.find());
}

PolicyEvaluation evaluate_built_in(const Question& question, const EvaluationOptions& options) {
  Evaluator evaluator(question, nullptr, options);
  return evaluator.report(evaluator.find());
}

CapacityResult capacity_with_share(const Question& question, const CapacityOptions& options) {
  if (options.policy == Policy::optimal || !info_of(options.method).takes_samples ||
      is_fair_among_several(question))
    return capacity_of(question, options);
  CapacityOptions pairing = options_for_share(options);
  CapacityOptions own = options;
  const double limit = with_defaults(options).time_limit.value_or(Deadline::never);
  if (limit < default_long_limit) {
    own.gap = with_defaults(options).gap;
    own.time_limit = limit - pairing.time_limit.value_or(0);
  }
  CapacityResult result = capacity_of(question, own);
  if (!result.interval || result.stop == Stop::interrupted) return result;
  // A number of samples is for the share too, which may take what time the policy has left.
  if (options.samples && limit < default_long_limit)
    pairing.time_limit = std::max(pairing.time_limit.value_or(0), limit - result.seconds);
  Team alone;
  Team& team = options.team != nullptr ? *options.team : alone;
  team.run_together([&] {
    const Deadline clock;
    if (team.leads()) result.paired_share = Evaluator(question, nullptr, {pairing, 0}).find().share;
    result.seconds += clock.elapsed();
    if (team.size() > 1) result = decode_result(team.broadcast(encode_result(result)));
  });
  return result;
}

}  // namespace entcap
