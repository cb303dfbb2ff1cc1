#pragma once

#include "capacity/factoring/piece.hpp"
#include "support/deadline.hpp"

namespace entcap {

/// A lower bound for networks with many channels: the exact capacity of a series-parallel
/// subnetwork, made of the paths that sampled snapshots use most. The samples only choose it, in
/// `trials` tries, so the bound is certain. It is 0 if the deadline passes first.
double series_parallel_bound(const factoring::Piece& root, LossScale scale, int trials,
                             const Deadline& deadline);

}  // namespace entcap
