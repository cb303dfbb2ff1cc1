// Where a piece falls apart: dead ends, strands side by side, and blocks in a row.
#pragma once

#include <span>

#include "capacity/factoring/reducer.hpp"

namespace entcap::factoring {

/// One depth-first search from the source that never enters the target. The edges that leave a
/// subtree are the exclusive or of its nodes' edges, so no low-points are needed.
template <class Set>
class Structure {
 public:
  /// A repeater on every path, with all edges between it and the target.
  struct CutNode {
    int node;
    Set beyond;
  };

  Structure(Arena& arena, const Reducer<Set>& graph)
      : graph_(graph),
        at_target_(graph.at(graph.target())),
        cuts_(arena.make<CutNode>(graph.nodes())),
        strands_(arena.make<Set>(graph.nodes())) {
    const Set& at_source = graph.at(graph.source());
    direct_ = at_source & at_target_;
    Set useful = direct_;
    seen_.insert(graph.source());
    for (const int e : at_source - direct_) {
      const int node = graph.edge(e).other(graph.source());
      if (seen_.has(node)) continue;
      const Subtree strand = visit(node);
      if (!(strand.edges & at_target_).any()) continue;
      strands_[strand_count_++] = strand.edges;
      useful |= strand.edges;
    }
    useless_ |= graph.edges() - useful;
  }

  /// The edges on no simple path from source to target.
  const Set& useless() const { return useless_; }
  /// The edges from source to target.
  const Set& direct() const { return direct_; }
  /// The parts that share no repeater, direct edges aside.
  std::span<const Set> strands() const { return {strands_, strand_count_}; }
  /// From the target back to the source.
  std::span<const CutNode> cut_nodes() const { return {cuts_, cut_count_}; }

 private:
  struct Subtree {
    Set edges;
    Set leaving;
  };

  Subtree visit(int node) {
    seen_.insert(node);
    const Set& here = graph_.at(node);
    Subtree tree{here, here};
    Set beyond = here & at_target_;
    for (const int e : here - at_target_) {
      const int child = graph_.edge(e).other(node);
      if (seen_.has(child)) continue;
      const Subtree below = visit(child);
      tree.edges |= below.edges;
      tree.leaving ^= below.leaving;
      const Set elsewhere = below.leaving - here;
      if (!elsewhere.any()) useless_ |= below.edges;
      if (!(elsewhere - at_target_).any()) beyond |= below.edges;
    }
    if (!(at_target_ - beyond).any()) cuts_[cut_count_++] = {node, beyond};
    return tree;
  }

  const Reducer<Set>& graph_;
  Set at_target_;
  Set seen_;
  Set useless_;
  Set direct_;
  CutNode* cuts_;
  std::size_t cut_count_ = 0;
  Set* strands_;
  std::size_t strand_count_ = 0;
};

}  // namespace entcap::factoring
