#include "capacity/fair/price_search.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

namespace entcap {
namespace {

/// The t-th step moves the logarithm of a price p by about this over √(t p), up to the longest
/// step. A low price may move fast, since an error in it costs little.
constexpr double first_step = 0.18;
constexpr double longest_step = 0.3;

/// A logarithmic barrier keeps the prices above 0, so a demand that is cheap to serve gets far more
/// than it needs, and passes its check easily. It costs this many of the search's standard errors.
constexpr double barrier_errors = 0.15;
/// A service's noise is taken to be at least this share of the fair rate, though links may be sure.
constexpr double least_noise = 0.05;

/// The t-th sample weighs t to this power, so that the poor prices of the start hardly count.
constexpr double fading_power = 1.5;
/// Of a price's logarithm, at the end of a search. The schedule can take that back.
constexpr double most_fall = 1.5;

/// Over the mean: that of a demand which is served in one sample of five.
constexpr double most_plain_deviation = 2;

/// The values of a sample. Each of the first three has one for each demand.
enum SearchValue : std::size_t { service_values, log_price_values, move_values, search_groups };

/// Sums of a value and of its square, which may weigh their samples.
struct Powers {
  double count = 0;
  double sum = 0;
  double squares = 0;

  double mean() const { return sum / count; }
  double variance() const { return std::max(0.0, squares / count - mean() * mean()); }
};

/// The steering of a search. Services and totals are in units of the least service alone.
struct Descent {
  Weights log_prices;
  /// The steps that have led to them, one after the other.
  double steps = 0;
  /// By value: over all finished stages, and with the earlier ones fading.
  std::vector<Powers> all;
  std::vector<Powers> recent;

  static auto members(auto& self) {
    return std::tie(self.log_prices, self.steps, self.all, self.recent);
  }

  std::size_t demands() const { return log_prices.size(); }
  std::size_t place(SearchValue group, std::size_t k) const { return group * demands() + k; }
  std::size_t total_value() const { return search_groups * demands(); }
  /// It is 1 in a block's first sample.
  std::size_t block_value() const { return total_value() + 1; }

