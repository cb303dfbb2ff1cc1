// One snapshot of aged pairs. A few lines give a first bound and a routing, and many lines a bound
// within about a thousandth. Only the packing solver, with a link for each group of pairs, can
// close that gap, and only where the pairs are few.
#pragma once

#include "solvers/ageing/aged_paths.hpp"
#include "solvers/ageing/line_bound.hpp"
#include "solvers/packing/packer.hpp"
#include "solvers/router.hpp"

namespace entcap::ageing {

/// One object serves one thread. The pairs are those of the graph's links.
class AgedSolver {
 public:
  AgedSolver(const Question& question, const Deadline& deadline);
  AgedSolver(const AgedSolver&) = delete;
  AgedSolver& operator=(const AgedSolver&) = delete;

  const AgedGraph& graph() const { return graph_; }
  void reweigh(std::span<const double> weights);

  Range optimum(const HeldPairs& pairs, Effort& effort);
  /// Takes the most valuable path until none is left.
  Range greedy(const HeldPairs& pairs, Effort& effort);
  /// The routing behind the lower end of the last range. Its links are the numbers of groups.
  const PathSet& paths() const { return best_; }
  /// A bound that also holds for routings with fractions of paths.
  double relaxed_bound(const HeldPairs& pairs);

 private:
  Range range() const;
  bool is_open(const Effort& effort) const;
  void keep_if_better();
  /// Returns the bound of these lines.
  double relax(const HeldPairs& pairs, int lines, double penalty, Budget& budget);
  void relax_with_penalties(const HeldPairs& pairs, int lines, Budget& budget);
  void pack(const HeldPairs& pairs, std::uint64_t steps, Effort& effort);

  const Deadline& deadline_;
  AgedGraph graph_;
  Routes routes_;
  Tangents tangents_;
  LineBound bound_;
  AgedPaths builder_;
  packing::Packer packer_;
  /// The links from the source to the target, if the graph is no more than that.
  std::vector<int> only_route_;
  PathSet best_;
  double upper_ = 0;
};

}  // namespace entcap::ageing
