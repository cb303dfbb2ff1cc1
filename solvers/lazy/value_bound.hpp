// What the cheapest flows of one demand say of its routings, for any path value.
//
// A path of positive value costs D at most, and is worth at most φ(its cost), where φ is convex and
// falling up to D. The j cheapest of a routing's k paths are a flow, so they cost at least c_j, and
// at least c_k - (k - j) D. The greater of those, b_j, is convex in j. By majorisation the routing
// is worth at most the sum of φ(b_j - b_(j-1)).
#pragma once

#include <span>
#include <vector>

#include "network/demand_graph.hpp"
#include "solvers/min_cost_flow.hpp"

namespace entcap {

/// Its values are without the demand's weight.
class ValueBound {
 public:
  struct Routings {
    /// No routing is worth more, or has more paths of positive value.
    double value = 0;
    double paths = 0;
    /// Nor is one worth more than this without any one of those paths.
    double others = 0;
    /// φ of the last step that counts in full.
    double last = 0;
  };

  /// Sets `costs`, which are the hops if a path's value depends on nothing else.
  ValueBound(const DemandGraph& graph, LossGraph& costs);

  /// D.
  Loss dearest() const { return dearest_; }
  /// φ, and 0 beyond D.
  double at(Loss cost) const;
  /// A cost beyond which every path is worth less than `value`, or nothing.
  Loss reach(double value) const;
  /// Whether a cheapest path is always a most valuable one.
  bool by_hops() const { return !by_hops_.empty(); }
  Routings of(std::span<const FlowStep> steps) const;

 private:
  /// φ is this table, or else K exp(-cost).
  std::vector<double> by_hops_;
  double worth_of_gain_ = 0;
  LossScale scale_;
  Loss dearest_ = 0;
};

}  // namespace entcap
