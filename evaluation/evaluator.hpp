// A policy's capacity, the optimum's and their ratio, from one run.
#pragma once

#include "entcap/evaluate.hpp"

namespace entcap {

/// The optimum is only the yardstick. Work on it alone gets this share of the limit, and so many
/// seconds at most.
inline constexpr double share_for_optimum = 0.3;
inline constexpr double longest_for_optimum = 10;

/// What the run is for.
enum class Aim {
  /// The policy's losses. Both capacities come from the same snapshots, and a gap is for the
  /// optimum and for the width of the share.
  verdict,
  /// The policy's capacity, which a gap is for. Under `automatic`, the optimum also gets the exact
  /// engine and its bounds.
  capacity,
};

/// A null `function` stands for options.capacity.policy.
PolicyEvaluation evaluate_policy(const Question& question, const PolicyFunction* function,
                                 const EvaluationOptions& options, Aim aim);

}  // namespace entcap
