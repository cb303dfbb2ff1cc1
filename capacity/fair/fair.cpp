#include "capacity/fair/fair.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "capacity/boxes/methods.hpp"
#include "capacity/fair/alone.hpp"
#include "capacity/fair/cutting_planes.hpp"
#include "capacity/fair/fixed_weights.hpp"
#include "capacity/fair/mixture.hpp"
#include "capacity/fair/sampled_fair.hpp"
#include "capacity/fair/weighted_runs.hpp"
#include "capacity/sampling/proven_interval.hpp"
#include "capacity/settings.hpp"
#include "capacity/total.hpp"
#include "solvers/router.hpp"

namespace entcap {
namespace {

/// Only a search that does not converge gets this far.
constexpr std::size_t most_runs = 2000;
/// Of the time, at most: the quick bounds on each demand alone.
constexpr double for_demands_alone = 0.1;
/// Less than for a total, since each of many runs starts its bounds afresh.
constexpr double for_bounds = 0.15;
/// Beside an estimate, bounds that are wider than this at the first look get no more time.
constexpr double useless_fair_gap = 0.25;

/// Policies, each named by the weights that it routes by, and the rates that they reach.
struct Points {
  std::vector<Weights> policies;
  std::vector<std::vector<double>> rates;

  void add(const Weights& policy, const CapacityResult& result) {
    policies.push_back(policy);
    rates.emplace_back(policy.size());
    for (std::size_t k = 0; k < result.rates.size(); ++k) rates.back()[k] = result.rates[k].value;
  }
};

class FairRate {
 public:
  FairRate(const Turn& turn, const Question& question, const CapacityOptions& options, Team& team)
      : question_(question),
        options_(options),
        scheduler_(turn, options.time_limit.value_or(Deadline::never)),
        runs_(question, options_, team),
        best_paths_(runs_.problem().best_path_values()),
        weights_(runs_.weights()) {
    for (std::size_t k = 0; k < weights_.size(); ++k) best_paths_[k] /= weights_[k];
    result_.method = options.method;
  }

  CapacityResult find() {
    const bool starved = std::ranges::count(best_paths_, 0.0) > 0;
    const Method method = options_.method;
    if (options_.policy != Policy::optimal || starved) {
      scheduler_.give(Deadline::never,
                      way([&](const Turn&) { return follow_one_policy(starved); }));
      return finish();
    }
    const Ways::Way by_samples = way([&](const Turn& turn) { return sample(turn); });
    const Ways::Way by_bounds = way([&](const Turn& turn) { return bound(turn); });
    if (method == Method::automatic) {
      result_.stop = scheduler_.choose({.exact = [&](const Turn& turn) { return try_exact(turn); },
                                        .sample = by_samples,
                                        .bounds = by_bounds,
                                        .share_for_bounds = for_bounds});
      result_.method = result_.exact      ? Method::exact
                       : result_.capacity ? Method::sample
                                          : Method::bounds;
      return finish();
    }
    result_.stop =
        scheduler_.give(Deadline::never, method == Method::sample ? by_samples : by_cuts(options_));
    if (!result_.exact && info_of(method).resumable && !runs_.interrupted())
      scheduler_.give_parting(by_bounds);
    return finish();
  }

 private:
  Ways::Way way(const Ways::Way& work) {
    return [this, work](const Turn& turn) {
      runs_.begin(turn);
      return work(turn);
    };
  }
  Ways::Way by_cuts(const CapacityOptions& options) {
    return way([this, options](const Turn&) { return cut(options); });
  }

  /// The options for a method that takes the place of the user's, and stops at no gap.
  CapacityOptions by(Method method) const {
    CapacityOptions options = options_;
    options.method = method;
    options.gap = method == Method::bounds ? std::optional(0.0) : std::nullopt;
    return options;
  }

