// Give the bottleneck a price of 1, and the others prices p so low that Σ p × their services alone
// is at most ε. In a snapshot whose total is proven within ε, keep the routing found. In any other,
// let the bottleneck have its best routing alone, and the others nothing. Its mean service is then
// within 2ε of that alone, since no total is less than that.
#include "capacity/fair/bottleneck.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "capacity/fair/alone.hpp"

namespace entcap {
namespace {

/// A check is likely to pass if one demand has this price, and the others have this many times its
/// service.
constexpr double bottleneck_price = 0.9;
constexpr double least_plenty = 1.1;
/// ε over the fair rate: little beside the gap that ends `auto`, and far above the solvers'
/// tolerances.
constexpr double slack_share = ample_gap / 50;

/// The values of a sample: the services, and then the same as far as they count for the check.
class LeftoverObserver final : public Observer {
 public:
  LeftoverObserver(const Run& run, const Weights& own_weights, const Weights& prices,
                   const FoundPrices& found, double slack)
      : router_(run, own_weights), prices_(prices), found_(found), slack_(slack) {
    router_.set_prices(prices);
  }

  void restart(SampleSums&) override { router_.restart(found_.costs); }

  void observe(Sample& sample) override {
    const double upper = router_.route(sample, found_.error()).upper;
    services_ = router_.services();
    const bool proven =
        upper <= std::inner_product(prices_.begin(), prices_.end(), services_.begin(), slack_);
    sample.add_rates(0, services_);
    if (proven) services_ = router_.services();
    sample.add_rates(services_.size(), services_);
  }

 private:
  PricedRouter router_;
  const Weights& prices_;
  const FoundPrices& found_;
  double slack_;
  Weights services_;
};

/// The others' rates on the leftovers, with the least that their services can be as the interval's
/// lower end. The upper end is the bottleneck's. Gives nothing until all samples are in.
std::optional<FairEstimate> check_leftovers(WeightedRuns& runs, const CapacityOptions& options,
                                            const FoundPrices& found, std::size_t demand,
                                            const Weights& alone, const Weights& prices,
                                            double slack) {
  const Weights& own = runs.weights();
  const auto observers = [&](const Run& run, const Design& design) {
    const Weights most = weights_for(design.most_rates(run.problem), own);
    Weights units = most;
    units.insert(units.end(), most.begin(), most.end());
    return Observers{units, cost_of_routing(run, design, found), [&] {
                       return std::make_unique<LeftoverObserver>(run, own, prices, found, slack);
                     }};
  };
  std::optional<FairEstimate> checked;
  // Under the first prices, the design plants every rare demand about as often.
  runs.with_run("leftovers", weights_for(first_prices(alone), own), options, Deadline::never,
                [&](const Run& run) -> std::uint64_t {
                  Sampler sampler(run.options, {.observers = observers,
                                                .draws = Draws::of_proven_range,
                                                .design = known_design(run, found)});
                  if (sampler.sample(run) != Stop::finished)
                    return sampler.count() > 0 ? sampler.sums().solved : 0;
                  const double factor = run.problem.factor;
                  Range& range = checked.emplace().interval = {
                      HUGE_VAL, factor * sampler.interval(demand).upper};
                  for (std::size_t k = 0; k < own.size(); ++k) {
                    checked->rates.push_back(factor * own[k] * sampler.mean(k));
                    checked->rate_intervals.push_back(factor * own[k] * sampler.interval(k));
                    if (k != demand)
                      range.lower =
                          std::min(range.lower, factor * sampler.interval(own.size() + k).lower);
                  }
                  return sampler.sums().solved;
                });
  return checked;
}

}  // namespace

std::optional<std::size_t> bottleneck_of(const FoundPrices& found) {
  const std::size_t dearest = std::ranges::max_element(found.prices) - found.prices.begin();
  for (std::size_t k = 0; k < found.prices.size(); ++k) {
    if (k != dearest && found.means[k] <= least_plenty * found.means[dearest]) return std::nullopt;
  }
  const bool served = found.samples > 0 && found.means[dearest] > found.error();
  return served && found.prices[dearest] > bottleneck_price ? std::optional(dearest) : std::nullopt;
}

std::optional<MeasuredSchedule> sample_bottleneck(WeightedRuns& runs, CapacityOptions options,
                                                  const FoundPrices& found, std::size_t demand,
                                                  const Weights& alone, double check_share) {
  const double slack = slack_share * found.means[demand];
  Weights prices;
  for (const double most : alone)
    prices.push_back(slack / most / static_cast<double>(alone.size()));
  prices[demand] = 1;
  CapacityOptions checking = options;
  checking.samples = found.samples;
  checking.seed ^= std::uint64_t{1} << 63;
  share_miss(checking, check_share);
  std::optional<FairEstimate> estimate =
      check_leftovers(runs, checking, found, demand, alone, prices, slack);
  if (!estimate) return MeasuredSchedule();
  const double others = estimate->interval.lower;
  if (others < estimate->interval.upper) return std::nullopt;

  if (options.method == Method::automatic) options.gap = options.gap.value_or(ample_gap);
  if (options.gap) *options.gap = std::max(*options.gap / 2, *options.gap - 4 * slack_share);
  options.method = Method::sample;
  const CapacityResult result =
      runs.run("bottleneck", question_alone(runs.question(), demand), options, runs.left());
  if (!result.interval) return MeasuredSchedule();
  const double weight = runs.weights()[demand];
  const double loss = 2 * slack * runs.problem().factor * weight;
  const Range rate{std::max(0.0, result.interval->low - loss), result.interval->high};
  estimate->rates[demand] = result.capacity.value_or(0);
  estimate->rate_intervals[demand] = rate;
  estimate->fair_rate = estimate->rates[demand] / weight;
  estimate->interval = {std::min(others, rate.lower / weight), rate.upper / weight};
  estimate->samples = result.samples;
  estimate->allows_for_unseen = result.interval->allows_for_unseen;
  estimate->schedule = {{1, weights_for(prices, runs.weights())}};
  return MeasuredSchedule{result.stop == Stop::gap ? Stop::gap : Stop::time_limit, 0, estimate};
}

}  // namespace entcap
