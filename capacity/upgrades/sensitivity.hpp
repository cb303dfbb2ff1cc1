// What one pair more or less, or a slightly better repeater, would make of one snapshot.
#pragma once

#include <map>
#include <vector>

#include "capacity/run.hpp"
#include "solvers/prover.hpp"

namespace entcap {

/// Most changes cannot matter, which the snapshot's flow shows without a new solve. The rest are
/// solved again. A range is open only if a solve was not proven. One object serves one thread.
class Sensitivity {
 public:
  explicit Sensitivity(const Run& run);

  /// As Router::restart().
  void restart();
  /// Solves `snapshot`, which the other calls then refer to, and returns its capacity.
  Range look_at(const Snapshot& snapshot);
  /// Prepares the calls below, right after look_at().
  void survey();
  Range gain_from_pairs(std::size_t link, int pairs);
  /// The link must hold a pair.
  Range loss_of_pair(std::size_t link);
  /// The slope of the capacity in the repeater's q, toward nudged(q). Nothing if not proven.
  std::optional<double> slope(std::size_t node);

 private:
  struct Solver {
    PathSearch search;
    Prover prover;
  };

  Range solve(Solver& solver) const;
  Range solve_with(std::size_t link, int change);
  /// Whether a routing with no more paths than the flow, one of this loss, can reach `worth`.
  bool could_reach(Loss loss, double worth) const;
  Solver& nudged_solver(std::size_t node);

  const Run& run_;
  const LossGraph& graph_;
  /// By node of the network: its number in the graph, or -1.
  std::vector<int> numbers_;
  Solver own_;
  PathSearch& search_ = own_.search;
  std::map<std::size_t, Solver> nudged_;
  Snapshot snapshot_;
  Range capacity_;
  /// The most that all paths but one can be worth.
  double others_ = 0;
  std::vector<int> used_;
  std::vector<Loss> from_source_;
  std::vector<Loss> to_target_;
  /// Below `infinite_loss` on the two sides of the flow's cuts.
  std::vector<Loss> source_side_;
  std::vector<Loss> target_side_;
};

}  // namespace entcap
