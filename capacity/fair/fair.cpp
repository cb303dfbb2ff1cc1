#include "capacity/fair/fair.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "capacity/fair/cutting_planes.hpp"
#include "capacity/fair/mixture.hpp"
#include "capacity/fair/weighted_runs.hpp"
#include "capacity/sampling/proven_interval.hpp"
#include "capacity/settings.hpp"
#include "capacity/total.hpp"
#include "solvers/router.hpp"

namespace entcap {
namespace {

/// Only a search that does not converge gets this far.
constexpr std::size_t most_runs = 2000;
/// Of the time for sampling. The rest measures the policies that are chosen.
constexpr double for_choosing = 0.3;
/// Less than for a total, since each of many runs starts its bounds afresh.
constexpr double for_bounds = 0.15;
/// The policies that are measured also serve weights that are off by this factor.
constexpr double tilt = 1.15;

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
      : options_(options),
        scheduler_(turn, options.time_limit.value_or(Deadline::never)),
        runs_(question, options_, team),
        best_paths_(runs_.problem().best_path_values()) {
    for (const Demand& demand : question.network.demands()) {
      best_paths_[weights_.size()] /= demand.weight;
      weights_.push_back(demand.weight);
    }
    result_.method = options.method;
  }

  CapacityResult find() {
    const bool starved = std::ranges::count(best_paths_, 0.0) > 0;
    const Method method = options_.method;
    if (options_.policy != Policy::optimal || starved) {
      scheduler_.give(Deadline::never, way([&] { return follow_one_policy(starved); }));
      return finish();
    }
    const Ways::Way by_samples = way([&] { return sample(); });
    const Ways::Way by_bounds = way([&] { return bound(); });
    if (method == Method::automatic) {
      result_.stop = scheduler_.choose({.exact = way([&] { return cut(by(Method::exact)); }),
                                        .sample = by_samples,
                                        .bounds = by_bounds,
                                        .share_for_bounds = for_bounds});
      result_.method = result_.exact      ? Method::exact
                       : result_.capacity ? Method::sample
                                          : Method::bounds;
      return finish();
    }
    result_.stop =
        scheduler_.give(Deadline::never,
                        method == Method::sample ? by_samples : way([&] { return cut(options_); }));
    if (!result_.exact && info_of(method).resumable && !runs_.interrupted())
      scheduler_.give_parting(by_bounds);
    return finish();
  }

 private:
  Ways::Way way(const std::function<Stop()>& work) {
    return [this, work](const Turn& turn) {
      runs_.begin(turn);
      return work();
    };
  }

  /// The options for a method that takes the place of the user's, and stops at no gap.
  CapacityOptions by(Method method) const {
    CapacityOptions options = options_;
    options.method = method;
    options.gap = method == Method::bounds ? std::optional(0.0) : std::nullopt;
    return options;
  }

  Weights even_prices() const {
    Weights prices;
    for (const double weight : weights_)
      prices.push_back(1 / weight / static_cast<double>(weights_.size()));
    return prices;
  }

