// Builds routings of aged pairs. Every path takes the freshest pairs that its links have left, so
// a routing is an order of routes.
#pragma once

#include "network/paths/pricing.hpp"
#include "solvers/ageing/line_program.hpp"
#include "solvers/ageing/tangents.hpp"
#include "solvers/path_set.hpp"

namespace entcap::ageing {

class AgedPaths {
 public:
  AgedPaths(const AgedGraph& graph, Routes& routes);

  /// Starts with no path. `pairs` must stay as they are while it is used.
  void start(const HeldPairs& pairs);
  /// Takes the most valuable path on a known route, until none is left.
  void complete(Budget& budget);
  /// The same on any route. Says whether the budget, and the room of the search, let it finish.
  bool complete_by_search(Budget& budget);
  /// Starts again with these uses, the steepest line first. A route's amounts are rounded down
  /// after adding `rounding`.
  void round(std::span<const LineProgram::Use> uses, double rounding, Budget& budget);
  /// Hands the pairs out again, the freshest to the paths whose value falls fastest. As the measure
  /// is convex, that loses nothing.
  void reorder(const Tangents& tangents, Budget& budget);
  /// Like round(), for least fidelities: the paths with noise to spare get the old pairs.
  void round_within_limits(std::span<const LineProgram::Use> uses, Budget& budget);
  /// After the graph's weights have changed.
  void reweigh() { searched_.valuation = graph_.valuation; }

  /// Its links are the numbers of groups.
  const PathSet& paths() const { return paths_; }

 private:
  struct Bundle {
    int route;
    int count;
    /// What they are sorted by, the largest first.
    double key;
  };

  /// Of the route's next path; infinite if it has none.
  double next_noise(int route) const;
  /// Takes paths on the route, up to `most`, while their pairs are equal. Returns how many.
  int take(int route, int most, double noise, double value);
  void take_in_order(Budget& budget);
  void skip_pairs(int link, int count);
  /// Gives each of `singles_` its groups, and returns by how much each exceeds its limit.
  std::vector<double> share_out(std::vector<std::vector<int>>& groups, Budget& budget) const;

  const AgedGraph& graph_;
  Routes& routes_;
  const HeldPairs* pairs_ = nullptr;
  /// By link: its freshest group with a pair left, and how many that has.
  std::vector<int> next_;
  std::vector<int> left_;
  PathSet paths_;
  /// By path of `paths_`, with the noise as its key.
  std::vector<Bundle> taken_;
  std::vector<Bundle> order_;
  std::vector<double> sums_;
  std::vector<int> groups_;
  /// A route for each single path.
  std::vector<int> singles_;
  /// Its links have the fidelity of their next pair.
  PathGraph searched_;
  Pricing pricing_;
};

}  // namespace entcap::ageing
