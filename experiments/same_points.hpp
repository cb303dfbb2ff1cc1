// Makes sure that the processes of a team have read the same experiment.
#pragma once

#include "entcap/team.hpp"
#include "experiments/plan.hpp"

namespace entcap::experiments {

/// Throws MismatchError on every process, naming the first point and field that differ, unless all
/// have the same points and the same output folder.
void require_same_points(const Plan& plan, const RunOptions& options, Team& team);

}  // namespace entcap::experiments
