#include "solvers/checked/incumbent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace entcap {

Incumbent::Incumbent(const Model& model, const Magnitudes& magnitudes,
                     const std::vector<Inequality>& inequalities, std::vector<double> costs)
    : model_(model),
      magnitudes_(magnitudes),
      inequalities_(inequalities),
      costs_(std::move(costs)) {
  for (std::size_t j = 0; j < costs_.size(); ++j) {
    if (costs_[j] == 0) continue;
    smallest_cost_ = std::min(smallest_cost_, std::abs(costs_[j]) * magnitudes.unit(j));
    whole_ = whole_ && model.variables()[j].integer && costs_[j] == std::round(costs_[j]);
  }
}

void Incumbent::offer(std::vector<double> point) {
  // A value within rounding of a whole number is taken for it. Near 0 that may be rounding or a
  // value that a huge coefficient needs, so both readings are tried.
  std::vector<double> zeroed(point.size());
  for (std::size_t j = 0; j < point.size(); ++j) {
    const Column& column = model_.variables()[j];
    const double whole = std::round(point[j]);
    const bool near = column.integer || std::abs(point[j] - whole) <= 1e-11;
    zeroed[j] = std::clamp(near ? whole : point[j], column.lower, column.upper) + 0.0;  // Never -0.
    const bool tiny = !column.integer && whole == 0;
    point[j] = tiny ? std::clamp(point[j], column.lower, column.upper) + 0.0 : zeroed[j];
  }
  if (point != zeroed) keep_if_better(std::move(point));
  keep_if_better(std::move(zeroed));
}

/// With the integers put in, a row may be missed by 1e-9 of its smallest term, and by the rounding
/// of its values that are not whole.
bool Incumbent::satisfies_rows(std::span<const double> point) const {
  Box box = box_of(model_);
  for (std::size_t j = 0; j < point.size(); ++j) {
    if (model_.variables()[j].integer) box.lower[j] = box.upper[j] = point[j];
  }
  return std::all_of(inequalities_.begin(), inequalities_.end(), [&](const Inequality& whole_row) {
    const Inequality row = without_fixed(model_, whole_row, box);
    long double excess = -row.limit;
    double smallest = infinity;
    double rounding = 1e-15 * std::min(std::abs(row.limit), 1e6);
    for (const auto [variable, coefficient] : row.terms) {
      const double value = point[variable];
      excess += static_cast<long double>(coefficient) * value;
      const double step = std::max(std::abs(value), 1 / magnitudes_.leverage(variable));
      smallest = std::min(smallest, std::abs(coefficient) * step);
      if (value != std::round(value)) rounding += 1e-13 * std::abs(coefficient * value);
    }
    return excess <= (row.terms.empty() ? row.rounding : 1e-9 * smallest + rounding);
  });
}

void Incumbent::keep_if_better(std::vector<double> point) {
  long double cost = 0;
  double size = 0;
  double continuous_size = 0;
  for (std::size_t j = 0; j < point.size(); ++j) {
    cost += static_cast<long double>(costs_[j]) * point[j];
    size += std::abs(costs_[j] * point[j]);
    if (!model_.variables()[j].integer) continuous_size += std::abs(costs_[j] * point[j]);
  }
  if (!(cost < cost_) || !satisfies_rows(point) || !model_.evaluate(point).feasible()) return;
  // The gap is 1e-9 of the cost, but no huge cost may widen it to where a small one would hide.
  const double gap = whole_
                         ? 0.99
                         : std::max(1e-9 * std::clamp(size, smallest_cost_, 1e3 * smallest_cost_),
                                    1e-14 * continuous_size);
  values_ = std::move(point);
  cost_ = cost;
  cutoff_ = cost - gap;
}

}  // namespace entcap
