// An estimate of the fair rate: a search for the prices, and then a schedule near them.
//
// Prices from a short search would hold a long run back. So a run that outgrows its search starts
// another round, with a longer one. The round with the narrowest interval is reported.
#pragma once

#include "capacity/fair/alone.hpp"
#include "capacity/fair/measured_schedule.hpp"
#include "capacity/fair/weighted_runs.hpp"

namespace entcap {

/// Goes on from what `runs` holds, for the rest of its turn at most. `alone` is from
/// bounds_alone(), and has no upper bound of 0.
MeasuredSchedule sample_fair_rate(WeightedRuns& runs, const CapacityOptions& options,
                                  const std::vector<Alone>& alone);

}  // namespace entcap
