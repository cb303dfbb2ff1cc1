// A part of a large snapshot, as a small graph of its own.
#pragma once

#include <vector>

#include "network/loss_graph.hpp"

namespace entcap {

struct Window {
  struct Edge {
    LossyLink ends;
    int pairs = 0;
    /// The links of the network that it stands for.
    std::vector<int> links;
  };

  /// Drops dead ends, makes each chain one edge, and numbers the nodes that are left.
  void shrink();

  int nodes = 0;
  std::vector<Edge> edges;
};

}  // namespace entcap
