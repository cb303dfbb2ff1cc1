// Which models have coefficients so far apart that CBC's tolerances decide their answer.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "entcap/model.hpp"

namespace entcap {

/// A solver lets each variable be off by a tolerance. In x ≤ M z, the tolerance on z lets x move M
/// times as far. That factor is z's leverage, and it multiplies along a chain of such rows.
class Magnitudes {
 public:
  /// Keeps a reference to the model, which must be linear.
  explicit Magnitudes(const Model& model);

  /// Whether CBC's tolerances can matter for the model.
  bool far_apart() const;
  /// Whether they are likely to, so that CBC's answer is worse than none.
  bool too_far_apart() const;
  /// Whether this solution avoids the large costs, and is made of costs that are tiny beside them.
  bool rests_on_tiny_costs(std::span<const double> values) const;
  /// More than 1 for a continuous variable whose coefficients are all small: the amount of it that
  /// makes the largest of them count as 1.
  double unit(std::size_t variable) const { return units_[variable]; }
  /// At least 1.
  double leverage(std::size_t variable) const { return leverage_[variable]; }

  /// Throws an InputError that names the row, or the objective, with the widest coefficients.
  [[noreturn]] void refuse() const;

 private:
  double finest_step(const Row& row, std::span<const double> leverage) const;
  double cost_ratio() const { return largest_cost_ / smallest_cost_; }

  const Model& model_;
  std::vector<double> units_;
  std::vector<double> leverage_;
  double most_leverage_ = 1;
  /// The row with the largest ratio of its own numbers.
  std::size_t widest_row_ = 0;
  double widest_ratio_ = 0;
  double smallest_cost_ = infinity;
  double largest_cost_ = 0;
};

/// Throws an InputError that names this row and its largest coefficient.
[[noreturn]] void refuse_row(const Model& model, std::size_t row);

}  // namespace entcap
