#pragma once

#include <cstddef>
#include <vector>

#include "entcap/network.hpp"
#include "support/random.hpp"

namespace entcap {

/// Draws snapshots with their true probabilities, one random number a link.
class SnapshotSampler {
 public:
  explicit SnapshotSampler(const Network& network);

  void draw(Random& random, Snapshot& snapshot) const;

  /// The pairs on `link` for a `uniform` from [0, 1); a smaller one never gives fewer.
  int pairs(std::size_t link, double uniform) const;
  /// P(the link holds a pair). pairs() is positive exactly when `uniform` is below this.
  double chance_up(std::size_t link) const { return tails_[starts_[link]]; }

 private:
  /// For each link in turn, P(at least k pairs) for k from its `sure_` + 1 up.
  std::vector<double> tails_;
  std::vector<std::size_t> starts_;
  std::vector<int> sure_;
};

}  // namespace entcap
