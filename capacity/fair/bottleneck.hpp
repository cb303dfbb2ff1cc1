// A fair rate that one demand sets. If the others get more than it does from the pairs that it
// leaves, the fair rate is its service alone. That is a question of one demand, which is sampled
// far faster, and the others need only a coarse check.
#pragma once

#include "capacity/fair/measured_schedule.hpp"
#include "capacity/fair/weighted_runs.hpp"

namespace entcap {

/// The demand that seems to be the only one with a price.
std::optional<std::size_t> bottleneck_of(const FoundPrices& found);

/// The check takes as many samples as the search did, and may err with a chance of its own:
/// `check_share` of that in `options`. Gives nothing if it fails. `alone` has upper bounds on the
/// demands' services, in the unit of the runs' problem.
std::optional<MeasuredSchedule> sample_bottleneck(WeightedRuns& runs, CapacityOptions options,
                                                  const FoundPrices& found, std::size_t demand,
                                                  const Weights& alone, double check_share);

}  // namespace entcap
