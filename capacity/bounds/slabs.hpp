// Upper bounds from slabs: slices of the network that every path must cross in turn.
//
// The slabs share no edge, so they are independent. Each is entered and left freely along its
// faces, at the price of the detour that this would cost with every link up. A routing's paths
// give a routing of each slab, and a path's gain is at most the product of its gains in them.
#pragma once

#include <functional>
#include <vector>

#include "capacity/factoring/piece.hpp"
#include "support/range.hpp"

namespace entcap {

class Slabs {
 public:
  /// Cuts `root` into about `count` slabs of equal size. The pieces live in `arena`.
  Slabs(factoring::Arena& arena, const factoring::Piece& root, LossScale scale, int count);

  /// Whether the network suits this bound, and every slab fits the engine.
  bool usable() const;

  /// The upper end bounds the root's mean capacity. The lower end is the best that this bound could
  /// become if `mean_capacity` were exact.
  Range bound(const std::function<Range(const factoring::Piece&)>& mean_capacity) const;

 private:
  struct Slab {
    /// With at most 1, 2, ... paths, and last with at most `paths_`.
    std::vector<factoring::Piece> limited;
    /// The factor by which the slab's gains must be multiplied.
    double scale = 1;
  };

  std::vector<Slab> slabs_;
  /// The most paths that any routing has.
  int paths_ = 0;
  /// The most that any path gains.
  double gain_ = 1;
};

}  // namespace entcap
