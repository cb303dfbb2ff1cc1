#include "solvers/router.hpp"

#include <algorithm>

#include "solvers/cbc_allowance.hpp"
#include "solvers/cbc_route.hpp"
#include "solvers/path_packing.hpp"

namespace entcap {
namespace {

/// About two seconds of the search, before CBC gets the whole model.
constexpr std::uint64_t thorough_search = 100'000'000;
constexpr std::uint64_t short_search = 1'000'000;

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
  search_.flow().hurry_at(deadline);
  if (policy == Policy::local) local_.emplace(network);
}

Range Router::value(const Snapshot& snapshot) {
  std::uint64_t steps = short_search;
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
    // If the deadline cut the routing short, each path that it lacks is worth 1 at most.
    const auto lacking = search_.flow().hurried() ? search_.flow().terminal_cut(snapshot) : 0;
    return {greedy_.value(), greedy_.value() + static_cast<double>(lacking)};
  }
  if (solver_ == SnapshotSolver::cbc) return range_of(optimal_routing(snapshot));
  search_.start(snapshot);
  if (!search_.proven()) steps -= std::min(steps, prove(search_, steps, deadline_));
  return search_.range();
}

Routing Router::routing(const Snapshot& snapshot) {
  if (policy_ == Policy::optimal) return optimal_routing(snapshot);
  if (!local_) {
    // Only an interrupt may cut a policy's routing short: the time limit is for the optimum.
    const Deadline interrupt(Deadline::never, deadline_.interrupt());
    search_.flow().hurry_at(interrupt);
    search_.flow().peel_snapshot(snapshot, greedy_);
    search_.flow().hurry_at(deadline_);
  }
  Routing chosen = local_ ? make_routing(local_->paths(snapshot)) : to_routing(greedy_);
  const bool limited = deadline_.left() != Deadline::never;
  const Routing best =
      limited ? optimal_routing(snapshot) : searched_routing(snapshot, short_search);
  chosen.upper = checked_range(chosen.capacity, best.upper).upper;
  chosen.optimal = best.optimal && chosen.capacity >= best.capacity * (1 - PathSearch::tolerance);
  return chosen;
}

Routing Router::optimal_routing(const Snapshot& snapshot) {
  if (solver_ == SnapshotSolver::cbc)
    return route_with_cbc(network_, snapshot, options_until(deadline_));
  Routing found = searched_routing(snapshot, thorough_search);
  if (found.optimal || deadline_.passed()) return found;
  Routing other = route_with_cbc(network_, snapshot, options_until(deadline_));
  if (other.capacity > found.capacity) std::swap(found, other);
  found.optimal = found.optimal || other.optimal;
  found.upper = checked_range(found.capacity, std::min(found.upper, other.upper)).upper;
  return found;
}

Routing Router::searched_routing(const Snapshot& snapshot, std::uint64_t steps) {
  search_.start(snapshot);
  prove(search_, steps, deadline_);
  Routing found = to_routing(search_.best());
  found.optimal = search_.proven();
  found.upper = search_.range().exact() ? found.capacity : search_.upper() * (1 + allowance_);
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
