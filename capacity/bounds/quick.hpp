#pragma once

#include "capacity/run.hpp"

namespace entcap {

/// Bounds on C under the best routing, from a few flows and relaxations of the whole network.
/// Unless the deadline cuts those short, they depend on the question alone. `trials` is for
/// series_parallel_bound().
Range quick_bounds(const Problem& problem, const Deadline& deadline);

/// The packing solver adds to the flows only where links hold several pairs, and needs a basis that
/// is not too large.
bool is_multiplexed(const Problem& problem);

}  // namespace entcap
