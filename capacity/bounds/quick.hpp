#pragma once

#include "capacity/run.hpp"

namespace entcap {

/// Bounds on C under the best routing, from a few flows on the whole network. Unless the deadline
/// cuts those short, they depend on the network alone.
Range quick_bounds(const Problem& problem, const Deadline& deadline);

}  // namespace entcap