  /// The first of the figures of RoutingCosts.
  std::size_t cost_value() const { return total_value() + 2; }
  RoutingCosts costs() const {
    RoutingCosts all_costs;
    for (std::size_t i = 0; i < RoutingCosts::figures; ++i)
      all_costs.sums[i] = recent[cost_value() + i].sum;
    return all_costs;
  }
};

/// Sets `prices`, and shifts their logarithms to match.
void exponentiate(Weights& log_prices, Weights& prices) {
  // Near the root of the least double, so that a price can be divided by.
  constexpr double least_log = -300;
  const double top = std::ranges::max(log_prices);
  prices.resize(log_prices.size());
  double sum = 0;
  for (std::size_t k = 0; k < prices.size(); ++k) {
    log_prices[k] = std::max(least_log, log_prices[k] - top);
    sum += prices[k] = std::exp(log_prices[k]);
  }
  const double shift = std::log(sum);
  for (std::size_t k = 0; k < prices.size(); ++k) {
    log_prices[k] -= shift;
    prices[k] /= sum;
  }
}

/// The guesses stand for one sample, which soon fades.
Descent first_descent(const Weights& alone) {
  Descent descent{first_prices(alone)};
  descent.all.resize(descent.cost_value() + RoutingCosts::figures);
  descent.recent.assign(descent.all.size(), {1});
  const auto guess = [](double mean) { return Powers{1, mean, 1.25 * mean * mean}; };
  descent.recent[descent.total_value()] = guess(1);
  for (std::size_t k = 0; k < alone.size(); ++k) {
    const double log_price = descent.log_prices[k] = std::log(descent.log_prices[k]);
    descent.recent[descent.place(service_values, k)] = guess(alone[k] / std::ranges::min(alone));
    descent.recent[descent.place(log_price_values, k)] = {1, log_price, log_price * log_price + 1};
  }
  return descent;
}

/// Takes in the blocks that `descent` has not seen.
Descent advanced(Descent descent, const SampleSums& sums) {
  const auto count = static_cast<double>(sums.count);
  const double before = descent.all.front().count;
  if (count == before) return descent;
  const double fading = std::pow((before + 1) / (count + 1), fading_power);
  Weights added;
  for (std::size_t value = 0; value < descent.all.size(); ++value) {
    const Moments moments = sums.of(value).low;
    const Powers all{count, count * moments.mean,
                     moments.squares + count * moments.mean * moments.mean};
    const Powers old = std::exchange(descent.all[value], all);
    Powers& recent = descent.recent[value];
    recent = {fading * recent.count + count - before, fading * recent.sum + all.sum - old.sum,
              fading * recent.squares + all.squares - old.squares};
    added.push_back(all.sum - old.sum);
  }
  const double blocks = std::round(added[descent.block_value()]);
  descent.steps += (count - before) / blocks;
  for (std::size_t k = 0; k < descent.demands(); ++k)
    descent.log_prices[k] += added[descent.place(move_values, k)] / blocks;
  return descent;
}

FoundPrices gist_of(const Descent& descent, double unit) {
  FoundPrices found{static_cast<std::uint64_t>(descent.all.front().count)};
  Weights log_prices;
  const Powers& total = descent.recent[descent.total_value()];
  for (std::size_t k = 0; k < descent.demands(); ++k) {
    // The mean lags behind a price that is still falling, as a surplus beyond the noise shows.
    const double mean = descent.recent[descent.place(log_price_values, k)].mean();
    const Powers& service = descent.recent[descent.place(service_values, k)];
    const double surplus = service.mean() - total.mean();
    const double errors = surplus * std::sqrt(service.count / std::max(service.variance(), 1e-300));
    const double at_barrier = barrier_errors *
                              std::sqrt(total.variance() / (descent.all.front().count + 1)) /
                              static_cast<double>(descent.demands());
    const double fall =
        errors > 1 ? std::min(errors - 1, mean - std::log(at_barrier / surplus)) : 0;
    log_prices.push_back(mean - std::clamp(fall, 0.0, most_fall));
  }
  exponentiate(log_prices, found.prices);

  found.costs = descent.costs();
  for (std::size_t k = 0; k < descent.demands(); ++k) {
    const auto deviation = [&](SearchValue group) {
      return std::sqrt(descent.recent[descent.place(group, k)].variance());
    };
    found.spreads.push_back(deviation(log_price_values) / std::max(1e-6, 1 - found.prices[k]));
    found.means.push_back(unit * descent.recent[descent.place(service_values, k)].mean());
    found.deviation += unit * found.prices[k] * deviation(service_values);
  }
  found.means.push_back(unit * descent.recent[descent.total_value()].mean());
  return found;
}

/// From the latest samples of a plain design, each of which has recorded its services.
std::vector<Controls> fitted_controls(const Run& run, const Sampler& sampler,
                                      const Weights& prices) {
  const std::vector<double>& records = sampler.sums().records;
  std::vector<LazySnapshot> snapshots;
  std::vector<Weights> values(prices.size() + 1);
  for (std::size_t back = records.size() / prices.size(); back > 0; --back) {
    snapshots.emplace_back(*sampler.design().sampler,
                           Random(run.options.seed, sampler.count() - back).bits());
    const auto services = records.end() - static_cast<std::ptrdiff_t>(back * prices.size());
    for (std::size_t k = 0; k < prices.size(); ++k) values[k].push_back(services[k]);
    values.back().push_back(std::inner_product(prices.begin(), prices.end(), services, 0.0));
  }
  std::vector<Controls> controls;
  controls.reserve(values.size());
  for (const Weights& own : values) controls.emplace_back(run.problem, snapshots, own);
  return controls;
}

class DescentObserver final : public Observer {
 public:
  /// `descent` is that of the stage at hand.
  DescentObserver(const Run& run, const Weights& own_weights, const Descent& descent, double unit)
      : router_(run, own_weights), descent_(descent), unit_(unit) {}

  void restart(SampleSums&) override {
    router_.restart(descent_.costs());
    log_prices_ = descent_.log_prices;
    exponentiate(log_prices_, prices_);
    steps_ = 0;

    const Powers& total = descent_.recent[descent_.total_value()];
    const double noise = total.variance() + std::pow(least_noise * total.mean(), 2);
    deviation_ = std::sqrt(noise);
    scales_.clear();
    for (std::size_t k = 0; k < prices_.size(); ++k) {
      const Powers& service = descent_.recent[descent_.place(service_values, k)];
      scales_.push_back(
          std::sqrt(noise + service.variance() + std::pow(service.mean() - total.mean(), 2)));
    }
  }

