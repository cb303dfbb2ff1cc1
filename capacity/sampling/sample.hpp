#pragma once

#include "capacity/sampling/state.hpp"

namespace entcap {

/// Samples until the run's options or its deadline say to stop. For a team of one, with no
/// checkpoint.
Finding continue_sampling(const Run& run, SamplingState& state);

}  // namespace entcap
