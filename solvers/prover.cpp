#include "solvers/prover.hpp"

#include <algorithm>

#include "solvers/cbc_allowance.hpp"

namespace entcap {
namespace {

/// Branching is exponential in the paths, and column generation is not, but is slower to start. So
/// they take turns, which begin under a millisecond and triple.
constexpr std::int64_t few_paths = 5;
constexpr std::uint64_t first_search = 20'000;
constexpr std::uint64_t first_turn = 30'000;

}  // namespace

bool has_many_paths(PathSearch& search) {
  std::int64_t paths = 0;
  for (const FlowStep& step : search.flow().steps()) paths += step.count;
  return paths > few_paths;
}

packing::Packer& Prover::packer(PathSearch& search) {
  const MinCostFlow& flow = search.flow();
  if (graph_number_ == flow.graph_number()) return packer_;
  graph_number_ = flow.graph_number();
  packer_.assign(PathGraph(flow.graph(), flow.scale()));
  losses_.assign(flow.graph().links(), 0);
  for (int node = 0; node < flow.graph().nodes(); ++node) {
    for (const Arc& arc : flow.graph().out(node)) losses_[arc.link()] = arc.loss;
  }
  return packer_;
}

void Prover::offer_packing(PathSearch& search) {
  const PathSet& packed = packer_.best();
  paths_.clear();
  for (const PathSet::Entry& path : packed.entries()) {
    Loss loss = 0;
    for (const int link : packed.links(path)) loss += losses_[link];
    paths_.add(packed.links(path), path.count, loss, search.flow().scale());
  }
  const double found = std::max(paths_.value(), search.best().value());
  const Range range = checked_range(found, packer_.range().upper);
  const bool met = range.upper <= found * (1 + 2 * packing::proof_tolerance);
  search.offer(paths_, met ? found : range.upper, is_settled(range));
}

std::uint64_t Prover::prove(PathSearch& search, std::uint64_t steps, const Deadline& deadline,
                            double threshold) {
  if (search.proven()) return 0;
  Budget budget(steps, deadline);
  const auto open = [&] {
    const bool decided =
        threshold > 0 && (search.best().value() > threshold || search.upper() <= threshold);
    return !search.proven() && !decided && !budget.exhausted() && !deadline.passed();
  };
  const auto branch = [&](std::uint64_t turn) {
    search.branch(std::min(turn, budget.left()), deadline, threshold);
    budget.spend(search.spent());
  };
  const bool many = has_many_paths(search);
  if (!many && open()) branch(first_search);
  if (!open()) return budget.spent();

  packing::Packer& packing = packer(search);
  Budget relaxing = budget.part(many ? budget.left() : budget.left() / 2);
  packing.start(search.pairs(), relaxing);
  budget.spend(relaxing.spent());
  offer_packing(search);
  for (std::uint64_t turn = first_turn; open(); turn += std::min(2 * turn, budget.left())) {
    Budget packing_turn = budget.part(turn);
    packing.close_gap({search.best().value(), threshold}, packing_turn);
    budget.spend(packing_turn.spent() + 1);
    offer_packing(search);
    if (open()) branch(many ? turn / 8 : turn);
  }
  return budget.spent();
}

}  // namespace entcap
