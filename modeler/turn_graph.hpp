// The directed graph that both forms of a snapshot's model are written on.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "entcap/network.hpp"

namespace entcap {

/// Each pair is an edge, and each edge an arc in both directions, but none into the source or out
/// of the target.
struct TurnGraph {
  static constexpr std::size_t none = static_cast<std::size_t>(-1);

  /// The network's nodes under their own indices, then the helper nodes.
  struct Vertex {
    /// Short, and made of ASCII letters and digits.
    std::string label;
    double q = 1;
    /// No flow leaves this vertex with a higher gain.
    double best_gain = 0;
    std::vector<std::size_t> in;
    std::vector<std::size_t> out;
  };
  struct Arc {
    std::size_t tail = 0;
    std::size_t head = 0;
    std::size_t link = 0;
    /// Which of the link's pairs this is, from 0.
    int pair = 0;
    std::size_t reverse = none;
    /// The turns that lead into this arc at its tail, and out of it at its head.
    std::vector<std::size_t> before;
    std::vector<std::size_t> after;
  };
  /// A swap that passes the flow of arc `in` on to arc `out`, never back to where it came from.
  struct Turn {
    std::size_t in = 0;
    std::size_t out = 0;
  };

  std::size_t source = 0;
  std::size_t target = 0;
  std::vector<Vertex> vertices;
  std::vector<Arc> arcs;
  std::vector<Turn> turns;

  /// Such as "s_a", or "s_a_2" for a link's second pair.
  std::string arc_name(std::size_t arc) const;
  /// Such as "s_a_b", or "s_a_b_2_1" where a link has several pairs.
  std::string turn_name(std::size_t turn) const;
};

/// With `helper_nodes`, a vertex with q = 1 splits each pair between two nodes that share several.
TurnGraph make_turn_graph(const Network& network, const Snapshot& snapshot, bool helper_nodes);

/// A cheap upper estimate of the graph's turns and arcs together.
double turn_graph_size(const Network& network, const Snapshot& snapshot);

}  // namespace entcap
