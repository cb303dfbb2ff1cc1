// Bounds for a problem whose ages are no links of their own. A pair's value never rises with its
// age. So C is at most that of a block without decay, and at least that of a shorter block whose
// pairs are all as old as its oldest.
#pragma once

#include "capacity/run.hpp"

namespace entcap {

/// Where the ages are drawn: no snapshot is worth more.
double ceiling_with_ages(const Problem& problem, const Deadline& deadline);

/// Also takes the relaxation on the mean counts of each age.
Range quick_bounds_with_ages(const Problem& problem, const Deadline& deadline);

/// What `method` finds for those two blocks, in half of the time each. It is finished only if they
/// agree.
Finding between_ages(const Run& run, const std::function<Finding(const Run&)>& method);

}  // namespace entcap
