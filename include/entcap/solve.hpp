// Solves a linear model with CBC, inside this process.
//
//   const entcap::Solution solution = entcap::solve(model, {.time_limit = 10});
//   if (solution.status == entcap::SolveStatus::optimal) use(solution.value(x));
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "entcap/model.hpp"

namespace entcap {

struct SolveOptions {
  /// Seconds on the wall clock.
  std::optional<double> time_limit;
  /// Branch-and-bound nodes. Unlike the time limit, this gives the same result in every run.
  std::optional<std::uint64_t> node_limit;
  /// Setting this flag, from any thread or a signal handler, acts like the time limit.
  const std::atomic<bool>* interrupt = nullptr;
};

enum class SolveStatus { optimal, infeasible, unbounded, time_limit, node_limit, interrupted };

struct Solution {
  SolveStatus status = SolveStatus::infeasible;
  /// The objective at `values`; empty when no solution was found.
  std::optional<double> objective;
  /// No solution is better than this, up to the solver's tolerances. It may be infinite.
  double bound = 0;
  /// The best solution found, one value a variable. It passes Model::evaluate().
  std::vector<double> values;
  std::uint64_t nodes = 0;
  /// Tells value() which variables the solved model had.
  std::optional<Lineage> lineage = std::nullopt;

  /// Throws Error when no solution was found, and InputError for a variable of another model.
  double value(const Expression& expression) const;
};

/// A limit is no error: the result says why the search stopped. `start` is a feasible solution to
/// improve on, if one is known. Throws InputError for a quadratic model or an infeasible start, and
/// Error if CBC breaks down. Prints nothing, and is safe to call on several threads at once.
///
/// A model with huge coefficients, such as x ≤ 1e9 z, gets a slower search that checks each of its
/// steps. Where that cannot prove its answer, an InputError names the constraint.
Solution solve(const Model& model, const SolveOptions& options = {},
               std::span<const double> start = {});

}  // namespace entcap
