#pragma once

#include <span>

#include "capacity/problem.hpp"
#include "solvers/min_cost_flow.hpp"
#include "support/deadline.hpp"
#include "support/range.hpp"

namespace entcap {

/// An upper bound on C. With fractions of paths allowed, a snapshot's capacity is concave in its
/// pairs, so by Jensen's inequality C is at most the capacity of the mean pairs.
double flow_bound_on_means(MinCostFlow& flow, std::span<const double> means);

/// Bounds on C that need only each link's mean count. They are tight when the means are large.
Range bounds_from_means(const Problem& problem, const Deadline& deadline);

}  // namespace entcap
