#pragma once

#include "capacity/checkpoint.hpp"
#include "entcap/capacity.hpp"
#include "entcap/team.hpp"

namespace entcap {

/// The mean weighted total of a valid question, on every process of `team`. With several demands,
/// the rates are those of the routings found, and so can be reached even where there are only
/// bounds. `part` takes the place of a checkpoint file.
CapacityResult total_capacity(const Question& question, const CapacityOptions& options, Team& team,
                              CheckpointPart* part = nullptr);

}  // namespace entcap
