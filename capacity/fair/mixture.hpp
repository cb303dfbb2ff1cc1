// The best way to share the time among some routing policies, so that the demand that is served
// worst gets the most.
#pragma once

#include <span>
#include <vector>

namespace entcap {

/// One number for each demand.
using Weights = std::vector<double>;

struct Mixture {
  /// By policy. They add up to 1.
  std::vector<double> shares;
  /// By demand: the mixture's rates.
  std::vector<double> rates;
  /// The least of rate / weight, computed from the shares.
  double fair_rate = 0;
  /// By demand: prices λ with Σ λ × weight = 1, under which no policy's total exceeds the fair
  /// rate.
  std::vector<double> prices;
};

/// `points` holds the demands' rates under each policy, of which there is one at least.
Mixture best_mixture(std::span<const std::vector<double>> points, std::span<const double> weights);

}  // namespace entcap
