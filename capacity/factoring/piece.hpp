// A piece: a small random network, which the engine's recursion passes down and remembers.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "capacity/factoring/pairs.hpp"
#include "network/loss_graph.hpp"
#include "support/hash.hpp"

namespace entcap::factoring {

/// A link, or several that reductions have made one. Edges are independent of one another.
struct Edge {
  Loss loss = 0;
  const Pairs* pairs = nullptr;
  int from = 0;
  int to = 0;

  int other(int node) const { return from ^ to ^ node; }
};

/// A view: the edges live in an Arena. The source is node 0 and the target node 1.
struct Piece {
  std::span<const Edge> edges;
  int nodes = 2;
  /// Whether only the best path counts, as on either side of an edge that carries one pair at most.
  bool single_path = false;
  /// Equal keys mean equal pieces. Set for reduced pieces only.
  Key key;
};

/// The most edges, and the most nodes, that the engine takes.
inline constexpr int largest_piece = 2048;

inline bool fits_engine(const Piece& piece) {
  return piece.nodes <= largest_piece && piece.edges.size() <= largest_piece;
}

/// A copy that lives in `arena`.
Piece copy_piece(Arena& arena, const Piece& piece);

std::vector<LossyLink> lossy_links(const Piece& piece);

/// The base-2 logarithm of the number of snapshots.
double undecided_bits(const Piece& piece);

/// The links that are `useful`, with each chain as one edge, in the order of their nodes. The nodes
/// keep their order in `graph`, so that variants of one network share their pieces' keys.
Piece make_piece(Arena& arena, const LossGraph& graph, const PairCounts& counts,
                 const Snapshot& useful);

/// The same for any edges between nodes below `nodes`.
Piece make_piece(Arena& arena, int nodes, std::span<const Edge> edges);

}  // namespace entcap::factoring
