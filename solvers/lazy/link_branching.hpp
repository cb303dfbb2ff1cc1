// Branch and price for demands that compete on a mesh.
//
// Paths tie there in vast numbers, so no list of them closes the gap that crossing demands leave in
// the relaxation. But a link with one pair serves one path at most. So a branch closes it either
// to one demand or to all the others, and prices bound each branch as they do the whole. Where only
// one demand's paths share a pair, they are told apart by their first links.
#pragma once

#include <compare>
#include <vector>

#include "network/paths/pricing.hpp"
#include "solvers/packing/branching.hpp"
#include "support/range.hpp"

namespace entcap {

class LinkBranching {
 public:
  /// Sets `best` to the best routing that it finds, and returns a bound on all. That stays above
  /// the goal if the budget ends, or if a gap is left where only links with several pairs are
  /// shared.
  double search(const PathGraph& graph, std::span<const int> pairs, const packing::Goal& goal,
                Budget& budget, PathSet& best);

 private:
  /// A demand's paths: all of them, or those that start with one link.
  struct PathClass {
    int demand = 0;
    int first_link = -1;

    bool holds(const PathClass& other) const {
      return demand == other.demand && (first_link < 0 || first_link == other.first_link);
    }
    // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of a comparison for a pointer.
    auto operator<=>(const PathClass&) const = default;
  };
  /// A branch, by what it adds to its parent's.
  struct Branch {
    int parent = -1;
    int link = -1;
    PathClass paths;
    /// Whether the link is closed to all other paths, or else to these.
    bool owns = false;
  };

  /// Starts a relaxation of the known paths that the branch allows.
  void enter(int branch, Budget& budget);
  /// Returns a bound on the branch, as soon as that is `enough`.
  double relax(double bound, double enough, Budget& budget);
  void round(Budget& budget, PathSet& best);
  /// With no link if there is none to branch on.
  Branch most_contested(bool within_demands);
  PathClass class_of(int column) const;

  const PathGraph* graph_ = nullptr;
  std::span<const int> pairs_;
  Pricing pricing_;
  packing::Simplex lp_;
  double tolerance_ = 0;
  std::vector<Branch> branches_;
  /// The classes that the current branch tells apart, and the pairs that it leaves to each.
  std::vector<PathClass> classes_;
  std::vector<std::vector<int>> open_;
  std::vector<double> prices_;
  std::vector<int> left_;
  /// The paths of every basis so far.
  PathSet known_;
  PathSet trial_;
};

}  // namespace entcap
