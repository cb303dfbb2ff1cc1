// The definitions, computed the slow way, with no code in common with the solvers.
#pragma once

#include <functional>

#include "entcap/network.hpp"

namespace entcap::test {

/// The best of all sets of link-disjoint simple paths.
double brute_force_snapshot(const Network& network, const Snapshot& snapshot);

/// Calls `visit` with every snapshot of positive probability, and that probability.
void for_each_snapshot(const Network& network,
                       const std::function<void(const Snapshot&, double)>& visit);

/// The mean of brute_force_snapshot() over every snapshot.
double brute_force_capacity(const Network& network);

}  // namespace entcap::test
