#pragma once

#include <cstddef>
#include <vector>

#include "entcap/network.hpp"

namespace entcap {

/// The tree of best paths from the source. No path goes on from the target.
struct BestGains {
  /// For each node, the best product of q up to it, its own included; 0 if it is out of reach.
  std::vector<double> gain;
  /// The last link of that path.
  std::vector<std::size_t> link;
};

BestGains best_gains(const Network& network, const Snapshot& snapshot);

}  // namespace entcap
