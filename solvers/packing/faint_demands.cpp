#include "solvers/packing/faint_demands.hpp"

#include <algorithm>
#include <vector>

#include "solvers/packing/branching.hpp"

namespace entcap::packing {
namespace {

PathSet solve_unscaled(const ScaledSolve& solve, std::span<const double> factors,
                       std::span<const int> pairs) {
  const PathSet scaled = solve(factors, pairs);
  PathSet routing;
  for (const PathSet::Entry& path : scaled.entries()) {
    routing.add_valued(scaled.links(path), path.count, path.value / factors[path.demand],
                       path.demand);
  }
  return routing;
}

/// Factors that keep the order of the demands, and narrow each wide gap between them to `ratio`.
std::vector<double> narrowing_factors(std::span<const double> best_values, double ratio) {
  std::vector<double> falling(best_values.begin(), best_values.end());
  std::ranges::sort(falling, std::greater());
  std::vector<double> factors(best_values.size());
  double above = falling.front();
  double factor = 1;
  for (const double value : falling) {
    if (value == 0) break;
    factor = std::min(1e300, factor * std::max(1.0, above / value / ratio));
    above = value;
    for (std::size_t k = 0; k < factors.size(); ++k) {
      if (best_values[k] == value) factors[k] = factor;
    }
  }
  return factors;
}

}  // namespace

bool has_faint_demand(std::span<const double> best_values) {
  const double top = std::ranges::max(best_values);
  return std::ranges::any_of(best_values,
                             [&](double value) { return value > 0 && value * faint_ratio < top; });
}

void serve_faint_demands(PathSet& routing, std::span<const double> best_values,
                         std::span<const int> pairs, const ScaledSolve& solve) {
  if (!has_faint_demand(best_values)) return;
  // Made louder, the faint demands break the others' ties. If they do more than that, they cost
  // some of the total, and are tried again less loud.
  for (const double ratio : {faint_ratio, faint_ratio * faint_ratio}) {
    const std::vector<double> factors = narrowing_factors(best_values, ratio);
    if (std::ranges::max(factors) == 1) break;
    PathSet louder = solve_unscaled(solve, factors, pairs);
    if (louder.value() < routing.value() * (1 - proof_tolerance)) continue;
    routing = std::move(louder);
    break;
  }

  const double top = std::ranges::max(best_values);
  std::vector<double> faint_values;
  std::vector<double> only_faint;
  for (const double value : best_values) {
    faint_values.push_back(value * faint_ratio < top ? value : 0);
    only_faint.push_back(faint_values.back() > 0 ? 1 : 0);
  }
  PathSet loud;
  PathSet faint;
  std::vector<int> left(pairs.begin(), pairs.end());
  for (const PathSet::Entry& path : routing.entries()) {
    const bool is_faint = only_faint[path.demand] > 0;
    (is_faint ? faint : loud).add_valued(routing.links(path), path.count, path.value, path.demand);
    for (const int link : routing.links(path)) left[link] -= is_faint ? 0 : path.count;
  }
  if (PathSet alone = solve(only_faint, left); alone.value() > faint.value())
    faint = std::move(alone);
  serve_faint_demands(faint, faint_values, left, solve);
  for (const PathSet::Entry& path : faint.entries())
    loud.add_valued(faint.links(path), path.count, path.value, path.demand);
  routing = std::move(loud);
}

}  // namespace entcap::packing
