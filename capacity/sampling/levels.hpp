// The pilot's last step: how the snapshots of a design are valued.
#pragma once

#include "capacity/sampling/trials.hpp"

namespace entcap {

/// Fits the controls of the trial's design, measures its cost, and takes the two levels, or one,
/// that promise the narrowest interval in a given time.
void choose_levels(Trials& trials, Trial& trial, bool may_anchor);

}  // namespace entcap
