#pragma once

#include "capacity/factoring/piece.hpp"
#include "entcap/capacity.hpp"
#include "network/pair_counts.hpp"

namespace entcap {

/// A network, and the forms of it that the engines work on.
struct Problem {
  /// The limits in `options` decide whether the links' distributions are tabulated.
  explicit Problem(const Network& given, const CapacityOptions& options = {});

  /// Whether C is 0, or so small that it underflows.
  bool worthless() const { return tabulated ? root.edges.empty() : !connected; }
  /// Whether the engine behind exact values and bounds can take the whole network.
  bool fits_engine() const { return tabulated && factoring::fits_engine(root); }

  const Network& network;
  PairCounts counts;
  LossGraph graph;
  /// Each link's channels, or 0 if it can never carry a path.
  Snapshot useful;
  /// Whether any snapshot has a path of positive gain.
  bool connected = false;
  /// False if tables of the links' distributions would break a limit. There is then no root, which
  /// leaves sampling and the bounds from the mean counts.
  bool tabulated = false;
  factoring::Arena arena;
  factoring::Piece root;
};

}  // namespace entcap
