// A network as the solvers see it: a path's gain is exp(-(the sum of its links' losses)).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "entcap/network.hpp"

namespace entcap {

/// Losses are integers, so that sums do not depend on their order and ties are exact.
using Loss = std::int64_t;

/// Above the loss of every path, and safe to add to one.
inline constexpr Loss infinite_loss = Loss{1} << 61;

/// In every graph of losses the source is node 0 and the target node 1.
inline constexpr int source_node = 0;
inline constexpr int target_node = 1;

struct LossyLink {
  int from = 0;
  int to = 0;
  Loss loss = 0;
};

/// What one step of loss is worth.
struct LossScale {
  double nats = 1;

  /// Keeps `total` nats below 2^58 steps. The step is coarser than it could be for most networks,
  /// so that a small change of q leaves it as it is.
  static LossScale for_total(double total) {
    return {std::ldexp(1.0, std::max(8, std::ilogb(std::max(total, 1.0)) + 1) - 58)};
  }
  double gain(double loss) const { return std::exp(-nats * loss); }
  double gain(Loss loss) const { return loss == 0 ? 1 : gain(static_cast<double>(loss)); }
};

struct LossGraph {
  LossGraph() = default;
  /// Each link takes half of -ln q from each of its ends. The links keep their order. One that
  /// ends at a repeater with q = 0, or that the source cannot reach, becomes a loop at the source,
  /// which no path uses. The repeaters are numbered outward from the source, whatever p is.
  explicit LossGraph(const Network& network);

  int nodes = 0;
  std::vector<LossyLink> links;
  LossScale scale;
};

/// A bound on the relative error of any capacity computed from `graph`.
double rounding_allowance(const LossGraph& graph);

}  // namespace entcap
