// The walks from source to target that never turn straight back, each weighing the product of its
// links' weights. They include every simple path, and unlike those can be summed quickly.
#pragma once

#include <span>
#include <vector>

#include "network/paths/arc_graph.hpp"
#include "support/random.hpp"

namespace entcap {

class Walks {
 public:
  /// Fewer links get more sweeps to converge. `idle` of them, which are loops, are not counted.
  Walks(int nodes, std::span<const LossyLink> links, std::span<const double> weights,
        std::size_t idle = 0);

  /// False if the walks around cycles make the sum diverge, or settle too slowly.
  bool converged() const { return converged_; }
  double total() const { return onward(source_node, -1); }
  const ArcGraph& graph() const { return graph_; }

  /// The next arc of a walk drawn in proportion to its weight, after the arc `last` (-1 at first).
  const Arc& draw(int node, int last, Random& random) const;

 private:
  double onward(int node, int last) const;
  bool sweep(std::span<const int> order, std::span<const double> weights);

  ArcGraph graph_;
  /// The weight of the walks that start with each arc, by the arc's id.
  std::vector<double> from_arc_;
  bool converged_ = false;
};

}  // namespace entcap
