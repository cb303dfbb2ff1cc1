// Draws for rare connections, after Karp and Luby: plant a path, and draw the rest as usual.
//
// Links that are up often enough are merged away first, since walks among them would swamp the
// choice. A path of the remaining links is drawn in proportion to its chance × gain, and made to be
// up. The draw counts only if that path is the one that a fixed search finds first in the snapshot.
// Each connected snapshot thus counts through exactly one path, which makes the estimate unbiased,
// and the weights are bounded, since that search finds a path of the highest gain.
#pragma once

#include <optional>
#include <vector>

#include "capacity/walks.hpp"
#include "network/lazy_snapshot.hpp"
#include "network/needs.hpp"

namespace entcap {

class Planting {
 public:
  /// Its range needs a path to be worth no more than a multiple of its gain, as every path is.
  static constexpr Needs needs{.one_demand = true};

  /// What one thread needs for drawing.
  struct Scratch {
    Dijkstra search;
    std::vector<int> planted;
    std::vector<int> found;
  };

  /// Merges the links that are up with chance `common` or more. Gives nothing if that joins the
  /// terminals, or leaves too many walks.
  static std::optional<Planting> merging(double common, const LossGraph& graph,
                                         const SnapshotSampler& sampler);

  /// Draws a path into the scratch, and returns the weight of a snapshot in which it counts; 0 if
  /// it never does.
  double draw_path(Random& random, Scratch& scratch) const;
  /// Whether the fixed search finds that path first, in a snapshot that was drawn given that it is
  /// up.
  bool counts_in(const LazySnapshot& snapshot, Scratch& scratch) const;
  /// How many times as often as plain draws the planting yields this snapshot, if a draw counts
  /// only where its path is the one that this call leaves in `found`. The search is guided to the
  /// target, and so breaks ties otherwise than counts_in().
  double density(const LazySnapshot& snapshot, Scratch& scratch) const;
  /// The most that one path of a snapshot can be worth, with the weight.
  double path_worth() const { return total_; }
  /// The chance from which links were merged.
  double common() const { return common_; }

 private:
  Planting(Walks walks, LossScale scale, double common);

  Walks walks_;
  LossScale scale_;
  double total_;
  double common_;
  /// By node, with every link up.
  std::vector<Loss> to_target_;
};

}  // namespace entcap
