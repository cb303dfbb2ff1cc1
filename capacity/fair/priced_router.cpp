#include "capacity/fair/priced_router.hpp"

#include <algorithm>
#include <numeric>

#include "capacity/fair/weighted_runs.hpp"
#include "capacity/snapshot_sums.hpp"

namespace entcap {

void normalise(Weights& prices) {
  const double sum = std::accumulate(prices.begin(), prices.end(), 0.0);
  for (double& price : prices) price /= sum;
}

Weights weights_for(Weights prices, const Weights& own_weights) {
  for (std::size_t k = 0; k < prices.size(); ++k)
    prices[k] = std::max(prices[k] / own_weights[k], 1e-300);
  return prices;
}

PricedRouter::PricedRouter(const Run& run, const Weights& own_weights)
    : run_(run), own_weights_(own_weights), router_(router_for(run)) {}

void PricedRouter::set_prices(const Weights& prices) {
  weights_ = prices;
  weights_ = weights_for(std::move(weights_), own_weights_);
  if (run_.options.solver != SnapshotSolver::cbc)
    return dynamic_cast<PathRouter&>(*router_).reweigh(weights_);
  question_ = with_weights(run_.problem.question, weights_);
  router_ = make_solver(question_, SnapshotSolver::cbc, run_.deadline);
}

Range PricedRouter::route(Sample& sample, double tolerance, std::span<const Controls> controls) {
  services_.assign(own_weights_.size(), 0);
  forecasts_.assign(controls.size(), 0);
  steps_ = 0;
  Range total;
  sample.draw([&](const LazySnapshot& snapshot, double weight) {
    Effort first;
    Range range = router_->lazy_value(snapshot, first);
    steps_ += static_cast<double>(first.spent);
    if (weight * range.width() > tolerance) {
      const double steps = static_cast<double>(first.spent) * weight * range.width() / tolerance;
      Effort second{static_cast<std::uint64_t>(std::min<double>(steps, Router::long_search))};
      range = intersect(range, router_->lazy_value(snapshot, second));
      steps_ += static_cast<double>(second.spent);
    }
    total += weight * range;
    for (std::size_t i = 0; i < controls.size(); ++i)
      forecasts_[i] += controls[i].forecast(snapshot);
    router_->add_rates(weight, services_);
  });
  for (std::size_t k = 0; k < services_.size(); ++k) services_[k] /= own_weights_[k];
  return total;
}

bool draws_plainly(const Design& design) {
  return design.plain() && design.strata.size() == 1;
}

double cost_of_routing(const Run& run, const Design& design) {
  return run.options.solver == SnapshotSolver::cbc ? cost_of_a_slow_router : design.cost;
}

}  // namespace entcap
