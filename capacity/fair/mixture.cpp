// This is a matrix game between policies and demands. The simplex method solves: maximise Σ y over
// y ≥ 0, with Σ y × rate / weight ≤ 1 for each policy. Its solution gives the prices, and its dual
// the shares.
#include "capacity/fair/mixture.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>
#include <numeric>
#include <type_traits>
#include <utility>

namespace entcap {
namespace {

/// Policies often differ only in their last bits, and a pivot on such a difference can spoil the
/// result. That is noticed, and the game is then solved again with far more digits.
using Precise = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<60>,
                                              boost::multiprecision::et_off>;
constexpr double least_gap_for_precise = 1e-12;

/// A row for each policy and one for the objective; a column for each demand and one for the
/// limits.
template <class Real>
class Tableau {
 public:
  Tableau(std::size_t policies, std::size_t demands)
      : cells(policies + 1, std::vector<Real>(demands + 1)), in_row(policies), in_column(demands) {
    std::iota(in_column.begin(), in_column.end(), 0);
    std::iota(in_row.begin(), in_row.end(), demands);
  }

  /// By Bland's rule, which cannot cycle.
  void solve() {
    const Real negligible = std::is_same_v<Real, Precise> ? 1e-25 : 1e-15;
    const std::size_t rows = in_row.size();
    const std::size_t columns = in_column.size();
    for (std::size_t left = 1000 * (rows + columns); left > 0; --left) {
      std::size_t column = columns;
      for (std::size_t c = 0; c < columns; ++c) {
        if (cells[rows][c] < -negligible && (column == columns || in_column[c] < in_column[column]))
          column = c;
      }
      if (column == columns) return;
      const auto ratio = [&](std::size_t r) {
        return std::pair(cells[r][columns] / cells[r][column], in_row[r]);
      };
      std::size_t row = rows;
      for (std::size_t r = 0; r < rows; ++r) {
        if (cells[r][column] > negligible && (row == rows || ratio(r) < ratio(row))) row = r;
      }
      if (row == rows) return;
      exchange(row, column);
    }
  }

  std::vector<std::vector<Real>> cells;
  /// The variables: first the demands' y, then the policies' slacks.
  std::vector<std::size_t> in_row;
  std::vector<std::size_t> in_column;

 private:
  void exchange(std::size_t row, std::size_t column) {
    const Real pivot = std::exchange(cells[row][column], 1);
    for (Real& cell : cells[row]) cell /= pivot;
    for (std::size_t r = 0; r < cells.size(); ++r) {
      if (r == row) continue;
      const Real factor = std::exchange(cells[r][column], 0);
      for (std::size_t c = 0; c < cells[r].size(); ++c) cells[r][c] -= factor * cells[row][c];
    }
    std::swap(in_row[row], in_column[column]);
  }
};

template <class Real>
Mixture solve_game(std::span<const std::vector<double>> points, std::span<const double> weights) {
  const std::size_t demands = weights.size();
  Mixture mixture{std::vector<double>(points.size()), std::vector<double>(demands), 0,
                  std::vector<double>(demands)};
  // Rates may differ by many orders, so each demand's are divided by its best.
  std::vector<double> best(demands);
  for (const std::vector<double>& point : points) {
    for (std::size_t k = 0; k < demands; ++k) best[k] = std::max(best[k], point[k] / weights[k]);
  }
  const double least = *std::ranges::min_element(best);
  Tableau<Real> tableau(points.size(), demands);
  for (std::size_t j = 0; least > 0 && j < points.size(); ++j) {
    for (std::size_t k = 0; k < demands; ++k) {
      tableau.cells[j][k] = points[j][k] / weights[k] / best[k];
      tableau.cells.back()[k] = -least / best[k];
    }
    tableau.cells[j][demands] = 1;
  }
  tableau.solve();
  for (std::size_t c = 0; c < demands; ++c) {
    const std::size_t variable = tableau.in_column[c];
    if (variable >= demands)
      mixture.shares[variable - demands] =
          std::max(0.0, static_cast<double>(tableau.cells.back()[c]));
  }
  for (std::size_t r = 0; r < points.size(); ++r) {
    const std::size_t k = tableau.in_row[r];
    if (k < demands)
      mixture.prices[k] = std::max(0.0, static_cast<double>(tableau.cells[r][demands])) *
                          (least / best[k]) / weights[k];
  }
  // While some demands get nothing at all, they alone have a price.
  for (std::size_t k = 0; least == 0 && k < demands; ++k)
    mixture.prices[k] = best[k] == 0 ? 1 / weights[k] : 0;
  if (least == 0) mixture.shares.front() = 1;

  const double all_shares = std::accumulate(mixture.shares.begin(), mixture.shares.end(), 0.0);
  const double all_prices =
      std::inner_product(weights.begin(), weights.end(), mixture.prices.begin(), 0.0);
  for (double& price : mixture.prices) price /= all_prices;
  for (std::size_t j = 0; j < points.size(); ++j) {
    mixture.shares[j] /= all_shares;
    for (std::size_t k = 0; k < demands; ++k) mixture.rates[k] += mixture.shares[j] * points[j][k];
  }
  mixture.fair_rate = HUGE_VAL;
  for (std::size_t k = 0; k < demands; ++k)
    mixture.fair_rate = std::min(mixture.fair_rate, mixture.rates[k] / weights[k]);
  return mixture;
}

}  // namespace

Mixture best_mixture(std::span<const std::vector<double>> points, std::span<const double> weights) {
  const Mixture mixture = solve_game<long double>(points, weights);
  const bool optimal = std::ranges::all_of(points, [&](const std::vector<double>& point) {
    return std::inner_product(point.begin(), point.end(), mixture.prices.begin(), 0.0) <=
           mixture.fair_rate * (1 + least_gap_for_precise);
  });
  return optimal ? mixture : solve_game<Precise>(points, weights);
}

}  // namespace entcap
