// The cheapest flows of a snapshot, and the bound on its capacity that they give.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "network/paths/arc_graph.hpp"
#include "solvers/path_set.hpp"
#include "support/deadline.hpp"

namespace entcap {

/// The next `count` paths each add `loss` to the cheapest flow.
struct FlowStep {
  Loss loss = 0;
  std::int64_t count = 0;
};

/// A bound on the worth of any routing whose paths each lose at least `floor`, and which, if it is
/// a maximum flow, costs at least `excess` more than the cheapest.
///
/// A routing's j best paths are a flow, so their losses sum to at least b_j = max(j × floor, c_j).
/// b is convex, and exp(-x) is convex and falling, so by majorisation the routing is worth at most
/// the sum of exp(-(b_j - b_(j-1))).
double flow_bound(std::span<const FlowStep> steps, LossScale scale, Loss floor = 0,
                  Loss excess = 0);

class MinCostFlow {
 public:
  void assign(int nodes, std::span<const LossyLink> links, LossScale scale);
  /// Measures the distances to the target with every link up, which guide all later searches.
  /// It pays when many snapshots follow.
  void aim();

  /// Once `deadline` has passed, flows and peelings on a large graph stop after their next path.
  /// The steps then still bound the capacity, and the flow counts as rerouted.
  void hurry_at(const Deadline& deadline) { deadline_ = &deadline; }
  bool hurried() const;

  /// Finds the cheapest maximum flow of at most `most` paths, by successive shortest paths.
  void solve(std::span<const int> pairs, std::int64_t most = INT64_MAX);
  const std::vector<FlowStep>& steps() const { return steps_; }
  /// Whether a later path rerouted an earlier one. If none did, direct_paths() are optimal.
  bool rerouted() const { return rerouted_; }
  PathSet& direct_paths() { return direct_; }
  /// Node prices under which no arc with room left has a negative cost.
  const std::vector<Loss>& potentials() const { return potential_; }

  /// Splits the flow of the last solve() into paths, the shortest first.
  void peel_flow(PathSet& paths);
  /// Takes the shortest path from the snapshot until none is left, or `most` are taken.
  void peel_snapshot(std::span<const int> pairs, PathSet& paths, std::int64_t most = INT64_MAX);
  /// Each node's least loss to `node` in the snapshot.
  const std::vector<Loss>& distances_to(int node, std::span<const int> pairs);
  /// Right after solve(): 0 for the nodes that can exchange more flow with `terminal`, and
  /// `infinite_loss` for the others.
  const std::vector<Loss>& residual_side(int terminal, std::span<const int> pairs);

  /// The pairs at the source or at the target, whichever are fewer.
  std::int64_t terminal_cut(std::span<const int> pairs) const;
  const ArcGraph& graph() const { return graph_; }
  /// Rises with each assign().
  std::uint64_t graph_number() const { return graph_number_; }
  LossScale scale() const { return scale_; }

 private:
  void peel(PathSet& paths, std::int64_t most, bool both_ways);
  void update_potentials();

  ArcGraph graph_;
  std::uint64_t graph_number_ = 0;
  LossScale scale_;
  const Deadline* deadline_ = nullptr;
  Dijkstra search_;
  std::vector<Loss> guide_;
  std::vector<Loss> potential_;
  /// By arc: the flow that it can still take. More than the link's pairs means that the opposite
  /// arc carries flow, which is cheaper to cancel.
  std::vector<int> room_;
  std::span<const int> pairs_;
  std::vector<int> trail_;
  std::vector<FlowStep> steps_;
  PathSet direct_;
  bool rerouted_ = false;
};

}  // namespace entcap
