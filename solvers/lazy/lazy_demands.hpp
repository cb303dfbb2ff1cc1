// The demands of a snapshot that is drawn lazily, each with searches of its own, and the pairs that
// their paths have taken.
#pragma once

#include <vector>

#include "network/paths/pricing.hpp"
#include "solvers/lazy/lazy_flow.hpp"
#include "solvers/lazy/path_window.hpp"
#include "solvers/lazy/value_bound.hpp"

namespace entcap {

class LazyDemands {
 public:
  /// The arguments must outlive it. The weights in `graph` may change between snapshots.
  LazyDemands(const Network& network, const PathGraph& graph, const Deadline& deadline);
  LazyDemands(const LazyDemands&) = delete;
  LazyDemands& operator=(const LazyDemands&) = delete;

  int size() const { return static_cast<int>(searches_.size()); }
  double weight(int demand) const { return graph_.valuation->weight(demand); }
  const ValueBound& bound(int demand) const { return searches_[demand].bound; }
  PathWindow& window() { return window_; }

  /// The searches below see only the pairs that are left.
  void take(std::span<const int> links, int count);
  void take(const PathSet& paths);
  void release_all();
  int pairs_left(const LazySnapshot& snapshot, std::span<const int> links) const;

  /// Sets `paths` to those of the demand's cheapest flow that have a value, and bounds its
  /// routings.
  ValueBound::Routings route(int demand, const LazySnapshot& snapshot, PathSet& paths);
  /// Sets `path` to the demand's cheapest one, if that has a value, and bounds the value of any.
  double find_cheapest_path(int demand, const LazySnapshot& snapshot, PathSet& path);
  /// The same for its most valuable one. False if the search gave up.
  bool find_best_path(int demand, const LazySnapshot& snapshot, PathSet& path);
  /// Adds the demand's paths of `value` or more, without its weight, to the window. Returns a bound
  /// on the value of each other one.
  double add_to_window(int demand, const LazySnapshot& snapshot, double value);

  /// The search steps since the last call.
  std::uint64_t take_steps();

 private:
  struct Search {
    ValueBound bound;
    LazyFlow flow;
  };

  const PathGraph& graph_;
  const Deadline& deadline_;
  std::vector<int> taken_;
  std::vector<int> taken_links_;
  std::vector<Search> searches_;
  PathWindow window_;
  std::vector<int> links_;
  PathGraph small_;
  Pricing pricing_;
  std::uint64_t spent_ = 0;
};

}  // namespace entcap
