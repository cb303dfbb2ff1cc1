#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "entcap/solve.hpp"

namespace entcap {

/// Our own record of one CBC run: its limits, its best checked solution and its last sound bound.
/// CBC minimises a cost: the objective without its constant, scaled to suit CBC's tolerances.
class CbcSearch {
 public:
  CbcSearch(const Model& model, const SolveOptions& options, std::span<const double> start);

  const std::vector<double>& costs() const { return costs_; }
  /// From here on, any solution will do, and no bound is known.
  void drop_objective();
  /// By how much a solution must beat one of this cost to be worth finding.
  double increment(double cost) const;

  int node_limit() const;
  /// Looks at the clock and the interrupt flag. Once true, it stays true.
  bool must_stop();
  /// Why must_stop() said so, if it did.
  std::optional<SolveStatus> stopped() const { return stopped_; }

  /// Keeps a solution if it is the best so far. Returns whether it is feasible.
  bool offer(const double* solution);
  std::optional<double> best_cost() const { return best_cost_; }
  /// Notes that every solution still to be found costs this much at least.
  void raise_bound(double cost);
  void count_nodes(int nodes) { nodes_ += nodes; }
  std::uint64_t nodes() const { return nodes_; }

  Solution result(SolveStatus status) const;

 private:
  double objective_at(double cost) const;
  double least_cost(SolveStatus status) const;

  const Model& model_;
  SolveOptions options_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  std::optional<SolveStatus> stopped_;

  std::vector<double> costs_;
  /// What a cost of 1 is in the objective; negative for a maximisation.
  double unit_ = 1;
  /// Whether the objective's values differ by whole numbers only.
  bool whole_ = true;
  bool has_objective_ = true;

  std::vector<double> best_;
  std::optional<double> best_cost_;
  double bound_ = -infinity;
  std::uint64_t nodes_ = 0;
};

}  // namespace entcap