  void observe(Sample& sample) override {
    const auto add = [&](std::size_t value, double x) { sample.add(value, Range::exactly(x)); };
    if (++steps_ == 1) add(descent_.block_value(), 1);
    router_.set_prices(prices_);
    const double error = deviation_ / std::sqrt(descent_.all.front().count + steps_);
    const double total = router_.route(sample, error * unit_).lower / unit_;
    for (std::size_t i = 0; i < RoutingCosts::figures; ++i)
      add(descent_.cost_value() + i, router_.costs().sums[i]);
    std::ranges::copy(router_.services(), std::back_inserter(sample.sums.records));
    add(descent_.total_value(), total);
    const double barrier = barrier_errors * error / static_cast<double>(prices_.size());
    for (std::size_t k = 0; k < prices_.size(); ++k) {
      const double service = router_.services()[k] / unit_;
      const double margin = barrier * (1 / prices_[k] - static_cast<double>(prices_.size()));
      const double step =
          std::min(longest_step, first_step / std::sqrt((descent_.steps + steps_) * prices_[k]));
      // A rare, large service must not throw its price far.
      const double move = std::clamp(step * (total + margin - service) / scales_[k], -1.0, 1.0);
      add(descent_.place(service_values, k), service);
      add(descent_.place(log_price_values, k), log_prices_[k]);
      add(descent_.place(move_values, k), move);
      log_prices_[k] += move;
    }
    exponentiate(log_prices_, prices_);
  }

 private:
  PricedRouter router_;
  const Descent& descent_;
  double unit_;
  Weights log_prices_;
  Weights prices_;
  /// By demand: the usual size of its gradient.
  Weights scales_;
  /// Of the total.
  double deviation_ = 0;
  /// In this block.
  double steps_ = 0;
};

}  // namespace

Weights first_prices(Weights alone) {
  const double least = std::ranges::min(alone);
  for (double& service : alone) service = least / service;
  normalise(alone);
  return alone;
}

std::optional<Design> known_design(const Run& run, const FoundPrices& found) {
  if (!found.plain || !(found.deviation < most_plain_deviation * found.means.back()))
    return std::nullopt;
  Design design(run.problem, run.ceiling);
  design.cost = found.costs.mean(RoutingCosts::first_level) +
                static_cast<double>(std::min(run.problem.counts.size(), lazy_links));
  design.restart_cost = design.cost;
  return design;
}

double cost_of_routing(const Run& run, const Design& design, const FoundPrices& found) {
  const RoutingCosts& costs = found.costs;
  return cost_of_routing(run, design) + (costs.proofs_pay(found.error()) ? costs.of_proofs() : 0);
}

std::uint64_t search_prices(const Run& run, const Weights& own_weights, const Weights& alone,
                            const std::function<bool(const FoundPrices&)>& enough,
                            FoundPrices& found) {
  const double unit = std::ranges::min(alone);
  const auto read = [&](const std::string& steering) {
    return steering.empty() ? first_descent(alone) : ByteReader(steering).get<Descent>();
  };
  Descent descent = read("");
  std::optional<Sampler> sampler;
  const auto latest = [&] { return advanced(read(sampler->steering()), sampler->sums()); };
  const auto observers = [&](const Run&, const Design& design) {
    return Observers{Weights(descent.all.size(), 1), cost_of_routing(run, design), [&] {
                       return std::make_unique<DescentObserver>(run, own_weights, descent, unit);
                     }};
  };
  sampler.emplace(
      run.options,
      Sampler::Subject{.observers = observers,
                       .draws = Draws::of_proven_range,
                       .enough = [&] { return enough(gist_of(latest(), unit)); },
                       .stages = Stages{2, [&] { return ByteWriter().put(latest()).take(); },
                                        [&](const std::string& bytes, std::uint64_t) {
                                          descent = read(bytes);
                                        }}});
  const bool fitting = !run.deadline.passed();
  sampler->sample(run);
  found = gist_of(sampler->count() > 0 ? latest() : read(""), unit);
  if (sampler->count() == 0) return 0;
  found.plain = draws_plainly(sampler->design());
  if (fitting && sampler->design().plain())
    found.controls = fitted_controls(run, *sampler, found.prices);
  return sampler->sums().solved;
}

}  // namespace entcap
