#include "solvers/router.hpp"

#include <algorithm>

#include "solvers/cbc_allowance.hpp"
#include "solvers/cbc_route.hpp"
#include "solvers/path_packing.hpp"

namespace entcap {
namespace {

/// About two seconds of the search, before CBC gets the whole model.
constexpr std::uint64_t thorough_search = 100'000'000;

Range range_of(const Routing& routing) {
  return {routing.capacity, routing.optimal ? routing.capacity : routing.upper};
}

}  // namespace

Router::Router(const Network& network, SnapshotSolver solver, Policy policy,
               const Deadline& deadline)
    : network_(network), solver_(solver), policy_(policy), deadline_(deadline) {
  const LossGraph graph(network);
  allowance_ = rounding_allowance(graph);
  search_.flow().assign(graph.nodes, graph.links, graph.scale);
  search_.flow().aim();
  // A policy's routing is its value, and must not be cut short.
  if (policy != Policy::greedy) search_.flow().hurry_at(deadline);
  if (policy == Policy::local) local_.emplace(network);
}

Range Router::value(const Snapshot& snapshot) {
  std::uint64_t steps = 1'000'000;
  const Range range = value(snapshot, steps);
  if (is_settled(range) || solver_ == SnapshotSolver::cbc || deadline_.passed()) return range;
  // If CBC had to finish the proof, its tolerance stays in the range.
  const Routing routing = optimal_routing(snapshot);
  return {routing.capacity, routing.upper};
}

Range Router::value(const Snapshot& snapshot, std::uint64_t& steps) {
  if (local_) return Range::exactly(local_->value(snapshot));
  if (policy_ == Policy::greedy) {
    search_.flow().peel_snapshot(snapshot, greedy_);
    return Range::exactly(greedy_.value());
  }
  if (solver_ == SnapshotSolver::cbc) return range_of(optimal_routing(snapshot));
  search_.start(snapshot);
  if (!search_.proven()) steps -= std::min(steps, prove(search_, steps, deadline_));
  return search_.range();
}

Routing Router::routing(const Snapshot& snapshot) {
  Routing best = optimal_routing(snapshot);
  if (policy_ == Policy::optimal) return best;
  if (!local_) search_.flow().peel_snapshot(snapshot, greedy_);
  Routing chosen = local_ ? make_routing(local_->paths(snapshot)) : to_routing(greedy_);
  chosen.upper = checked_range(chosen.capacity, best.upper).upper;
  chosen.optimal = best.optimal && chosen.capacity >= best.capacity * (1 - PathSearch::tolerance);
  return chosen;
}

Routing Router::optimal_routing(const Snapshot& snapshot) {
  if (solver_ == SnapshotSolver::cbc)
    return route_with_cbc(network_, snapshot, options_until(deadline_));
  search_.start(snapshot);
  prove(search_, thorough_search, deadline_);
  Routing found = to_routing(search_.best());
  found.optimal = search_.proven();
  found.upper = search_.range().exact() ? found.capacity : search_.upper() * (1 + allowance_);
  if (found.optimal || deadline_.passed()) return found;
  Routing other = route_with_cbc(network_, snapshot, options_until(deadline_));
  if (other.capacity > found.capacity) std::swap(found, other);
  found.optimal = found.optimal || other.optimal;
  found.upper = checked_range(found.capacity, std::min(found.upper, other.upper)).upper;
  return found;
}

Routing Router::to_routing(const PathSet& paths) const {
  std::vector<Path> listed;
  listed.reserve(paths.entries().size());
  for (const PathSet::Entry& path : paths.entries()) {
    const std::span<const int> links = paths.links(path);
    listed.push_back(make_path(network_, {links.begin(), links.end()}, path.count));
  }
  return make_routing(std::move(listed));
}

}  // namespace entcap