  /// Cutting planes with a method whose rates and bounds are certain.
  Stop cut(CapacityOptions options) {
    CuttingPlanes& planes = planes_ ? *planes_ : planes_.emplace(weights_, best_paths_);
    const bool must_be_exact = info_of(options.method).must_be_exact;
    const bool ends_by_itself =
        must_be_exact || (options.method == Method::most_likely && options.snapshots);
    const double each = runs_.left() / (ends_by_itself ? 1 : static_cast<double>(runs_.expected()));
    const std::optional<double> gap = options.gap;
    if (gap) options.gap = *gap / 2;
    for (const Weights& weights : runs_.older_weights(options)) {
      const CapacityResult total = runs_.run(weights, options, 0);
      certain_.add(weights, total);
      upper_ = std::min(upper_, total.upper / std::inner_product(weights.begin(), weights.end(),
                                                                 weights_.begin(), 0.0));
    }
    for (std::size_t count = 0; count < most_runs; ++count) {
      const CapacityResult total = runs_.run(planes.next(), options, each);
      planes.take(total);
      result_.exact = planes.exact();
      if (result_.exact) return total.stop;
      if (gap && planes.bounds().gap() <= *gap) return Stop::gap;
      if (planes.stalled()) return total.exact ? Stop::unproven : total.stop;
      if (must_be_exact && !total.exact) return total.stop;
      // The runs that a checkpoint holds take no time to speak of, and must all be reached.
      const bool stored = total.exact && !options.checkpoint.empty();
      if (runs_.interrupted() || (runs_.left() == 0 && !stored)) break;
    }
    return Stop::time_limit;
  }

  /// A run for the total would solve its full snapshot before it saw that it has no hope.
  Stop try_exact(const Turn& turn) {
    Team alone;
    const Problem& problem = runs_.problem();
    const bool hopeless = problem.ages == Problem::Ages::as_links
                              ? is_beyond_boxes({problem, options_, alone, turn.deadline})
                              : problem.ages == Problem::Ages::drawn;
    return hopeless ? Stop::too_large : by_cuts(by(Method::exact))(turn);
  }

  /// Bounds beside an estimate, or beside an exact search that was stopped.
  Stop bound(const Turn& turn) {
    CapacityOptions options = by(Method::bounds);
    options.solver = SnapshotSolver::paths;
    Deadline first_look(turn.deadline, turn.patience);
    by_cuts(options)({first_look, turn.report});
    runs_.begin(turn);
    if (turn.patience != Deadline::never && runs_.left() > 0 && bounds().gap() <= useless_fair_gap)
      cut(options);
    result_.exact = false;
    return Stop::time_limit;
  }

  Stop sample(const Turn& turn) {
    std::optional<std::vector<Alone>> alone = runs_.recalled<std::vector<Alone>>("alone");
    if (!alone) {
      const Deadline deadline(
          turn.deadline, options_.samples ? Deadline::never : for_demands_alone * runs_.left());
      alone = runs_.keep("alone", bounds_alone(question_, deadline));
    }
    alone_ = fair_bounds_from(*alone);
    return take(sample_fair_rate(runs_, options_, *alone));
  }

  Stop take(const MeasuredSchedule& measured) {
    if (!measured.estimate) return measured.stop;
    const FairEstimate& found = *measured.estimate;
    const auto reported = [&](const Range& range) {
      return reported_interval(range, options_.confidence, options_.risk);
    };
    result_.capacity = found.fair_rate;
    result_.interval = reported(found.interval);
    result_.interval->allows_for_unseen = found.allows_for_unseen;
    result_.samples = found.samples;
    result_.schedule = found.schedule;
    result_.rates.clear();
    for (std::size_t k = 0; k < found.rates.size(); ++k)
      result_.rates.push_back({found.rates[k], reported(found.rate_intervals[k])});
    return measured.stop;
  }

  /// A rate is less certain than a total, so the run's gap shrinks until the fair rate's is
  /// reached.
  Stop sample_policy(bool to_gap) {
    for (CapacityOptions options = options_;; *options.gap /= 1.5) {
      const MeasuredSchedule measured =
          measure_weights(runs_, {weights_}, options, runs_.left(), false);
      if (take(measured) != Stop::gap || !to_gap || !options.gap || !measured.estimate ||
          measured.estimate->interval.gap() <= options_.gap.value_or(0))
        return measured.stop;
    }
  }

