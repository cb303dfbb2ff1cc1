#include "capacity/bounds/slabs.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "solvers/min_cost_flow.hpp"

namespace entcap {
namespace {

using namespace factoring;

/// Slabs are solved with at most 1, 2, ... this many paths, and with as many as the network takes.
constexpr int most_limited = 3;
/// With more paths than this, the links' means say more than slabs do.
constexpr int most_slab_paths = 64;

/// How far along each node is: (its loss from the source - its loss to the target) / 2. No edge
/// gains more height than it has loss, so a path loses at least the height that it climbs.
std::vector<Loss> heights(const ArcGraph& graph) {
  Dijkstra search;
  const auto loss = [](int, const Arc& arc) { return arc.loss; };
  search.run(graph, source_node, Dijkstra::everywhere, loss);
  std::vector<Loss> height = search.distances();
  search.run(graph, target_node, Dijkstra::everywhere, loss);
  for (int node = 0; node < graph.nodes(); ++node) {
    height[node] = (height[node] - search.distances()[node]) >> 1;
  }
  return height;
}

/// The repeaters from the source's side to the target's. Hops decide between equal heights.
std::vector<int> in_rising_order(const Piece& root, const std::vector<Loss>& height) {
  std::vector<LossyLink> links = lossy_links(root);
  for (LossyLink& link : links) link.loss = 2;
  ArcGraph hops;
  hops.assign(root.nodes, links);
  const std::vector<Loss> hop_height = heights(hops);
  std::vector<int> order(root.nodes - 2);
  std::iota(order.begin(), order.end(), 2);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
    return std::pair(height[a], hop_height[a]) < std::pair(height[b], hop_height[b]);
  });
  return order;
}

enum class Side : char { behind, inside, ahead };

struct Crossing {
  std::vector<Edge> edges;
  /// Added to every path's loss, to keep the edges' losses from going below 0.
  Loss surcharge = 0;
};

/// The nodes behind become the source, and those ahead the target. A path's loss in the result is
/// its own, less the height that it climbs, plus the surcharge.
Crossing crossing_of(const Piece& root, const std::vector<Side>& side,
                     const std::vector<Loss>& height) {
  Crossing crossing;
  Loss lowest = infinite_loss;
  Loss highest = -infinite_loss;
  for (Edge edge : root.edges) {
    if (side[edge.from] > side[edge.to]) std::swap(edge.from, edge.to);
    if (side[edge.from] == Side::ahead || side[edge.to] == Side::behind) continue;
    if (side[edge.from] == Side::behind) lowest = std::min(lowest, height[edge.from]);
    if (side[edge.to] == Side::ahead) highest = std::max(highest, height[edge.to]);
    crossing.edges.push_back(edge);
  }
  for (Edge& edge : crossing.edges) {
    if (side[edge.from] == Side::behind)
      edge.loss += height[std::exchange(edge.from, source_node)] - lowest;
    if (side[edge.to] == Side::ahead)
      edge.loss += highest - height[std::exchange(edge.to, target_node)];
  }
  crossing.surcharge = highest - lowest;
  return crossing;
}

/// The piece behind one more edge, which surely holds `paths` pairs.
Piece with_at_most(Arena& arena, const Piece& piece, int paths) {
  std::vector<Edge> edges(piece.edges.begin(), piece.edges.end());
  for (Edge& edge : edges) {
    if (edge.from == source_node) edge.from = piece.nodes;
    if (edge.to == source_node) edge.to = piece.nodes;
  }
  edges.push_back({0, sure_pairs(arena, paths), source_node, piece.nodes});
  return make_piece(arena, piece.nodes + 1, edges);
}

