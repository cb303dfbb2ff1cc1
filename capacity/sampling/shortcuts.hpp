// Draws for a network of common links with some rare ones, which may be valuable shortcuts.
//
// Take every common link as up, and the rare ones as they are drawn. The rare links on the shortest
// path are then the snapshot's *shortcut*, which may be empty. The snapshots without a shortcut
// form one stratum, and are drawn as usual. For the others, a shortcut is drawn in proportion to
// its chance × exp(-length) and made to be up. The draw counts only if that is the snapshot's
// shortcut, so each snapshot counts once (Karp and Luby).
//
// If a path's length is its loss, no path of a snapshot gains more than exp(-length). A weighted
// path is then worth at most path_worth(), which proves a range for both strata.
#pragma once

#include <optional>
#include <vector>

#include "network/needs.hpp"
#include "network/paths/arc_graph.hpp"
#include "network/sampler.hpp"

namespace entcap {

class Shortcuts {
 public:
  /// Its ranges need a path to be worth no more than a multiple of its gain, as every path is.
  static constexpr Needs needs{.one_demand = true};

  enum class Length : std::uint8_t {
    loss,
    /// Common links also count by their chance, so a shortcut may just make a connection likelier.
    loss_and_chance,
  };
  struct Rule {
    /// A link is rare if it is up with a lower chance.
    double common = 0;
    Length length = Length::loss;
  };
  /// What one thread needs for drawing.
  struct Scratch {
    Dijkstra search;
    std::vector<int> planted;
    std::vector<int> found;
  };

  /// Gives nothing if the rule leaves no shortcut, or too many to sum.
  static std::optional<Shortcuts> find(Rule rule, const LossGraph& graph,
                                       const SnapshotSampler& sampler);

  /// Draws the rare links of `snapshot` for one of the two strata, and leaves the others `undrawn`.
  /// The mean of capacity × the returned weight is that stratum's part of C.
  double draw(bool with_shortcut, const SnapshotSampler& sampler, Random& random,
              Snapshot& snapshot, Scratch& scratch) const;
  /// 0 for an empty stratum.
  double path_worth(bool with_shortcut) const;
  bool is_rare(std::size_t link) const { return rare_[link] != 0; }
  Rule rule() const { return rule_; }

 private:
  /// A way on from a stop: along common links to a rare arc, and across it.
  struct Hop {
    int arc;
    int stop;
    /// exp(-length), and the chance that the arc's link is up.
    double worth;
    double chance;
  };
  /// The source, or the far end of a rare arc.
  struct Stop {
    int node;
    /// exp(-length) of the way to the target along common links.
    double direct = 0;
    std::vector<Hop> hops;
    /// The sum of chance × exp(-length) over the ways to the target that start with a hop.
    double by_hops = 0;
  };

  Shortcuts(Rule rule, const LossGraph& graph, const SnapshotSampler& sampler);
  bool list_hops(const SnapshotSampler& sampler);
  bool sum_ways();
  double weight_of(const Hop& hop) const;
  double draw_shortcut(Random& random, std::vector<int>& arcs) const;

  Rule rule_;
  /// Its losses are the lengths.
  ArcGraph graph_;
  std::vector<char> rare_;
  std::vector<int> rare_links_;
  /// The source first.
  std::vector<Stop> stops_;
};

}  // namespace entcap
