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

constexpr std::size_t most_runs = 2000;
/// Shares of the time limit.
constexpr double first_look = 0.04;
constexpr double most_for_exact = 0.6;
constexpr double for_choosing = 0.3;
constexpr double for_bounds = 0.15;
/// Seconds that may go, past the limit, to the bounds beside an estimate.
constexpr double parting_bounds = 0.2;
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
  FairRate(const Question& question, const CapacityOptions& options, Team& team)
      : options_(options),
        runs_(question, options_, team),
        limit_(runs_.left()),
        best_paths_(runs_.problem().best_path_values()) {
    for (const Demand& demand : question.network.demands()) {
      best_paths_[weights_.size()] /= demand.weight;
      weights_.push_back(demand.weight);
    }
    result_.method = options.method;
  }

  CapacityResult find() {
    const bool starved = std::ranges::count(best_paths_, 0.0) > 0;
    if (options_.policy != Policy::optimal || starved) {
      follow_one_policy(starved);
    } else if (options_.method == Method::automatic) {
      automatic();
    } else if (options_.method == Method::sample) {
      sample(0);
      add_parting_bounds();
    } else {
      const bool shares_time = options_.method == Method::bounds ||
                               (options_.method == Method::most_likely && !options_.snapshots);
      cut(options_, shares_time ? limit_ / static_cast<double>(expected_runs()) : limit_, limit_);
      if (!result_.exact && info_of(options_.method).must_be_exact) add_parting_bounds();
    }
    return finish();
  }

 private:
  std::size_t expected_runs() const { return 2 + 4 * weights_.size(); }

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

  /// Cutting planes with a method whose rates and bounds are certain. Each run gets `each` seconds
  /// at most.
  void cut(CapacityOptions options, double each, double until) {
    CuttingPlanes& planes = planes_ ? *planes_ : planes_.emplace(weights_, best_paths_);
    const double gap = options.gap.value_or(0);
    if (options.gap) options.gap = gap / 2;
    result_.stop = Stop::time_limit;
    for (std::size_t count = 0; count < most_runs; ++count) {
      const CapacityResult total =
          runs_.run(planes.next(), options, std::min(each, until - runs_.elapsed()));
      planes.take(total);
      result_.exact = planes.exact();
      const bool failed = info_of(options.method).must_be_exact && !total.exact;
      if (result_.exact || failed || planes.stalled())
        result_.stop = total.exact && !result_.exact ? Stop::unproven : total.stop;
      if (!result_.exact && options.gap && planes.bounds().gap() <= gap) result_.stop = Stop::gap;
      // The runs that a checkpoint holds take no time to speak of, and must all be reached.
      const bool late = runs_.elapsed() >= until && !(total.exact && !options.checkpoint.empty());
      if (result_.stop != Stop::time_limit || failed || runs_.interrupted() || late) return;
    }
  }

  void add_parting_bounds() {
    if (runs_.interrupted()) return;
    const Stop stop = result_.stop;
    runs_.extend(parting_bounds);
    cut({.method = Method::bounds,
         .gap = 0,
         .threads = options_.threads,
         .memory_limit = options_.memory_limit},
        parting_bounds / static_cast<double>(expected_runs()), runs_.elapsed() + parting_bounds);
    result_.stop = stop;
    result_.exact = false;
  }

  void automatic() {
    CapacityOptions options = options_;
    options.gap.reset();
    options.method = result_.method = Method::exact;
    cut(options, std::max(first_look * limit_, std::min(0.1, limit_ / 5)), most_for_exact * limit_);
    if (result_.exact || runs_.interrupted()) return;
    sample(for_bounds * runs_.left());
    result_.method = result_.capacity ? Method::sample : Method::bounds;
    const Stop stop = result_.stop;
    const double seconds = std::min(runs_.left(), std::max(parting_bounds, runs_.elapsed() / 4));
    options.method = Method::bounds;
    options.gap = 0;
    if (!runs_.interrupted())
      cut(options, seconds / static_cast<double>(expected_runs()), runs_.elapsed() + seconds);
    result_.stop = stop;
    result_.exact = false;
  }

  /// The samples of each run that chooses the policies.
  std::uint64_t samples_for_choosing(const CapacityOptions& options, double seconds) {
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
                                static_cast<double>(expected_runs()) / timed.seconds;
      samples = std::min(samples, std::exp2(std::floor(std::log2(4 * affordable + 1))));
    }
    return static_cast<std::uint64_t>(
        runs_.remembered("samples for choosing", std::max(least, samples)));
  }

  /// Cutting planes on one set of snapshots, until the noise hides the gap.
  std::vector<Weights> choose_policies(CapacityOptions options, double seconds) {
    options.seed = ~options.seed;
    options.risk.reset();
    const double until = runs_.elapsed() + seconds;
    options.samples = samples_for_choosing(options, seconds);
    options.gap.reset();
    Points points;
    Weights best = even_prices();
    double least_total = Deadline::never;
    const auto go_on = [&] {
      const bool more = !runs_.interrupted() && runs_.elapsed() < until;
      return runs_.remembered("run " + std::to_string(points.rates.size()), more ? 1 : 0) > 0;
    };
    while (points.rates.size() < 4 * expected_runs() && (points.rates.empty() || go_on())) {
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
    std::set<Weights> chosen{best};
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
  void measure(const std::vector<Weights>& policies, CapacityOptions options, double until,
               bool totals_bound) {
    const auto count = static_cast<double>(policies.size());
    const double figures = count * static_cast<double>(weights_.size());
    options.confidence = 1 - (1 - options.confidence) / figures;
    if (options.risk) *options.risk /= figures;
    Points estimates;
    std::vector<std::vector<double>> lows;
    std::vector<std::vector<double>> highs;
    double high = Deadline::never;
    std::uint64_t samples = 0;
    result_.stop = options.samples ? Stop::finished : Stop::gap;
    for (const Weights& policy : policies) {
      const double seconds = (until - runs_.elapsed()) / (count - static_cast<double>(lows.size()));
      const CapacityResult total = runs_.run(policy, options, std::max(0.0, seconds));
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
        result_.stop = Stop::time_limit;
      samples += total.samples;
    }
    if (samples == 0) return;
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
  }

  /// A rate is less certain than a total, so the runs' gap shrinks until the fair rate's is
  /// reached.
  void measure_to_gap(const std::vector<Weights>& policies, CapacityOptions options, double until,
                      bool totals_bound) {
    while (true) {
      measure(policies, options, until, totals_bound);
      const Interval interval = result_.interval.value_or(Interval{});
      if (result_.stop != Stop::gap || !options.gap ||
          interval.high - interval.low <= options_.gap.value_or(0) * interval.high)
        return;
      *options.gap /= 1.5;
    }
  }

  void sample(double seconds_to_leave) {
    CapacityOptions options = options_;
    options.method = Method::sample;
    const double until = limit_ == Deadline::never ? limit_ : limit_ - seconds_to_leave;
    measure_to_gap(choose_policies(options, for_choosing * (until - runs_.elapsed())), options,
                   until, true);
  }

  /// A policy routes by the demands' own weights, and its fair rate is what it happens to give.
  /// That is also all there is to do when some demand has no path.
  void follow_one_policy(bool starved) {
    CapacityResult total;
    // Under auto an estimate must be made again, with intervals that hold together.
    const double seconds = options_.method == Method::automatic ? limit_ / 2 : limit_;
    const bool sampled = options_.method == Method::sample && !runs_.problem().worthless();
    if (!sampled) total = runs_.run(weights_, options_, seconds);
    result_.method = sampled ? Method::sample : total.method;
    if (sampled || total.interval) {
      CapacityOptions options = options_;
      options.method = Method::sample;
      starved ? measure({weights_}, options, limit_, false)
              : measure_to_gap({weights_}, options, limit_, false);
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
      bounds = checked_range(mixture.fair_rate * (1 - 1e-10), upper_);
      if (result_.exact) report(certain_, mixture);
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
    result_.seconds = runs_.elapsed();
    return result_;
  }

  CapacityOptions options_;
  WeightedRuns runs_;
  double limit_;
  /// Without the demands' weights.
  Weights best_paths_;
  Weights weights_;
  std::optional<CuttingPlanes> planes_;
  Random random_{0, 1};
  Points certain_;
  double upper_ = Deadline::never;
  CapacityResult result_;
};

}  // namespace

CapacityResult fair_capacity(const Question& question, const CapacityOptions& options, Team& team) {
  return FairRate(question, with_defaults(options, traits_of(question, options.policy)), team)
      .find();
}

}  // namespace entcap
