// The `paths` solver on a snapshot that is drawn lazily: the flow bound, and where that leaves a
// gap, the usual search on a window around the users.
#pragma once

#include "solvers/lazy/lazy_flow.hpp"
#include "solvers/prover.hpp"
#include "solvers/router.hpp"

namespace entcap {

/// With many pairs on a link, the packing solver's warm start on the whole network is worth more,
/// unless that is very large.
bool suits_lazy_draws(const Network& network);
/// A window reaches no farther than to paths that are worth this share of the flow's last one. So
/// more steps leave less doubt.
double faintest_share(std::uint64_t steps);
/// One value, if the bound is within the solvers' tolerance of it.
Range closed_if_met(const Range& range);

class LazySolver {
 public:
  LazySolver(const LossGraph& graph, const Deadline& deadline)
      : scale_(graph.scale), deadline_(deadline), flow_(graph, deadline) {}

  /// In units of gain.
  Range optimum(const LazySnapshot& snapshot, Effort& effort);
  Range greedy(const LazySnapshot& snapshot, Effort& effort);
  /// The routing behind the lower end of the last range. A path's links may be out of order.
  const PathSet& paths() const { return paths_; }
  LazyFlow& flow() { return flow_; }

 private:
  Range refine(const LazySnapshot& snapshot, const Range& range, Effort& effort);
  /// The window's optimum. Its routing is kept if it beats `known`.
  Range search_window(double known, Effort& effort);

  LossScale scale_;
  const Deadline& deadline_;
  LazyFlow flow_;
  PathSet paths_;
  Window window_;
  std::vector<LossyLink> links_;
  std::vector<int> pairs_;
  PathSearch search_;
  Prover prover_;
};

}  // namespace entcap
