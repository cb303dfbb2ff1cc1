#pragma once

#include "capacity/run.hpp"

namespace entcap {

/// Flows, walks and rings all take a path to be worth its gain, between one pair of users.
inline constexpr Needs quick_bounds_needs{.product_value = true, .one_demand = true};

/// Bounds on C under the best routing, from a few flows on the whole network. Unless the deadline
/// cuts those short, they depend on the network alone.
Range quick_bounds(const Problem& problem, const Deadline& deadline);

}  // namespace entcap
