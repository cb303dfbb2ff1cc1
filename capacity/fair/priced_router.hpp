// Routes samples under prices that change from one to the next.
//
// The sampled fair rate works with each demand's *service*, its rate over its weight, and with
// prices of the services that add up to 1. A router's weights are then price / weight.
#pragma once

#include <memory>

#include "capacity/fair/mixture.hpp"
#include "capacity/sampling/sampler.hpp"

namespace entcap {

/// Scales `prices` to a sum of 1.
void normalise(Weights& prices);
/// The weights under which a routing's total is Σ price × service.
Weights weights_for(Weights prices, const Weights& own_weights);

/// One object serves one thread.
class PricedRouter {
 public:
  /// `own_weights` are the demands' weights in the fair question.
  PricedRouter(const Run& run, const Weights& own_weights);

  void restart() { router_->restart(); }
  void set_prices(const Weights& prices);
  /// Draws the sample, and returns a range for its best total. A proof is tried only where the
  /// first routing leaves more open than `tolerance`, and for longer the more that is.
  Range route(Sample& sample, double tolerance, std::span<const Controls> controls = {});
  /// Of the last sample, in the unit of the run's problem.
  const Weights& services() const { return services_; }
  const Weights& forecasts() const { return forecasts_; }
  double steps() const { return steps_; }

 private:
  const Run& run_;
  const Weights& own_weights_;
  Weights weights_;
  /// For CBC, which gets a new question where another solver gets new weights.
  Question question_;
  std::unique_ptr<Router> router_;
  Weights services_;
  Weights forecasts_;
  double steps_ = 0;
};

/// Whether a sample is one snapshot with a weight of 1.
bool draws_plainly(const Design& design);

/// As Observers::cost.
double cost_of_routing(const Run& run, const Design& design);

}  // namespace entcap
