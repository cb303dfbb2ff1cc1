// Branch and bound for the models whose coefficients lie too far apart for CBC.
//
// CBC takes z = 1e-9 for 0, although x ≤ 1e9 z then lets x be 1. It may accept such a point, or
// drop it together with every solution below it in the tree. This search has no tolerance for
// integers. It accepts a point only after a strict check (incumbent.hpp), drops a subproblem only
// on a bound that it has proven itself (dual_bound.hpp), and branches in every other case. A huge
// coefficient leaves the subproblem once its integer is fixed (subproblem.hpp).
#pragma once

#include <span>

#include "entcap/solve.hpp"
#include "solvers/cbc_search.hpp"
#include "solvers/checked/magnitudes.hpp"

namespace entcap {

/// Like solve(), under the limits that `limits` keeps. Throws an InputError that names a row where
/// it can neither prove nor refute that a better solution exists.
Solution solve_checked(const Model& model, const Magnitudes& magnitudes, CbcSearch& limits,
                       std::span<const double> start);

}  // namespace entcap
