#include "solvers/checked/dual_bound.hpp"

#include <algorithm>
#include <cmath>

namespace entcap {
namespace {

/// A sum counts as zero when it is this small beside its terms.
constexpr double cost_rounding = 1e-13;

struct Sum {
  long double value = 0;
  long double size = 0;

  void add(long double term) {
    value += term;
    size += std::abs(term);
  }
};

/// With `lenient`, each limit is raised by its own rounding.
Sum bound_with(const LinearProgram& program, std::span<const double> costs,
               std::span<const double> multipliers, std::span<const double> point, bool lenient) {
  Sum bound;
  std::vector<Sum> reduced(point.size());
  for (std::size_t j = 0; j < costs.size(); ++j) reduced[j].add(costs[j]);
  for (std::size_t i = 0; i < multipliers.size(); ++i) {
    const long double y = multipliers[i];
    const Inequality& inequality = program.inequalities[i];
    if (!(y > 0) || std::isinf(inequality.limit)) continue;
    bound.add(-y * (inequality.limit + (lenient ? inequality.rounding : 0)));
    for (const Term& term : inequality.terms) reduced[term.variable].add(y * term.coefficient);
  }
  for (std::size_t j = 0; j < reduced.size(); ++j) {
    const auto [cost, size] = reduced[j];
    if (cost == 0) continue;
    const double end = (cost > 0 ? program.box.lower : program.box.upper)[j];
    const bool far = std::abs(end) > 1e4 * std::max(1.0, std::abs(point[j]));
    bound.add(cost * (far && std::abs(cost) <= cost_rounding * size ? point[j] : end));
  }
  if (std::isnan(bound.value)) bound.value = -infinity;
  return bound;
}

/// A multiplier that should be 0 and is not quite can spoil the whole bound.
std::vector<double> without_noise(std::span<const double> multipliers) {
  double largest = 0;
  for (const double y : multipliers) largest = std::max(largest, y);
  std::vector<double> clean(multipliers.begin(), multipliers.end());
  std::replace_if(
      clean.begin(), clean.end(), [&](double y) { return y < 1e-11 * largest; }, 0);
  return clean;
}

}  // namespace

long double dual_bound(const LinearProgram& program, std::span<const double> multipliers,
                       std::span<const double> point) {
  const auto bound = [&](std::span<const double> y) {
    const Sum sum = bound_with(program, program.costs, y, point, false);
    return sum.value - 1e-18L * sum.size;
  };
  return std::max({bound(multipliers), bound(without_noise(multipliers)), bound({})});
}

bool proves_infeasible(const LinearProgram& program, std::span<const double> multipliers,
                       std::span<const double> point) {
  const auto proves = [&](std::span<const double> y) {
    const Sum sum = bound_with(program, {}, y, point, true);
    return sum.value > 1e-15L * sum.size;
  };
  return proves(multipliers) || proves(without_noise(multipliers));
}

}  // namespace entcap
