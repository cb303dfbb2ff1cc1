// The search for the fair rate's prices, with runs whose rates and bounds are certain.
//
// The rates that can be reached form a convex set. A run for the largest total under weights λ
// gives a point of that set, and shows that the fair rate is at most that total over Σ λ × weight.
// The best mixture of the points so far is a lower bound, and its prices are the next λ (Kelley).
//
// Under the prices themselves routings tie, and the rates depend on who breaks the ties. So points
// are taken under prices that are tilted at random, which gives corners of the set. The prices as
// they are serve only to prove the mixture best.
#pragma once

#include <vector>

#include "capacity/fair/mixture.hpp"
#include "entcap/capacity.hpp"
#include "support/random.hpp"
#include "support/range.hpp"

namespace entcap {

/// `prices`, each times a random factor within `tilt` of 1, and rounded to a few digits more than
/// that needs. A price of 0 is raised, so that its demand gets the pairs that the others leave.
/// `best_paths` has the value of each demand's best path, without a weight.
Weights tilted(const Weights& prices, const Weights& best_paths, double tilt, Random& random);

class CuttingPlanes {
 public:
  CuttingPlanes(Weights weights, Weights best_paths);

  /// The weights for the next run.
  const Weights& next() const { return next_; }

  /// Takes that run's result.
  void take(const CapacityResult& total);

  Range bounds() const;
  bool exact() const { return exact_; }
  /// Whether more runs of the same kind can bring nothing.
  bool stalled() const { return stalled_; }

  /// Gives `result` the capacity, the rates and the schedule of the best mixture.
  void report(CapacityResult& result) const;

 private:
  Weights with_least_prices() const;

  Weights weights_;
  Weights best_paths_;
  std::vector<Weights> policies_;
  std::vector<Weights> rates_;
  Mixture mixture_;
  Weights next_;
  Random random_{0, 0};
  double tilt_;
  double upper_;
  /// Whether `next_` is not tilted.
  bool proving_ = false;
  bool exact_ = false;
  bool stalled_ = false;
};

}  // namespace entcap
