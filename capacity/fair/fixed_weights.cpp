#include "capacity/fair/fixed_weights.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace entcap {

MeasuredSchedule measure_weights(WeightedRuns& runs, const std::vector<Weights>& sets,
                                 CapacityOptions options, double seconds, bool optimal) {
  const Weights& own = runs.weights();
  const auto figures = static_cast<double>(sets.size() * own.size());
  options.method = Method::sample;
  share_miss(options, 1 / figures);
  std::vector<Weights> rates(sets.size(), Weights(own.size()));
  std::vector<Weights> lows = rates;
  std::vector<Weights> highs = rates;
  double high = HUGE_VAL;
  std::uint64_t samples = 0;
  Stop stop = options.samples ? Stop::finished : Stop::gap;
  for (std::size_t j = 0; j < sets.size(); ++j) {
    const CapacityResult total =
        runs.run(sets[j], options, seconds / static_cast<double>(sets.size()));
    for (std::size_t k = 0; k < total.rates.size(); ++k) {
      const Interval interval = total.rates[k].interval.value_or(Interval{});
      rates[j][k] = total.rates[k].value;
      lows[j][k] = interval.low;
      highs[j][k] = interval.high;
      if (!optimal) high = std::min(high, interval.high / own[k]);
    }
    if (total.interval && optimal)
      high = std::min(high, total.interval->high /
                                std::inner_product(own.begin(), own.end(), sets[j].begin(), 0.0));
    if (total.stop == Stop::time_limit || total.stop == Stop::interrupted) stop = Stop::time_limit;
    samples += total.samples;
  }
  if (samples == 0) return {stop};
  const Mixture mixture = best_mixture(rates, own);
  const double low = best_mixture(lows, own).fair_rate;
  FairEstimate found{mixture.fair_rate,
                     {std::min(low, high), std::max(low, high)},
                     samples,
                     mixture.rates,
                     std::vector<Range>(own.size())};
  for (std::size_t j = 0; j < sets.size(); ++j) {
    if (mixture.shares[j] == 0) continue;
    found.schedule.push_back({mixture.shares[j], sets[j]});
    for (std::size_t k = 0; k < own.size(); ++k)
      found.rate_intervals[k] += mixture.shares[j] * Range{lows[j][k], highs[j][k]};
  }
  return {stop, 0, found};
}

}  // namespace entcap
