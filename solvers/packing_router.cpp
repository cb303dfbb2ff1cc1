#include "solvers/packing_router.hpp"

#include <algorithm>

#include "entcap/error.hpp"
#include "solvers/cbc_allowance.hpp"

namespace entcap {
namespace {

/// About a second.
constexpr std::uint64_t least_for_relaxation = 50'000'000;
constexpr std::uint64_t first_turn = 1'000'000;

}  // namespace

PackingRouter::PackingRouter(const Question& question, const Deadline& deadline)
    : question_(question), deadline_(deadline), valuation_(question.network, question.value) {
  packer_.assign(PathGraph(question));
}

Range PackingRouter::value(const Snapshot& snapshot, Effort& effort) {
  Budget relaxing(std::max(effort.steps, least_for_relaxation), deadline_);
  packer_.start(snapshot, relaxing);
  Budget budget(effort.steps, deadline_);
  const packing::Goal goal{.threshold = effort.threshold};
  // Without a limit, short turns come first: a better routing makes the later lists shorter.
  for (std::uint64_t turn = first_turn; !budget.exhausted();
       turn += 3 * std::min(turn, budget.left() / 8)) {
    const Range range = packer_.range();
    if (is_settled(range) || goal.passed_by(range.lower) || range.upper <= goal.threshold) break;
    Budget part = budget.part(turn);
    packer_.close_gap(goal, part);
    budget.spend(std::max(part.spent(), turn / 2));
    effort.spent += part.spent();
    if (deadline_.passed()) break;
  }
  effort.spent += relaxing.spent();
  return packer_.range();
}

void PackingRouter::add_rates(double factor, std::span<double> rates) const {
  for (const PathSet::Entry& path : packer_.best().entries()) {
    rates[path.demand] += factor * path.count * path.value / valuation_.weight(path.demand);
  }
}

Routing PackingRouter::found_routing() const {
  const PathSet& paths = packer_.best();
  std::vector<Path> listed;
  listed.reserve(paths.entries().size());
  for (const PathSet::Entry& path : paths.entries()) {
    const std::span<const int> links = paths.links(path);
    listed.push_back(
        valuation_.path(question_.network, path.demand, {links.begin(), links.end()}, path.count));
  }
  return make_routing(std::move(listed));
}

Routing PackingRouter::routing(const Snapshot& snapshot, std::uint64_t steps) {
  Effort effort{steps};
  const Range range = value(snapshot, effort);
  Routing found = found_routing();
  found.optimal = is_settled(range);
  found.upper = range.exact() ? found.capacity : range.upper * (1 + packing::proof_tolerance);
  return found;
}

Range GreedyPackingRouter::value(const Snapshot& snapshot, Effort& effort) {
  Budget budget(no_limit, deadline_);
  packer_.route_greedily(snapshot, budget);
  effort.spent += budget.spent();
  return packer_.range();
}

Routing GreedyPackingRouter::routing(const Snapshot& snapshot, std::uint64_t) {
  Effort effort;
  if (!value(snapshot, effort).exact() && !deadline_.passed()) {
    throw Error(
        "greedy cannot find the most valuable path: too many trade gain against fidelity or hops");
  }
  return found_routing();
}

}  // namespace entcap
