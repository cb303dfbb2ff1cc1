#pragma once

#include <span>
#include <vector>

#include "solvers/checked/magnitudes.hpp"
#include "solvers/checked/subproblem.hpp"

namespace entcap {

/// The best solution so far. Unlike Model::evaluate(), its check does not loosen with a row's
/// largest coefficient.
class Incumbent {
 public:
  /// Keeps references to all but the costs, which are minimised.
  Incumbent(const Model& model, const Magnitudes& magnitudes,
            const std::vector<Inequality>& inequalities, std::vector<double> costs);

  /// Rounds the integers of a point, and keeps it if it is feasible and the best so far.
  void offer(std::vector<double> point);

  bool exists() const { return cost_ < infinity; }
  const std::vector<double>& values() const { return values_; }
  /// A part of the search whose bound reaches this holds nothing worth finding.
  long double cutoff() const { return cutoff_; }
  /// What is proven once every part of the search has reached the cutoff.
  long double least_cost() const { return whole_ ? cost_ : cutoff_; }

 private:
  bool satisfies_rows(std::span<const double> point) const;
  void keep_if_better(std::vector<double> point);

  const Model& model_;
  const Magnitudes& magnitudes_;
  const std::vector<Inequality>& inequalities_;
  std::vector<double> costs_;
  double smallest_cost_ = infinity;
  /// Whether the costs of all solutions are whole numbers.
  bool whole_ = true;

  std::vector<double> values_;
  long double cost_ = infinity;
  long double cutoff_ = infinity;
};

}  // namespace entcap