  /// A policy routes by the demands' own weights, and its fair rate is what it happens to give.
  /// That is also all there is to do when some demand has no path.
  Stop follow_one_policy(bool starved) {
    CapacityResult total;
    // Under auto an estimate must be made again, with intervals that hold together.
    CapacityOptions first = options_;
    if (first.method == Method::automatic) first.samples = 1;
    const bool sampled = options_.method == Method::sample && !runs_.problem().worthless();
    if (!sampled) total = runs_.run(weights_, first, runs_.left());
    result_.method = sampled ? Method::sample : total.method;
    if (sampled || total.interval) {
      result_.stop = sample_policy(!starved);
      const std::vector<double> most = runs_.problem().most_rates();
      for (std::size_t k = 0; k < weights_.size(); ++k)
        upper_ = std::min(upper_, runs_.problem().factor * most[k] / weights_[k]);
    } else {
      certain_.add(weights_, total);
      result_.stop = total.stop;
      result_.exact = total.exact;
      // Whatever the known rates lack of the total could all be one demand's.
      const std::vector<double>& rates = certain_.rates.front();
      const double known = std::inner_product(rates.begin(), rates.end(), weights_.begin(), 0.0);
      const double lack = total.upper - std::min(known, total.lower);
      for (std::size_t k = 0; k < weights_.size(); ++k)
        upper_ = std::min(upper_, (rates[k] + lack / weights_[k]) / weights_[k]);
    }
    if (starved) upper_ = 0;
    return result_.stop;
  }

  void report(const Points& points, const Mixture& mixture) {
    result_.capacity = mixture.fair_rate;
    result_.rates.clear();
    result_.schedule.clear();
    for (const double rate : mixture.rates) result_.rates.push_back({rate});
    for (std::size_t j = 0; j < points.policies.size(); ++j) {
      if (mixture.shares[j] > 0)
        result_.schedule.push_back({mixture.shares[j], points.policies[j]});
    }
  }

  Range bounds() const {
    Range known = intersect(alone_, {0, upper_});
    if (planes_) known = intersect(known, planes_->bounds());
    if (certain_.rates.empty()) return known;
    const double reached = best_mixture(certain_.rates, weights_).fair_rate;
    return intersect(known, checked_range(reached * (1 - 1e-10), upper_));
  }

  CapacityResult finish() {
    const Range bounds = this->bounds();
    if (result_.exact && planes_) planes_->report(result_);
    if (result_.exact && !planes_) report(certain_, best_mixture(certain_.rates, weights_));
    if (result_.exact && result_.method == Method::automatic) result_.method = Method::exact;
    result_.lower = bounds.lower;
    result_.upper = bounds.upper;
    if (std::optional<Interval>& interval = result_.interval) {
      const Range held = interval_within({interval->low, interval->high}, bounds);
      interval->low = held.lower;
      interval->high = held.upper;
      result_.capacity = std::clamp(result_.capacity.value_or(0), interval->low, interval->high);
    }
    if (runs_.interrupted() && !result_.exact) result_.stop = Stop::interrupted;
    result_.snapshots_solved = runs_.snapshots_solved();
    result_.seconds = scheduler_.deadline().elapsed();
    return result_;
  }

  const Question& question_;
  CapacityOptions options_;
  Scheduler scheduler_;
  WeightedRuns runs_;
  /// Without the demands' weights.
  Weights best_paths_;
  Weights weights_;
  std::optional<CuttingPlanes> planes_;
  /// From the demands alone.
  Range alone_{0, HUGE_VAL};
  /// Certain rates that are not those of `planes_`.
  Points certain_;
  double upper_ = HUGE_VAL;
  CapacityResult result_;
};

}  // namespace

CapacityResult fair_capacity(const Turn& turn, const Question& question,
                             const CapacityOptions& given, Team& team) {
  const CapacityOptions options = with_defaults(given, traits_of(question, given.policy));
  CapacityResult result;
  share_if_able(options.method, team,
                [&](Team& workers) { result = FairRate(turn, question, options, workers).find(); });
  return from_leader(team, result);
}

}  // namespace entcap
