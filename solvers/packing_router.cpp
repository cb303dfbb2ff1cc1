#include "solvers/packing_router.hpp"

#include <algorithm>
#include <numeric>

#include "entcap/error.hpp"
#include "solvers/cbc_allowance.hpp"
#include "solvers/packing/faint_demands.hpp"

namespace entcap {
namespace {

/// About a second.
constexpr std::uint64_t least_for_relaxation = 50'000'000;
/// A fiftieth of a second, after which the turns grow.
constexpr std::uint64_t first_packing_turn = 1'000'000;
/// A fifth of a second. Each thread solves the mean counts for itself.
constexpr std::uint64_t most_for_guide = 10'000'000;
/// With fewer pairs on an average link, a snapshot is too unlike the mean counts.
constexpr double least_pairs_for_guide = 2;

std::vector<double> mean_counts(const Network& network) {
  std::vector<double> means;
  for (const Link& link : network.links()) means.push_back(link.channels * link.p);
  return means;
}

}  // namespace

PackingRouter::PackingRouter(const Question& question, const Deadline& deadline)
    : PathRouter(question, deadline) {
  packer_.assign(PathGraph(question));
  const std::vector<double> means = mean_counts(question.network);
  may_guide_ = std::reduce(means.begin(), means.end()) >
               least_pairs_for_guide * static_cast<double>(means.size());
}

void PackingRouter::reweigh(std::span<const double> weights) {
  valuation_.set_weights(weights);
  packer_.reweigh(weights);
  unsearched_ = false;
  may_guide_ = false;
}

std::optional<Range> PackingRouter::rough_value(const LazySnapshot& snapshot, Effort& effort) {
  if (!may_guide_) return std::nullopt;
  if (!guide_) {
    Budget once(most_for_guide, deadline_);
    guide_.emplace(PathGraph(question_), mean_counts(question_.network), once);
  }
  Budget budget(short_search, deadline_);
  const Range range = guide_->range(snapshot.whole(whole_), budget);
  effort.spent += budget.spent();
  return range;
}

void PackingRouter::start(packing::Packer& packer, std::span<const int> pairs,
                          Effort& effort) const {
  Budget relaxing(std::min(std::max(effort.steps, least_for_relaxation), effort.most_at_first),
                  deadline_);
  packer.start(pairs, relaxing);
  effort.spent += relaxing.spent();
}

void PackingRouter::search(packing::Packer& packer, Effort& effort) const {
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
                                 start(reweighed_, pairs, own);
                                 search(reweighed_, own);
                                 effort.spent += own.spent;
                                 return reweighed_.best();
                               });
}

Range PackingRouter::value(const Snapshot& snapshot, Effort& effort) {
  const bool goes_on =
      unsearched_ && effort.steps > 0 && effort.steps <= least_for_relaxation && snapshot == last_;
  unsearched_ = effort.steps == 0;
  if (!goes_on) start(packer_, last_ = snapshot, effort);
  search(packer_, effort);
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
