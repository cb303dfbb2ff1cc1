// The `paths` solver on a snapshot that is drawn lazily, for any path value and any demands.
//
// Each demand alone has a bound from its cheapest flows, and their sum bounds the snapshot. The
// flows' paths are taken in order of value, and one whose pairs are gone is replaced from what is
// left. Where that falls short, the demands that lose, and those in their way, are packed together
// on a window. The others keep their own bounds.
#pragma once

#include <functional>
#include <vector>

#include "solvers/lazy/lazy_demands.hpp"
#include "solvers/lazy/link_branching.hpp"
#include "solvers/router.hpp"

namespace entcap {

class LazyPacker {
 public:
  /// Solves a small snapshot, and gives the routing behind the lower end.
  using Solve = std::function<Range(PathGraph, const Snapshot&, Effort&, PathSet&)>;

  /// As for LazyDemands.
  LazyPacker(const Network& network, const PathGraph& graph, const Deadline& deadline);

  Range optimum(const LazySnapshot& snapshot, Effort& effort, const Solve& solve);
  /// Takes the most valuable path of any demand until none is left. False if a search gave up.
  bool route_greedily(const LazySnapshot& snapshot, Effort& effort);
  /// The routing of the last call.
  const PathSet& paths() const { return paths_; }

 private:
  /// A demand with the snapshot to itself.
  struct Alone {
    PathSet paths;
    /// Without its weight.
    ValueBound::Routings bound;
    /// With its weight: that bound, and what the last routing gives it.
    double upper = 0;
    double got = 0;
    bool grouped = false;

    bool loses() const;
  };

  /// Adds the demands outside the group to `routing`, which holds the group's paths.
  void complete(const LazySnapshot& snapshot, PathSet& routing);
  /// Adds the demands that lose most, until their losses reach `wanted`. False if none loses.
  bool grow_group(const LazySnapshot& snapshot, const PathSet& routing, double wanted);
  /// Returns a bound on the snapshot, and leaves the group's routing in `trial_`.
  double pack_group(const LazySnapshot& snapshot, Effort& effort, const Solve& solve);
  /// Returns a bound on the window, and leaves its routing in `part_`.
  double pack_window(PathGraph graph, Effort& effort, const Solve& solve);

  const Deadline& deadline_;
  LazyDemands demands_;
  std::vector<Alone> alone_;
  /// The demands that may have a path, the most valuable first.
  std::vector<int> order_;
  LinkBranching branching_;
  PathSet paths_;
  PathSet trial_;
  PathSet part_;
  /// The paths that wait to be taken, and a heap of their values and their negated places.
  PathSet offered_;
  std::vector<std::pair<double, std::ptrdiff_t>> offers_;
};

}  // namespace entcap
