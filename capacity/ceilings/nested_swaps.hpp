// The linear program of Dai, Peng and Win: the most pairs that two users can get if memories are
// perfect, so that swaps may come in any order, and a failure costs only the two pairs it took.
#pragma once

#include <cstddef>
#include <vector>

#include "support/deadline.hpp"
#include "support/range.hpp"

namespace entcap {

/// Nodes 0 and 1 are the users, whose q is 0: cutting off a walk's loop through one of them only
/// saves pairs. Other loops and dead ends can help, by moving a late swap to a node with a better
/// q.
struct SwapNetwork {
  /// The pairs that two nodes make in a slot, which are more than 0. No two join the same nodes.
  struct Supply {
    std::size_t from;
    std::size_t to;
    double pairs;
  };

  std::vector<double> q;
  std::vector<Supply> supplies;
};

/// The relative gap within which the program counts as solved.
inline constexpr double nested_swaps_gap = 1e-8;

/// Holds the program's optimum, whenever it stops. A round takes time cubic in the nodes.
Range nested_swap_rate(const SwapNetwork& network, const Deadline& deadline);

}  // namespace entcap
