#include "capacity/fair/cutting_planes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>

namespace entcap {
namespace {

/// Bounds this close count as the exact value: ten times what a total allows for rounding.
constexpr double exact_gap = 1e-10;
/// A tilt that passes a corner by is made this much smaller, down to what the solvers can tell.
constexpr double first_tilt = 1e-3;
constexpr double tilt_step = 100;
constexpr double least_tilt = 1e-12;

double dot(const Weights& a, const Weights& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

Weights tilted(const Weights& prices, const Weights& best_paths, double tilt, Random& random) {
  double least = HUGE_VAL;
  for (std::size_t k = 0; k < prices.size(); ++k) {
    if (prices[k] > 0) least = std::min(least, prices[k] * best_paths[k]);
  }
  // With fewer digits, two weights could well stand in the ratio of two paths' values.
  const int digits = std::clamp(5 - static_cast<int>(std::log10(tilt)), 8, 17);
  Weights weights;
  for (std::size_t k = 0; k < prices.size(); ++k) {
    const double shift = tilt * (0.5 + random.uniform() / 2);
    const double weight = prices[k] > 0 ? prices[k] * (1 + shift) : shift * least / best_paths[k];
    weights.push_back(std::stod(fmt::format("{:.{}g}", std::clamp(weight, 1e-300, 1e300), digits)));
  }
  return weights;
}

CuttingPlanes::CuttingPlanes(Weights weights, Weights best_paths)
    : weights_(std::move(weights)),
      best_paths_(std::move(best_paths)),
      tilt_(first_tilt),
      upper_(HUGE_VAL) {
  // At first, every demand's best path is worth the same.
  for (const double value : best_paths_) mixture_.prices.push_back(1 / value);
  const double sum = dot(mixture_.prices, weights_);
  for (double& price : mixture_.prices) price /= sum;
  next_ = tilted(mixture_.prices, best_paths_, tilt_, random_);
}

/// A run's weights must be positive. These add a tenth of `exact_gap` to its total, or so.
Weights CuttingPlanes::with_least_prices() const {
  Weights prices = mixture_.prices;
  for (std::size_t k = 0; k < prices.size(); ++k) {
    double most = weights_[k] * mixture_.fair_rate;
    for (const Weights& rates : rates_) most = std::max(most, rates[k]);
    const double share = exact_gap / 10 / static_cast<double>(prices.size());
    prices[k] = std::max({prices[k], most > 0 ? share * mixture_.fair_rate / most : 0, 1e-300});
  }
  return prices;
}

void CuttingPlanes::take(const CapacityResult& total) {
  upper_ = std::min(upper_, total.upper / dot(next_, weights_));
  Weights rates(weights_.size());
  for (std::size_t k = 0; k < total.rates.size(); ++k) rates[k] = total.rates[k].value;
  const bool gains = dot(rates, mixture_.prices) > mixture_.fair_rate * (1 + exact_gap / 2);
  const bool tilts_no_more = tilt_ < least_tilt || !total.exact;
  if (rates_.empty() || (gains && (!proving_ || tilts_no_more))) {
    policies_.push_back(next_);
    rates_.push_back(rates);
    mixture_ = best_mixture(rates_, weights_);
  }
  exact_ =
      total.exact && total.capacity <= mixture_.fair_rate * dot(next_, weights_) * (1 + exact_gap);
  stalled_ = proving_ && !gains && total.stop != Stop::time_limit;
  if (proving_) tilt_ /= total.exact ? tilt_step : 1;
  proving_ = !proving_ && !gains;
  next_ = proving_ ? with_least_prices()
                   : tilted(mixture_.prices, best_paths_, std::max(tilt_, least_tilt), random_);
}

Range CuttingPlanes::bounds() const {
  return checked_range(mixture_.fair_rate * (1 - exact_gap), upper_);
}

void CuttingPlanes::report(CapacityResult& result) const {
  result.capacity = mixture_.fair_rate;
  for (const double rate : mixture_.rates) result.rates.push_back({rate});
  for (std::size_t j = 0; j < policies_.size(); ++j) {
    if (mixture_.shares[j] > 0) result.schedule.push_back({mixture_.shares[j], policies_[j]});
  }
}

}  // namespace entcap
