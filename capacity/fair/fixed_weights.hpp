// The fair rate that routing by given weights reaches, from a sampled total for each set of them.
#pragma once

#include "capacity/fair/measured_schedule.hpp"
#include "capacity/fair/weighted_runs.hpp"

namespace entcap {

/// All rates' intervals and all totals' upper ends hold together (Bonferroni), so the mixture of
/// the sets may be chosen after seeing them. `optimal` says that a total bounds the fair rate, and
/// without it there is one set. The runs share `seconds`.
MeasuredSchedule measure_weights(WeightedRuns& runs, const std::vector<Weights>& sets,
                                 CapacityOptions options, double seconds, bool optimal);

}  // namespace entcap
