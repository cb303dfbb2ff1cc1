#pragma once

#include "capacity/problem.hpp"
#include "support/deadline.hpp"
#include "support/range.hpp"

namespace entcap {

/// Bounds on C for any path value and any number of demands, which are tight when links hold many
/// pairs. With fractions of paths allowed, a snapshot's value is concave in its counts, so by
/// Jensen's inequality C is at most that value on the mean counts. And C is at least what one fixed
/// routing delivers.
Range relaxation_bounds(const Problem& problem, const Deadline& deadline);

}  // namespace entcap
