// This is a matrix game between policies and demands. Clp solves: maximise Σ y over y ≥ 0, with
// Σ y × rate / weight ≤ 1 for each policy. Its solution gives the prices, and its dual the shares.
#include "capacity/fair/mixture.hpp"

#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace entcap {
namespace {

/// The cutting planes must close to 1e-10, and Clp's own tolerances are 1e-7.
constexpr double mixture_tolerance = 1e-13;

/// Sets the shares and the prices, up to a factor each. `rows` has the rates of each policy, as
/// shares of the most that any policy gives the demand. `needs` has what each demand needs of that,
/// if the neediest needs all.
void solve_game(const std::vector<Weights>& rows, const Weights& needs, Mixture& mixture) {
  const int demands = static_cast<int>(needs.size());
  ClpSimplex clp;
  clp.setLogLevel(0);
  clp.scaling(0);
  clp.setPrimalTolerance(mixture_tolerance);
  clp.setDualTolerance(mixture_tolerance);
  clp.setZeroTolerance(mixture_tolerance * mixture_tolerance);
  clp.resize(0, demands);
  std::vector<int> columns(demands);
  std::iota(columns.begin(), columns.end(), 0);
  for (const int k : columns) clp.setObjectiveCoefficient(k, -needs[k]);
  for (const Weights& row : rows) clp.addRow(demands, columns.data(), row.data(), -COIN_DBL_MAX, 1);
  clp.primal();
  for (std::size_t j = 0; j < rows.size(); ++j)
    mixture.shares[j] = std::max(0.0, -clp.dualRowSolution()[j]);
  for (const int k : columns) {
    mixture.prices[k] = std::max(0.0, clp.primalColumnSolution()[k]) * needs[k];
    // Clp does not see a need below its tolerance. The demand's best policy makes up what it lacks,
    // which costs the others no more than that.
    double lack = needs[k];
    std::size_t best = 0;
    for (std::size_t j = 0; j < rows.size(); ++j) {
      lack -= mixture.shares[j] * rows[j][k];
      if (rows[j][k] > rows[best][k]) best = j;
    }
    if (lack > mixture_tolerance * needs[k]) mixture.shares[best] += lack;
  }
  // Any prices give a true bound, so a failure of Clp costs only tightness.
  if (!(std::ranges::max(mixture.prices) > 0)) mixture.prices = needs;
}

}  // namespace

Mixture best_mixture(std::span<const std::vector<double>> points, std::span<const double> weights) {
  const std::size_t demands = weights.size();
  Mixture mixture{std::vector<double>(points.size()), Weights(demands), 0, Weights(demands)};
  // Rates may differ by many orders, so each demand's are divided by its best.
  Weights best(demands);
  for (const Weights& point : points) {
    for (std::size_t k = 0; k < demands; ++k) best[k] = std::max(best[k], point[k] / weights[k]);
  }
  if (const double least = std::ranges::min(best); least > 0) {
    std::vector<Weights> rows(points.begin(), points.end());
    Weights needs;
    for (std::size_t k = 0; k < demands; ++k) {
      needs.push_back(least / best[k]);
      for (Weights& row : rows) row[k] = row[k] / weights[k] / best[k];
    }
    solve_game(rows, needs, mixture);
  } else {
    // While some demands get nothing at all, they alone have a price.
    for (std::size_t k = 0; k < demands; ++k) mixture.prices[k] = best[k] == 0 ? 1 : 0;
    mixture.shares.front() = 1;
  }

  const double all_shares = std::accumulate(mixture.shares.begin(), mixture.shares.end(), 0.0);
  const double all_prices = std::accumulate(mixture.prices.begin(), mixture.prices.end(), 0.0);
  for (double& share : mixture.shares) share /= all_shares;
  mixture.fair_rate = HUGE_VAL;
  for (std::size_t k = 0; k < demands; ++k) {
    mixture.prices[k] /= all_prices * weights[k];
    for (std::size_t j = 0; j < points.size(); ++j)
      mixture.rates[k] += mixture.shares[j] * points[j][k];
    mixture.fair_rate = std::min(mixture.fair_rate, mixture.rates[k] / weights[k]);
  }
  return mixture;
}

}  // namespace entcap
