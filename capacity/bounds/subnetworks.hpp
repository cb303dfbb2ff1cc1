// Lower bounds: removing edges never raises a capacity.
#pragma once

#include <vector>

#include "capacity/factoring/piece.hpp"
#include "support/deadline.hpp"

namespace entcap {

/// Ever larger parts of `root`, made of the edges that carry the most in sampled snapshots. Each
/// fits the engine. The sample only chooses them, so the bounds that they give are certain.
std::vector<factoring::Piece> busiest_subnetworks(factoring::Arena& arena,
                                                  const factoring::Piece& root, LossScale scale,
                                                  const Deadline& deadline);

}  // namespace entcap