/// `known` bounds the mean worth of the best 1, 2, ... paths, and last of the best `paths`. Returns
/// the slopes of the least concave function above the bounds for every number of paths.
std::vector<double> profile_of(const std::vector<double>& known, int paths) {
  // The mean worth of the k best paths falls with k, and their sum rises.
  std::vector<double> sums(paths + 1, 0);
  for (int k = 1; k <= paths; ++k) {
    sums[k] = k < static_cast<int>(known.size()) ? known[k - 1] : known.back();
    if (k > 1) sums[k] = std::min(sums[k], sums[k - 1] * k / (k - 1));
  }
  for (int k = paths - 1; k > 0; --k) sums[k] = std::min(sums[k], sums[k + 1]);
  std::vector<double> slopes(paths, 0);
  double reached = 0;
  for (int k = 0; k < paths; reached += slopes[k++]) {
    for (int j = k + 1; j <= paths; ++j)
      slopes[k] = std::max(slopes[k], (sums[j] - reached) / (j - k));
  }
  return slopes;
}

}  // namespace

Slabs::Slabs(Arena& arena, const Piece& root, LossScale scale, int count) {
  MinCostFlow flow;
  flow.assign(root.nodes, lossy_links(root), scale);
  std::vector<int> fullest;
  for (const Edge& edge : root.edges) fullest.push_back(edge.pairs->most);
  flow.solve(fullest, most_slab_paths + 1);
  for (const FlowStep& step : flow.steps()) paths_ += static_cast<int>(step.count);
  if (paths_ == 0 || paths_ > most_slab_paths) return;
  const std::vector<Loss> height = heights(flow.graph());
  const std::vector<int> order = in_rising_order(root, height);
  gain_ = scale.gain(height[target_node] - height[source_node]);

  std::vector<Side> side(root.nodes, Side::ahead);
  side[source_node] = Side::behind;
  std::size_t placed = 0;
  for (int slab = 1; side[target_node] == Side::ahead; ++slab) {
    for (; placed < order.size() * slab / count && placed < order.size(); ++placed) {
      if (side[order[placed]] == Side::ahead) side[order[placed]] = Side::inside;
    }
    const Crossing crossing = crossing_of(root, side, height);
    const Piece piece = make_piece(arena, root.nodes, crossing.edges);
    Slab& made = slabs_.emplace_back(Slab{.scale = 1 / scale.gain(crossing.surcharge)});
    for (int paths = 1; paths <= paths_; ++paths) {
      if (paths <= most_limited || paths == paths_) {
        made.limited.push_back(with_at_most(arena, piece, paths));
      }
    }
    // The next slab starts at the far ends of this one's edges.
    const std::vector<Side> before = side;
    for (const Edge& edge : root.edges) {
      if (before[edge.from] == Side::ahead && before[edge.to] == Side::ahead) continue;
      side[edge.from] = side[edge.to] = Side::behind;
    }
  }
}

bool Slabs::usable() const {
  return !slabs_.empty() && gain_ > 1e-100 &&
         std::all_of(slabs_.begin(), slabs_.end(), [](const Slab& slab) {
           return slab.scale < 1e100 && fits_engine(slab.limited.front());
         });
}

Range Slabs::bound(const std::function<Range(const Piece&)>& mean_capacity) const {
  // A routing is worth most if the best crossing of each slab goes with the best of the others
  // (rearrangement). By Abel summation, one slab at a time, each may be replaced by its profile.
  std::vector<Range> worth(paths_, Range::exactly(gain_));
  for (const Slab& slab : slabs_) {
    std::vector<double> lower;
    std::vector<double> upper;
    for (const Piece& piece : slab.limited) {
      const Range value = slab.scale * mean_capacity(piece);
      lower.push_back(value.lower);
      upper.push_back(value.upper);
    }
    lower = profile_of(lower, paths_);
    upper = profile_of(upper, paths_);
    for (int k = 0; k < paths_; ++k) worth[k] = worth[k] * Range{lower[k], upper[k]};
  }
  Range sum;
  for (const Range& path : worth) sum += path;
  // The margin covers the rounding of the differences in the profiles.
  return {sum.lower, sum.upper * (1 + 1e-8)};
}

}  // namespace entcap
