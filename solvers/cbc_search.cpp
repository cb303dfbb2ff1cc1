#include "solvers/cbc_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "entcap/error.hpp"

namespace entcap {
namespace {

/// The size of the largest cost: big enough that the simplex method's absolute tolerance of 1e-7
/// hides nothing, the smallest cost included, and small enough for double precision. It is no
/// round number, so that CBC sees no pattern in the costs.
double largest_cost(double smallest, double largest) {
  return std::clamp(largest / smallest, 1e4, 1e7) * std::numbers::sqrt2;
}

}  // namespace

CbcSearch::CbcSearch(const Model& model, const SolveOptions& options, std::span<const double> start)
    : model_(model), options_(options), costs_(model.variables().size()) {
  if (options.time_limit && std::isnan(*options.time_limit)) {
    throw InputError("the time limit is not a number");
  }
  double smallest = infinity;
  double largest = 0;
  for (const auto [variable, coefficient] : model.objective().terms()) {
    smallest = std::min(smallest, std::abs(coefficient));
    largest = std::max(largest, std::abs(coefficient));
    whole_ =
        whole_ && model.variables()[variable].integer && coefficient == std::round(coefficient);
  }
  if (largest > 0) unit_ = largest / largest_cost(smallest, largest);
  unit_ = std::max(unit_, std::numeric_limits<double>::min());
  if (model.sense() == Sense::maximize) unit_ = -unit_;
  for (const Term& term : model.objective().terms()) {
    costs_[term.variable] = term.coefficient / unit_;
  }
  if (start.empty()) return;
  if (const Evaluation check = model.evaluate(start); !check.feasible()) {
    throw InputError("the start is not feasible: " + model.describe(check.violations.front()));
  }
  offer(start.data());
}

void CbcSearch::drop_objective() {
  std::fill(costs_.begin(), costs_.end(), 0);
  has_objective_ = false;
}

double CbcSearch::increment(double cost) const {
  // CBC's cost is 1e50 or more until it has a solution.
  const double noise = std::max(1e-7, std::abs(cost) < 1e40 ? 1e-11 * std::abs(cost) : 0);
  return whole_ ? std::max(noise, 0.99 / std::abs(unit_)) : noise;
}

int CbcSearch::node_limit() const {
  constexpr std::uint64_t most = std::numeric_limits<int>::max();
  return static_cast<int>(std::min(options_.node_limit.value_or(most), most));
}

bool CbcSearch::must_stop() {
  if (stopped_) return true;
  if (options_.interrupt != nullptr && options_.interrupt->load()) {
    stopped_ = SolveStatus::interrupted;
  } else if (options_.time_limit) {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began_;
    if (spent.count() >= *options_.time_limit) stopped_ = SolveStatus::time_limit;
  }
  return stopped_.has_value();
}

bool CbcSearch::offer(const double* solution) {
  std::vector<double> values(solution, solution + costs_.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Column& column = model_.variables()[i];
    if (column.integer) values[i] = std::round(values[i]);
    values[i] = std::clamp(values[i], column.lower, column.upper) + 0.0;  // Never -0.
  }
  if (!model_.evaluate(values).feasible()) return false;
  const double cost = std::inner_product(costs_.begin(), costs_.end(), values.begin(), 0.0);
  if (!best_cost_ || cost < *best_cost_) {
    best_cost_ = cost;
    best_ = std::move(values);
  }
  return true;
}

void CbcSearch::raise_bound(double cost) {
  if (has_objective_) bound_ = std::max(bound_, cost);
}

double CbcSearch::objective_at(double cost) const {
  return cost * unit_ + model_.objective().constant();
}

double CbcSearch::least_cost(SolveStatus status) const {
  if (status == SolveStatus::infeasible) return infinity;
  if (status == SolveStatus::unbounded) return -infinity;
  if (!best_cost_) return bound_;
  // Nodes were dropped that might have beaten the best solution by less than the increment.
  const double step = increment(*best_cost_);
  const double dropped = *best_cost_ - (whole_ && step * std::abs(unit_) < 1 ? 0 : step);
  return status == SolveStatus::optimal ? dropped : std::min(bound_, dropped);
}

Solution CbcSearch::result(SolveStatus status) const {
  Solution solution{.status = status,
                    .bound = objective_at(least_cost(status)),
                    .nodes = nodes_,
                    .lineage = model_.lineage()};
  if (!best_cost_) return solution;
  const double objective = model_.objective().evaluate(best_);
  solution.objective = objective;
  solution.values = best_;
  solution.bound =
      unit_ > 0 ? std::min(solution.bound, objective) : std::max(solution.bound, objective);
  return solution;
}

}  // namespace entcap
