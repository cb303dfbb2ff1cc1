// Values a sampled snapshot without bias, though most snapshots are never proven.
//
// The first level gives a range [L, U] that holds the value V. One that is wider than a fixed step
// w is searched to its end. A narrower one is valued in one of two ways, and never above L + w.
//
// By a threshold: T is drawn evenly from L to L + w, and the snapshot counts as L + w if V > T, and
// else as L. The mean of that is V. Only a threshold below U needs a search, which may stop as soon
// as it knows on which side V lies.
//
// From an anchor: the snapshot counts as a guess A from L to U. With a chance π of (U - L) / w or
// more it is searched to its end, and counts as A + (V - A) / π. The mean of that is V too. It
// varies far less if the guess is good, and the search gives a routing.
//
// A search that gives up leaves a range, which widens the interval. Later samples get longer
// searches, so that this share falls as a run goes on.
#pragma once

#include <tuple>

#include "solvers/router.hpp"

namespace entcap {

struct Anchoring {
  /// The share of the samples that are searched whatever their ranges, or 0 for thresholds. Only
  /// those tell how a best routing is split among demands.
  double full_share = 0;
  /// Where the guess lies, from 0 at L to 1 at U.
  double anchor = 0;
  /// Whether the first level is Router::rough_value().
  bool rough = false;

  bool used() const { return full_share > 0; }
  /// The first two samples are full, so that any run has rates, with intervals.
  double full_share_at(std::uint64_t number) const;
  /// The guess for a range that is searched with this chance. It lies low enough that the snapshot
  /// cannot count as less than `known`.
  double guess(const Range& range, double chance, double known = 0) const;

  static auto members(auto& self) { return std::tie(self.full_share, self.anchor, self.rough); }
};

/// The steps that a search of the second level may take for the sample of this number.
std::uint64_t second_level_steps(std::uint64_t number);

/// A range that holds a number whose mean is `weight` × the snapshot's value. `full_step` is
/// `weight` × w, or 0 to search every snapshot to its end. `known` is the value of some routing,
/// and the range does not start below `weight` times that.
Range two_level_value(Router& router, const LazySnapshot& snapshot, double weight, double full_step,
                      std::uint64_t number, Random& random, double known = 0);

/// The same from an anchor. `lot` is uniform on [0, 1), and independent of the snapshot. If it is
/// below the full share, the router is left with the best routing that a search finds.
Range anchored_value(Router& router, const LazySnapshot& snapshot, double weight, double full_step,
                     const Anchoring& anchoring, std::uint64_t number, double lot,
                     double known = 0);

}  // namespace entcap
