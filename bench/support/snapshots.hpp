// The time that a solver takes for a random snapshot.
#pragma once

#include <functional>
#include <vector>

#include "entcap/network.hpp"

namespace entcap::bench {

/// The seconds that CBC and HiGHS get for one snapshot.
inline constexpr double solver_limit = 5;

/// `fair` gives each count of pairs the same chance, as an enumeration meets them.
std::vector<Snapshot> draw(const Network& network, std::size_t count, bool fair);

/// The mean time of `solve` on as many of the snapshots as fit into `seconds`.
double mean_seconds(const std::vector<Snapshot>& snapshots, double seconds,
                    const std::function<void(const Snapshot&)>& solve);

double paths_seconds(const Network& network, bool fair);
/// On the linearised form. `cut_off` counts the snapshots that met the time limit.
double cbc_seconds(const Network& network, bool fair, double seconds, int& cut_off);

}  // namespace entcap::bench
