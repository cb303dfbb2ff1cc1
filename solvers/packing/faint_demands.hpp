// A solver's tolerances are relative to the best path of all. A demand whose paths are worth far
// less hardly moves the total, but its own rate must still be right.
#pragma once

#include <functional>
#include <span>

#include "solvers/path_set.hpp"

namespace entcap::packing {

/// A demand is faint beside another whose best path is worth this many times as much. Short of
/// that, the tolerances leave its rate nine digits.
inline constexpr double faint_ratio = 1e4;

/// The best routing of `pairs` if each demand's values are multiplied by its factor, which may be
/// 0. The paths have those multiplied values.
using ScaledSolve =
    std::function<PathSet(std::span<const double> factors, std::span<const int> pairs)>;

/// Whether some demand has a path, and is faint. `best_values` has the value of each one's best.
bool has_faint_demand(std::span<const double> best_values);

/// Improves a best routing for the faint demands. Of the routings that tie for the others it takes
/// the one that leaves them most, and it routes them with tolerances of their own.
void serve_faint_demands(PathSet& routing, std::span<const double> best_values,
                         std::span<const int> pairs, const ScaledSolve& solve);

}  // namespace entcap::packing
