// Chooses a sampling design by pilot runs, whose random numbers the estimate does not use. The
// choice depends on the network, the policy and the seed alone, unless the deadline cuts it short.
#pragma once

#include "capacity/run.hpp"
#include "capacity/sampling/design.hpp"

namespace entcap {

/// The kinds of draws to choose from. Each kind includes those before it.
enum class Draws { plain, planted, of_proven_range, any };

Design design_sampling(const Run& run, Draws allowed = Draws::any);

}  // namespace entcap
