#include "solvers/cbc_route.hpp"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <limits>

#include "entcap/snapshot_model.hpp"
#include "modeler/best_gains.hpp"
#include "modeler/turn_graph.hpp"
#include "network/snapshots.hpp"
#include "solvers/cbc_allowance.hpp"
#include "support/range.hpp"

namespace entcap {
namespace {

/// Beyond this, building and loading the model would overrun a time limit, and CBC is too slow.
constexpr double largest_size = 100'000;
/// How far, relatively, CBC's bound may exceed a routing that counts as proven.
constexpr double proof_tolerance = 1e-9;

/// Adds the best path through the pairs that `paths` leave, while there is one. That gives CBC a
/// start, and afterwards picks up paths too faint for it to see beside the others.
Routing completed(const Network& network, Snapshot left, std::vector<Path> paths) {
  const auto take = [&](const Path& path) {
    for (const std::size_t link : path.links) left[link] -= path.count;
  };
  std::for_each(paths.begin(), paths.end(), take);
  for (BestGains best; best = best_gains(network, left), best.gain[network.target()] > 0;) {
    std::vector<std::size_t> links;
    int count = max_channels;
    for (std::size_t node = network.target(); node != network.source();) {
      links.push_back(best.link[node]);
      count = std::min(count, left[links.back()]);
      node = network.links()[links.back()].other(node);
    }
    std::reverse(links.begin(), links.end());
    paths.push_back(make_path(network, std::move(links), count));
    take(paths.back());
  }
  return make_routing(std::move(paths));
}

/// Each path ends on a pair of its own at the target, with no more than the best gain there, and
/// starts on a pair of its own at the source.
double terminal_bound(const Network& network, const Snapshot& snapshot) {
  const std::vector<double> best = best_gains(network, snapshot).gain;
  double at_source = 0;
  double at_target = 0;
  for (std::size_t i = 0; i < snapshot.size(); ++i) {
    const Link& link = network.links()[i];
    const auto touches = [&](std::size_t node) { return link.from == node || link.to == node; };
    if (touches(network.source())) at_source += snapshot[i] * best[network.target()];
    if (touches(network.target())) at_target += snapshot[i] * best[link.other(network.target())];
  }
  return std::min(at_source, at_target);
}

}  // namespace

Routing route_with_cbc(const Network& network, const Snapshot& snapshot,
                       const SolveOptions& options) {
  const auto began = std::chrono::steady_clock::now();
  network.validate(snapshot);
  const Snapshot useful = without_useless_links(network, snapshot);
  Routing routing = completed(network, useful, {});
  double bound = terminal_bound(network, useful);
  if (!routing.paths.empty() && turn_graph_size(network, useful) <= largest_size) {
    const SnapshotModel program(network, useful, Form::milp);
    SolveOptions rest = options;
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;
    if (rest.time_limit) *rest.time_limit -= spent.count();
    const Solution solution = solve(program.model(), rest, program.values_of(routing));
    Routing found = completed(network, useful, program.routing_of(solution.values).paths);
    if (found.capacity > routing.capacity) routing = std::move(found);
    bound = std::min(bound, solution.bound / program.objective_factor());
  }
  routing.optimal = bound <= routing.capacity * (1 + proof_tolerance);
  routing.upper = checked_range(routing.capacity, bound).upper * (1 + cbc_allowance);
  return routing;
}

Range CbcRouter::value(const Snapshot& snapshot, Effort&) {
  const Routing found = routing(snapshot, no_limit);
  return {found.capacity, found.optimal ? found.capacity : found.upper};
}

Routing CbcRouter::routing(const Snapshot& snapshot, std::uint64_t steps) {
  SolveOptions options = options_until(deadline_);
  constexpr std::uint64_t steps_in_a_node = 10'000;
  if (steps != no_limit) options.node_limit = steps / steps_in_a_node + 1;
  Routing found = route_with_cbc(question_.network, snapshot, options);
  for (Path& path : found.paths)
    path = valuation_.path(question_.network, 0, path.links, path.count);
  found.capacity *= valuation_.value(0, {});
  found.upper *= valuation_.value(0, {});
  return found;
}

}  // namespace entcap
