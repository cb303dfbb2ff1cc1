// An interval that misses with a chance of `risk` at most, at every sample size at once.
// docs/methods.md has the proof.
#pragma once

#include <span>

#include "capacity/sampling/moments.hpp"
#include "entcap/capacity.hpp"

namespace entcap {

/// Each sample is known to lie from its entry in `low` to its entry in `high`, both within `range`,
/// and has the wanted mean given those before it. `centres` are guesses at that mean, which were
/// fixed before the first sample; a good one makes the interval narrow.
Range proven_interval(const Moments& low, const Moments& high, const Range& range,
                      std::span<const double> centres, double risk);

/// The same for samples from 0 to 1, with no guess at their mean: the risk is shared among many.
Range proven_unit_interval(const Moments& low, const Moments& high, double risk);

/// The interval as a result reports it: proven if there is a risk, and else with the confidence.
Interval reported_interval(const Range& range, double confidence,
                           const std::optional<double>& risk);

}  // namespace entcap
