// A network as the path-packing solver sees it, for any path value and any number of demands.
#pragma once

#include <optional>
#include <vector>

#include "network/paths/arc_graph.hpp"
#include "network/valuation.hpp"

namespace entcap {

struct PathGraph {
  struct Users {
    int source;
    int target;
  };

  PathGraph() = default;
  /// The nodes and links keep their numbers. Totals that no value depends on are left out.
  explicit PathGraph(const Question& question);
  /// From source_node to target_node, where a path is worth the gain of its loss.
  PathGraph(const ArcGraph& losses, LossScale scale);

  double value(std::size_t demand, const PathTotals& path) const {
    return valuation ? valuation->value(demand, path) : path.gain;
  }
  /// Of the path that follows these links from the demand's source.
  double value_along(std::size_t demand, std::span<const int> path) const;

  ArcGraph arcs;
  /// What crossing each link, and swapping at each node, adds to a path.
  std::vector<PathTotals> links;
  std::vector<PathTotals> swaps;
  std::vector<Users> demands;
  std::optional<Valuation> valuation;
};

}  // namespace entcap
