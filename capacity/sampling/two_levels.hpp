// Values a sampled snapshot without bias, though most snapshots are never proven.
//
// The first level gives a range [L, U] that holds the value V. Where that is narrower than a fixed
// step w, a threshold T is drawn evenly from L to L + w, and the snapshot counts as L + w if V > T,
// and else as L. The mean of that is V. Only a threshold below U needs a search, which may stop as
// soon as it knows on which side V lies. A wider range is searched to its end.
//
// A search that gives up leaves a range, which widens the interval. Later samples get longer
// searches, so that this share falls as a run goes on.
#pragma once

#include "solvers/router.hpp"

namespace entcap {

/// The steps that a search of the second level may take for the sample of this number.
std::uint64_t second_level_steps(std::uint64_t number);

/// A range that holds a number whose mean is `weight` × the snapshot's value. `full_step` is
/// `weight` × w, or 0 to search every snapshot to its end. `known` is the value of some routing,
/// and the range does not start below `weight` times that.
Range two_level_value(Router& router, const LazySnapshot& snapshot, double weight, double full_step,
                      std::uint64_t number, Random& random, double known = 0);

}  // namespace entcap
