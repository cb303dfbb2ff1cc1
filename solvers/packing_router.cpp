#include "solvers/packing_router.hpp"

#include <algorithm>

#include "entcap/error.hpp"
#include "solvers/cbc_allowance.hpp"
#include "solvers/packing/faint_demands.hpp"

namespace entcap {
namespace {

/// About a second.
constexpr std::uint64_t least_for_relaxation = 50'000'000;
/// A fiftieth of a second, after which the turns grow.
constexpr std::uint64_t first_packing_turn = 1'000'000;

}  // namespace

PackingRouter::PackingRouter(const Question& question, const Deadline& deadline)
    : PathRouter(question, deadline) {
  packer_.assign(PathGraph(question));
}

void PackingRouter::solve(packing::Packer& packer, std::span<const int> pairs,
                          Effort& effort) const {
  Budget relaxing(std::max(effort.steps, least_for_relaxation), deadline_);
  packer.start(pairs, relaxing);
  Budget budget(effort.steps, deadline_);
  const packing::Goal goal{.threshold = effort.threshold};
  // Without a limit, short turns come first: a better routing makes the later lists shorter.
  for (std::uint64_t turn = first_packing_turn; !budget.exhausted();
       turn += 3 * std::min(turn, budget.left() / 8)) {
    const Range range = packer.range();
    if (is_settled(range) || goal.passed_by(range.lower) || range.upper <= goal.threshold) break;
    Budget part = budget.part(turn);
    packer.close_gap(goal, part);
    budget.spend(std::max(part.spent(), turn / 2));
    effort.spent += part.spent();
    if (deadline_.passed()) break;
  }
  effort.spent += relaxing.spent();
}

void PackingRouter::serve_faint_demands(const Snapshot& snapshot, Effort& effort) {
  Budget searching(least_for_relaxation, deadline_);
  const std::vector<double> best_values = packer_.best_path_values(searching);
  effort.spent += searching.spent();
  if (!packing::has_faint_demand(best_values)) return;
  served_ = packer_.best();
  found_ = &served_;
  packing::serve_faint_demands(served_, best_values, snapshot,
                               [&](std::span<const double> factors, std::span<const int> pairs) {
                                 PathGraph graph = packer_.graph();
                                 Valuation& valuation = graph.valuation.emplace(valuation_);
                                 for (std::size_t k = 0; k < factors.size(); ++k)
                                   valuation.scale_weight(k, factors[k]);
                                 reweighed_.assign(std::move(graph));
                                 Effort own{effort.steps};
                                 solve(reweighed_, pairs, own);
                                 effort.spent += own.spent;
                                 return reweighed_.best();
                               });
}

Range PackingRouter::value(const Snapshot& snapshot, Effort& effort) {
  solve(packer_, snapshot, effort);
  found_ = &packer_.best();
  const Range range = packer_.range();
  if (valuation_.demands() == 1 || range.upper == 0) return range;
  serve_faint_demands(snapshot, effort);
  return range.exact() ? Range::exactly(found_->value())
                       : checked_range(found_->value(), range.upper);
}

Range GreedyPackingRouter::value(const Snapshot& snapshot, Effort& effort) {
  Budget budget(no_limit, deadline_);
  packer_.route_greedily(snapshot, budget);
  found_ = &packer_.best();
  effort.spent += budget.spent();
  return packer_.range();
}

Routing GreedyPackingRouter::routing(const Snapshot& snapshot, std::uint64_t) {
  Effort effort;
  if (!value(snapshot, effort).exact() && !deadline_.passed()) {
    throw Error(
        "greedy cannot find the most valuable path: too many trade gain against fidelity or hops");
  }
  return to_routing(paths());
}

}  // namespace entcap
