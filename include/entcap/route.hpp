// Solves one snapshot.
//
//   const entcap::Routing best = entcap::route(network, network.full_snapshot());
//   if (best.optimal) use(best.capacity, best.paths);
#pragma once

#include <atomic>
#include <optional>
#include <string_view>

#include "entcap/network.hpp"
#include "entcap/routing.hpp"

namespace entcap {

enum class SnapshotSolver {
  paths,  ///< The flow-bounded search, with CBC behind it.
  cbc,    ///< CBC on the linearised model.
};

enum class Policy {
  optimal,
  greedy,  ///< Take the path of highest gain, remove it, repeat.
  local,   ///< Each repeater swaps knowing only its own links.
};

struct RouteOptions {
  SnapshotSolver solver = SnapshotSolver::paths;
  Policy policy = Policy::optimal;
  /// Seconds. When they run out, the best routing found comes back with `optimal` false. Under
  /// a policy they are for the optimum behind `upper`, which without them gets a short search only.
  std::optional<double> time_limit;
  /// Setting this flag, from any thread or a signal handler, acts like the time limit.
  const std::atomic<bool>* interrupt = nullptr;
};

/// Routes `snapshot`. Safe to call on several threads at once.
Routing route(const Network& network, const Snapshot& snapshot, const RouteOptions& options = {});
/// The same for any question. The snapshot is one of in_one_slot(question), and the capacity is the
/// whole block's. With several demands it is the weighted total, whatever the objective.
Routing routing_of(const Question& question, const Snapshot& snapshot,
                   const RouteOptions& options = {});

/// The names that the program and its files use.
std::string_view name_of(SnapshotSolver solver);
std::string_view name_of(Policy policy);

}  // namespace entcap