  Weights next_prices(const Points& points) {
    Weights prices =
        points.rates.empty() ? even_prices() : best_mixture(points.rates, weights_).prices;
    return tilted(prices, best_paths_, 1e-4, random_);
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

  /// Bounds beside an estimate, or beside an exact search that was stopped.
  Stop bound() {
    CapacityOptions options = by(Method::bounds);
    options.solver = SnapshotSolver::paths;
    cut(options);
    result_.exact = false;
    return Stop::time_limit;
  }

  /// The samples of each run that chooses the policies.
  std::uint64_t samples_for_choosing(const CapacityOptions& options, double seconds) {
    // With fewer, noise would choose. With more, it is a thousandth of the rate, and no matter.
    constexpr double least = 100;
    double samples = 1e6;
    if (options.samples) {
      samples = static_cast<double>(*options.samples) / 4;
    } else if (options.gap) {
      samples = std::min(samples, 1 / (*options.gap * *options.gap));
    }
    if (!options.samples && seconds != Deadline::never) {
      CapacityOptions probe = options;
      probe.samples = 200;
      const CapacityResult timed = runs_.run(even_prices(), probe, seconds / 10);
      // A power of two, so that the clock seldom decides.
      const double affordable = static_cast<double>(timed.samples) * seconds /
                                static_cast<double>(runs_.expected()) / timed.seconds;
      samples = std::min(samples, std::exp2(std::floor(std::log2(4 * affordable + 1))));
    }
    return static_cast<std::uint64_t>(
        runs_.remembered("samples for choosing", std::max(least, samples)));
  }

  /// Cutting planes on one set of snapshots, until the noise hides the gap.
  std::vector<Weights> choose_policies(CapacityOptions options) {
    const std::vector<Weights> older = runs_.older_weights(options);
    options.seed = ~options.seed;
    options.risk.reset();
    const double kept = runs_.left() == Deadline::never ? 0 : (1 - for_choosing) * runs_.left();
    options.samples = samples_for_choosing(options, for_choosing * runs_.left());
    options.gap.reset();
    Points points;
    Weights best = even_prices();
    double least_total = HUGE_VAL;
    const auto go_on = [&] {
      const bool more = !runs_.interrupted() && runs_.left() > kept;
      return runs_.remembered("run " + std::to_string(points.rates.size()), more ? 1 : 0) > 0;
    };
    while (points.rates.size() < 4 * runs_.expected() && (points.rates.empty() || go_on())) {
      const Weights prices = next_prices(points);
      const CapacityResult total = runs_.run(prices, options, runs_.left() / 2);
      upper_ = std::min(upper_, total.upper);
      points.add(prices, total);
      double sum = 0;
      for (std::size_t k = 0; k < prices.size(); ++k) sum += prices[k] * points.rates.back()[k];
      if (sum < least_total) best = prices;
      least_total = std::min(least_total, sum);
      const double noise = 0.3 / std::sqrt(static_cast<double>(options.samples.value_or(1)));
      if (least_total <= best_mixture(points.rates, weights_).fair_rate * (1 + noise)) break;
    }
    std::set<Weights> chosen(older.begin(), older.end());
    chosen.insert(best);
    for (std::size_t k = 0; k <= weights_.size(); ++k) {
      Weights tilted = weights_;
      if (k < tilted.size()) tilted[k] *= tilt;
      const Mixture mixture = best_mixture(points.rates, tilted);
      for (std::size_t j = 0; j < points.rates.size(); ++j) {
        if (mixture.shares[j] > 0) chosen.insert(points.policies[j]);
      }
    }
    return {chosen.begin(), chosen.end()};
  }

  /// Measures the policies on fresh snapshots. All rates' lower ends, and all totals' upper ends,
  /// hold together (Bonferroni), so the mixture and the cut may be chosen after seeing them.
  Stop measure(const std::vector<Weights>& policies, CapacityOptions options, bool totals_bound) {
    const auto count = static_cast<double>(policies.size());
    const double figures = count * static_cast<double>(weights_.size());
    options.confidence = 1 - (1 - options.confidence) / figures;
    if (options.risk) *options.risk /= figures;
    Points estimates;
    std::vector<std::vector<double>> lows;
    std::vector<std::vector<double>> highs;
    double high = HUGE_VAL;
    std::uint64_t samples = 0;
    Stop stop = options.samples ? Stop::finished : Stop::gap;
    for (const Weights& policy : policies) {
      const double seconds = runs_.left() / (count - static_cast<double>(lows.size()));
      const CapacityResult total = runs_.run(policy, options, seconds);
      estimates.add(policy, total);
      lows.emplace_back(weights_.size());
      highs.emplace_back(weights_.size());
      for (std::size_t k = 0; k < total.rates.size(); ++k) {
        const Interval interval = total.rates[k].interval.value_or(Interval{});
        lows.back()[k] = interval.low;
        highs.back()[k] = interval.high;
        if (!totals_bound) high = std::min(high, interval.high / weights_[k]);
      }
      if (total.interval && totals_bound) high = std::min(high, total.interval->high);
      if (totals_bound) upper_ = std::min(upper_, total.upper);
      if (total.stop == Stop::time_limit || total.stop == Stop::interrupted)
        stop = Stop::time_limit;
      samples += total.samples;
    }
    if (samples == 0) return stop;
    const Mixture mixture = best_mixture(estimates.rates, weights_);
    report(estimates, mixture);
    const double low = best_mixture(lows, weights_).fair_rate;
    result_.interval = reported_interval({std::min(low, high), std::max(low, high)},
                                         options_.confidence, options_.risk);
    result_.samples = samples;
    for (std::size_t k = 0; k < weights_.size(); ++k) {
      Range range;
      for (std::size_t j = 0; j < policies.size(); ++j)
        range += mixture.shares[j] * Range{lows[j][k], highs[j][k]};
      result_.rates[k].interval = reported_interval(range, options_.confidence, options_.risk);
    }
    return stop;
  }

  /// A rate is less certain than a total, so the runs' gap shrinks until the fair rate's is
  /// reached.
  Stop measure_to_gap(const std::vector<Weights>& policies, CapacityOptions options,
                      bool totals_bound) {
    while (true) {
      const Stop stop = measure(policies, options, totals_bound);
      const Interval interval = result_.interval.value_or(Interval{});
      if (stop != Stop::gap || !options.gap ||
          interval.high - interval.low <= options_.gap.value_or(0) * interval.high)
        return stop;
      *options.gap /= 1.5;
    }
  }

  Stop sample() {
    CapacityOptions options = options_;
    options.method = Method::sample;
    if (chosen_.empty()) chosen_ = choose_policies(options);
    return measure_to_gap(chosen_, options, true);
  }

  /// A policy routes by the demands' own weights, and its fair rate is what it happens to give.
  /// That is also all there is to do when some demand has no path.
  Stop follow_one_policy(bool starved) {
    CapacityResult total;
    // Under auto an estimate must be made again, with intervals that hold together.
    const double seconds = runs_.left() / (options_.method == Method::automatic ? 2 : 1);
    const bool sampled = options_.method == Method::sample && !runs_.problem().worthless();
    if (!sampled) total = runs_.run(weights_, options_, seconds);
    result_.method = sampled ? Method::sample : total.method;
    if (sampled || total.interval) {
      CapacityOptions options = options_;
      options.method = Method::sample;
      result_.stop = starved ? measure({weights_}, options, false)
                             : measure_to_gap({weights_}, options, false);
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

  CapacityResult finish() {
    Range bounds{0, upper_};
    if (planes_) bounds = intersect(bounds, planes_->bounds());
    if (planes_ && result_.exact) planes_->report(result_);
    if (!certain_.rates.empty()) {
      const Mixture mixture = best_mixture(certain_.rates, weights_);
      bounds = intersect(bounds, checked_range(mixture.fair_rate * (1 - 1e-10), upper_));
      if (result_.exact && !planes_) report(certain_, mixture);
    }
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

  CapacityOptions options_;
  Scheduler scheduler_;
  WeightedRuns runs_;
  /// Without the demands' weights.
  Weights best_paths_;
  Weights weights_;
  std::optional<CuttingPlanes> planes_;
  Random random_{0, 1};
  /// The policies that sampling measures.
  std::vector<Weights> chosen_;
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
