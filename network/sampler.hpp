#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "network/pair_counts.hpp"
#include "support/random.hpp"

namespace entcap {

/// In a snapshot that is being drawn: a link whose turn has not come.
inline constexpr int undrawn = -1;

/// Draws snapshots with their true probabilities, one random number a link. Its tables take 16 MB
/// at most; the links that get none are drawn by rejection.
class SnapshotSampler {
 public:
  explicit SnapshotSampler(const PairCounts& counts);

  std::size_t links() const { return links_.size(); }
  void draw(Random& random, Snapshot& snapshot) const;

  /// The pairs on `link` for a `uniform` from [0, 1).
  int pairs(std::size_t link, double uniform) const {
    const Entry& entry = links_[link];
    if (entry.size == 1) return entry.sure + (uniform < entry.chance_up ? 1 : 0);
    return many_pairs(entry, uniform);
  }
  /// The same, given that the link holds a pair.
  int pairs_if_up(std::size_t link, double uniform) const;
  /// P(the link holds a pair). pairs() is positive exactly when `uniform` is below this.
  double chance_up(std::size_t link) const { return links_[link].chance_up; }

 private:
  struct Entry {
    double chance_up = 0;
    /// Where its table starts in `tails_`, or with a size of 0, its place in `untabled_`.
    std::uint32_t start = 0;
    std::uint32_t size = 0;
    /// The pairs that it holds for every uniform, less one.
    int sure = 0;
  };

  Entry tabulate(const PairCount& count);
  int many_pairs(const Entry& entry, double uniform) const;

  std::vector<Entry> links_;
  /// For each kind of link in turn, P(at least k pairs) for k from its `sure` + 1 up.
  std::vector<double> tails_;
  std::vector<PairCount> untabled_;
};

}  // namespace entcap
