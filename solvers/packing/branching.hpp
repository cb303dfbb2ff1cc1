// Branch and bound over a fixed list of paths: how often to use each.
#pragma once

#include <span>
#include <vector>

#include "solvers/packing/simplex.hpp"
#include "solvers/path_set.hpp"

namespace entcap::packing {

/// A routing within this share of a bound meets it. rounding_allowance() covers that.
inline constexpr double proof_tolerance = 5e-12;

/// A reduced value below this share of the best path's is the rounding of a sum of prices.
inline constexpr double simplex_tolerance = 2e-14;

/// When a search may stop.
struct Goal {
  /// A routing of this value is known elsewhere, so only better ones are wanted.
  double known = 0;
  /// If positive, it is enough to find out on which side of it the optimum lies.
  double threshold = 0;

  /// A bound at or below this needs no more search.
  double cutoff(double found) const {
    return std::max(std::max(found, known) * (1 + proof_tolerance), threshold);
  }
  bool passed_by(double found) const { return threshold > 0 && found > threshold; }
};

class Branching {
 public:
  /// Starts a new list, which is then filled by add().
  void reset(std::span<const int> pairs, double tolerance);
  void add(std::span<const int> links, double value, int demand) {
    lp_.add_column(links, value, demand);
  }

  /// Improves `best` if the listed paths allow, and returns a bound on their routings, which have
  /// `most_paths` paths at most.
  double search(PathSet& best, const Goal& goal, double most_paths, Budget& budget);

 private:
  void visit(double parent_bound, int depth);
  double bound_from_prices();
  void round_down();
  /// Adds `count` uses of a column to the ones that every routing of the subtree has.
  void fix(int column, int count);
  bool fits(int column, int count) const;

  Simplex lp_;
  /// By row: what the fixed uses leave.
  std::vector<int> left_;
  std::vector<int> spare_;
  std::vector<double> prices_;
  /// The fixed uses, as columns and counts, and their value.
  std::vector<std::pair<int, int>> fixed_;
  PathSet* best_ = nullptr;
  PathSet trial_;
  Goal goal_;
  double most_paths_ = 0;
  Budget* budget_ = nullptr;
  /// The highest bound of a subtree that was pruned or left open.
  double bound_ = 0;
};

}  // namespace entcap::packing
