#include "capacity/fair/priced_router.hpp"

#include <algorithm>
#include <cmath>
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

bool RoutingCosts::proofs_pay(double error) const {
  // About the interval's width, with its allowance for unseen outcomes.
  constexpr double width_in_errors = 3;

  const double with_proofs = mean(first_level) + of_proofs();
  return mean(doubt) * std::sqrt(mean(first_level) + mean(proofs)) >=
         width_in_errors * error * (std::sqrt(with_proofs) - std::sqrt(mean(first_level)));
}

PricedRouter::PricedRouter(const Run& run, const Weights& own_weights)
    : run_(run), own_weights_(own_weights), router_(router_for(run)) {}

void PricedRouter::restart(const RoutingCosts& earlier) {
  router_->restart();
  all_costs_ = earlier;
}

void PricedRouter::set_prices(const Weights& prices) {
  weights_ = prices;
  weights_ = weights_for(std::move(weights_), own_weights_);
  if (run_.options.solver != SnapshotSolver::cbc) return router_->reweigh(weights_);
  question_ = with_weights(run_.problem.question, weights_);
  router_ = make_solver(question_, SnapshotSolver::cbc, run_.deadline);
}

Range PricedRouter::route(Sample& sample, double error, std::span<const Controls> controls) {
  services_.assign(own_weights_.size(), 0);
  forecasts_.assign(controls.size(), 0);
  auto& costs = costs_.sums = {1};
  const bool proving = all_costs_.proofs_pay(error);
  Range total;
  sample.draw([&](const LazySnapshot& snapshot, double weight) {
    Effort first;
    Range range = router_->lazy_value(snapshot, first);
    const double errors = weight * range.width() / error;
    const bool notable = 2 * errors > 1;
    costs[RoutingCosts::first_level] += static_cast<double>(first.spent);
    costs[RoutingCosts::doubt] += weight * range.width();
    costs[RoutingCosts::open] += notable ? 1 : 0;
    if (proving && notable) {
      const double steps = errors * static_cast<double>(first.spent);
      Effort second{static_cast<std::uint64_t>(std::min<double>(steps, Router::long_search))};
      range = intersect(range, router_->lazy_value(snapshot, second));
      costs[RoutingCosts::proofs] += static_cast<double>(second.spent);
      ++costs[RoutingCosts::tries];
    }
    total += weight * range;
    for (std::size_t i = 0; i < controls.size(); ++i)
      forecasts_[i] += controls[i].forecast(snapshot);
    router_->add_rates(weight, services_);
  });
  for (std::size_t k = 0; k < services_.size(); ++k) services_[k] /= own_weights_[k];
  for (std::size_t i = 0; i < costs.size(); ++i) all_costs_.sums[i] += costs[i];
  return total;
}

bool draws_plainly(const Design& design) {
  return design.plain() && design.strata.size() == 1;
}

double cost_of_routing(const Run& run, const Design& design) {
  return run.options.solver == SnapshotSolver::cbc ? cost_of_a_slow_router : design.cost;
}

}  // namespace entcap
