#pragma once

#include <span>
#include <vector>

#include "solvers/checked/subproblem.hpp"

namespace entcap {

/// Minimise the costs over the points of the box that satisfy the inequalities.
struct LinearProgram {
  std::vector<double> costs;
  std::vector<Inequality> inequalities;
  Box box;
};

/// A lower bound on the program's optimum, from a multiplier y ≥ 0 for each inequality. It holds
/// whatever the multipliers are, so it owes nothing to the tolerances of the solver that gave them.
///
/// Proof: a solution x has A x ≤ b, so c·x ≥ c·x + y·(A x − b) = (c + yA)·x − y·b. The right side
/// is least where each variable is at the bound that the sign of its entry of c + yA calls for.
///
/// One step is not exact. Where that bound is infinite or very far, an entry that is zero but for
/// rounding counts with the variable at `point`.
long double dual_bound(const LinearProgram& program, std::span<const double> multipliers,
                       std::span<const double> point);

/// Whether the multipliers show that there is no solution: with no costs, the bound exceeds 0.
bool proves_infeasible(const LinearProgram& program, std::span<const double> multipliers,
                       std::span<const double> point);

}  // namespace entcap
