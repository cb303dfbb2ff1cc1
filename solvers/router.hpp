#pragma once

#include <cstdint>
#include <optional>

#include "entcap/route.hpp"
#include "solvers/local_policy.hpp"
#include "solvers/path_search.hpp"
#include "support/range.hpp"

namespace entcap {

/// Routes many snapshots of one network, by one solver and policy. Use one object for each thread.
/// The network and the deadline must outlive it.
class Router {
 public:
  Router(const Network& network, SnapshotSolver solver, Policy policy, const Deadline& deadline);

  /// What the policy delivers. The range is open only if the deadline passes or every solver gives
  /// up.
  Range value(const Snapshot& snapshot);
  /// The same within a budget: `steps` falls by the search steps spent.
  Range value(const Snapshot& snapshot, std::uint64_t& steps);
  Routing routing(const Snapshot& snapshot);

 private:
  Routing optimal_routing(const Snapshot& snapshot);
  Routing searched_routing(const Snapshot& snapshot, std::uint64_t steps);
  Routing to_routing(const PathSet& paths) const;

  const Network& network_;
  SnapshotSolver solver_;
  Policy policy_;
  const Deadline& deadline_;
  double allowance_ = 0;
  PathSearch search_;
  PathSet greedy_;
  std::optional<LocalPolicy> local_;
};

}  // namespace entcap
