#include "solvers/flow_router.hpp"

#include <algorithm>

#include "solvers/cbc_route.hpp"
#include "solvers/path_packing.hpp"

namespace entcap {
namespace {

/// About two seconds of the search, before CBC gets the whole model.
constexpr std::uint64_t thorough_search = 100'000'000;

}  // namespace

LossGraphRouter::LossGraphRouter(const Question& question, const Deadline& deadline)
    : question_(question),
      deadline_(deadline),
      valuation_(question.network, question.value),
      factor_(valuation_.value(0, {})) {
  const LossGraph graph(question.network);
  allowance_ = rounding_allowance(graph);
  search_.flow().assign(graph.nodes, graph.links, graph.scale);
  search_.flow().aim();
  search_.flow().hurry_at(deadline);
}

Routing LossGraphRouter::to_routing(const PathSet& paths) const {
  std::vector<Path> listed;
  listed.reserve(paths.entries().size());
  for (const PathSet::Entry& path : paths.entries()) {
    const std::span<const int> links = paths.links(path);
    listed.push_back(
        valuation_.path(question_.network, 0, {links.begin(), links.end()}, path.count));
  }
  return make_routing(std::move(listed));
}

Range FlowRouter::value(const Snapshot& snapshot, std::uint64_t& steps) {
  if (steps == no_limit) {
    const Routing found = routing(snapshot, steps);
    return {found.capacity, found.upper};
  }
  search_.start(snapshot);
  if (!search_.proven()) steps -= std::min(steps, prove(search_, steps, deadline_));
  return factor_ * search_.range();
}

Routing FlowRouter::routing(const Snapshot& snapshot, std::uint64_t steps) {
  search_.start(snapshot);
  prove(search_, std::min(steps, thorough_search), deadline_);
  Routing found = to_routing(search_.best());
  found.optimal = search_.proven();
  found.upper =
      search_.range().exact() ? found.capacity : factor_ * search_.upper() * (1 + allowance_);
  if (found.optimal || steps != no_limit || deadline_.passed()) return found;
  Routing other = CbcRouter(question_, deadline_).routing(snapshot, steps);
  if (other.capacity > found.capacity) std::swap(found, other);
  found.optimal = found.optimal || other.optimal;
  found.upper = checked_range(found.capacity, std::min(found.upper, other.upper)).upper;
  return found;
}

Range GreedyFlowRouter::value(const Snapshot& snapshot, std::uint64_t&) {
  MinCostFlow& flow = search_.flow();
  flow.peel_snapshot(snapshot, paths_);
  // If the deadline cut the routing short, each path that it lacks gains 1 at most.
  const auto lacking = static_cast<double>(flow.hurried() ? flow.terminal_cut(snapshot) : 0);
  return factor_ * Range{paths_.value(), paths_.value() + lacking};
}

Routing GreedyFlowRouter::routing(const Snapshot& snapshot, std::uint64_t) {
  search_.flow().peel_snapshot(snapshot, paths_);
  return to_routing(paths_);
}

}  // namespace entcap
