#pragma once

#include "capacity/sampling/state.hpp"

namespace entcap {

/// `automatic` stops sampling at this gap, unless the options set a gap or a number of samples. No
/// p or q is known so well.
inline constexpr double ample_gap = 1e-4;
/// Stopping at a gap is the more honest, the better the variance is known by then.
inline constexpr std::uint64_t least_samples_for_gap = 500;

/// Samples until the run's options or its deadline say to stop. For a team of one, with no
/// checkpoint.
Finding continue_sampling(const Run& run, SamplingState& state);

}  // namespace entcap
