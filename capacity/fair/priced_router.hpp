// Routes samples under prices that change from one to the next.
//
// The sampled fair rate works with each demand's *service*, its rate over its weight, and with
// prices of the services that add up to 1. A router's weights are then price / weight.
#pragma once

#include <algorithm>
#include <array>
#include <memory>

#include "capacity/fair/mixture.hpp"
#include "capacity/sampling/sampler.hpp"

namespace entcap {

/// Scales `prices` to a sum of 1.
void normalise(Weights& prices);
/// The weights under which a routing's total is Σ price × service.
Weights weights_for(Weights prices, const Weights& own_weights);

/// What samples have cost, in search steps, and what their first routings left open.
struct RoutingCosts {
  enum Figure : std::size_t { samples, first_level, doubt, open, tries, proofs, figures };

  /// Of the mean sample.
  double mean(Figure figure) const { return sums[figure] / std::max(1.0, sums[samples]); }
  /// What proofs would add to its cost.
  double of_proofs() const { return sums[tries] > 0 ? mean(open) * sums[proofs] / sums[tries] : 0; }
  /// Whether proofs would take more doubt from an interval than their time would add to its noise.
  /// `error` is the standard error that samples at the mean cost have reached.
  bool proofs_pay(double error) const;

  std::array<double, figures> sums{};
};

/// One object serves one thread.
class PricedRouter {
 public:
  /// `own_weights` are the demands' weights in the fair question.
  PricedRouter(const Run& run, const Weights& own_weights);

  /// Before each block, with the costs of earlier ones.
  void restart(const RoutingCosts& earlier);
  void set_prices(const Weights& prices);
  /// Draws the sample, and returns a range for its best total. If proofs pay, one is tried where
  /// the first routing leaves about the standard `error` open, and for longer the more it does.
  Range route(Sample& sample, double error, std::span<const Controls> controls = {});
  /// Of the last sample, in the unit of the run's problem.
  const Weights& services() const { return services_; }
  const Weights& forecasts() const { return forecasts_; }
  const RoutingCosts& costs() const { return costs_; }

 private:
  const Run& run_;
  const Weights& own_weights_;
  Weights weights_;
  /// For CBC, which gets a new question where another solver gets new weights.
  Question question_;
  std::unique_ptr<Router> router_;
  Weights services_;
  Weights forecasts_;
  RoutingCosts costs_;
  RoutingCosts all_costs_;
};

/// Whether a sample is one snapshot with a weight of 1.
bool draws_plainly(const Design& design);

/// As Observers::cost.
double cost_of_routing(const Run& run, const Design& design);

}  // namespace entcap
