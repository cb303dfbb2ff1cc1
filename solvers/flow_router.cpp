#include "solvers/flow_router.hpp"

#include <algorithm>

#include "solvers/cbc_allowance.hpp"

namespace entcap {
namespace {

/// After so many failures of the flow bound, the packing solver goes first.
constexpr int most_flow_failures = 2;

}  // namespace

LossGraphRouter::LossGraphRouter(const Question& question, const Deadline& deadline)
    : PathRouter(question, deadline),
      factor_(valuation_.value(0, {})),
      graph_(question.network),
      suits_lazy_draws_(suits_lazy_draws(question.network)) {
  search_.flow().assign(graph_.nodes, graph_.links, graph_.scale);
  search_.flow().aim();
  search_.flow().hurry_at(deadline);
}

LazySolver* LossGraphRouter::lazy_solver() {
  if (suits_lazy_draws_ && !lazy_) lazy_.emplace(graph_, deadline_);
  return lazy_ ? &*lazy_ : nullptr;
}

const PathSet& LossGraphRouter::paths() {
  if (factor_ == 1) return *found_;
  scaled_.clear();
  for (const PathSet::Entry& path : found_->entries())
    scaled_.add_valued(found_->links(path), path.count, factor_ * path.value, 0);
  return scaled_;
}

void FlowRouter::restart() {
  prover_.restart();
  flow_failures_ = 0;
}

Range FlowRouter::value(const Snapshot& snapshot, Effort& effort) {
  const double threshold = effort.threshold / factor_;
  if (effort.steps > 0 && flow_failures_ >= most_flow_failures) {
    packing::Packer& packer = prover_.packer(search_);
    Budget budget(std::min(effort.steps, short_search), deadline_);
    packer.start(snapshot, budget);
    packer.close_gap({.threshold = threshold}, budget);
    effort.spent += budget.spent();
    const Range range = packer.range();
    found_ = &packer.best();
    if (is_settled(range) ||
        (threshold > 0 && (range.lower > threshold || range.upper <= threshold))) {
      return factor_ * range;
    }
  }
  search_.start(snapshot);
  found_ = &search_.best();
  const MinCostFlow& flow = search_.flow();
  effort.spent += flow.steps().size() * flow.graph().nodes() * (flow.rerouted() ? 3 : 1) / 2;
  if (effort.steps > 0 && has_many_paths(search_)) {
    flow_failures_ = std::max(-most_flow_failures, flow_failures_ + (search_.proven() ? -1 : 1));
  }
  if (!search_.proven()) effort.spent += prover_.prove(search_, effort.steps, deadline_, threshold);
  return factor_ * search_.range();
}

Range FlowRouter::lazy_value(const LazySnapshot& snapshot, Effort& effort) {
  LazySolver* lazy = lazy_solver();
  if (lazy == nullptr) return Router::lazy_value(snapshot, effort);
  Effort in_gain{effort.steps, effort.threshold / factor_};
  const Range range = lazy->optimum(snapshot, in_gain);
  effort.spent += in_gain.spent;
  return factor_ * range;
}

Routing FlowRouter::routing(const Snapshot& snapshot, std::uint64_t steps) {
  search_.start(snapshot);
  prover_.prove(search_, steps, deadline_);
  Routing found = to_routing(search_.best());
  found.optimal = search_.proven();
  found.upper = search_.range().exact()
                    ? found.capacity
                    : factor_ * search_.upper() * (1 + rounding_allowance(graph_));
  return found;
}

Range GreedyFlowRouter::value(const Snapshot& snapshot, Effort& effort) {
  MinCostFlow& flow = search_.flow();
  flow.peel_snapshot(snapshot, paths_);
  found_ = &paths_;
  effort.spent += (paths_.entries().size() + 1) * flow.graph().nodes() / 2;
  // If the deadline cut the routing short, each path that it lacks gains 1 at most.
  const auto lacking = static_cast<double>(flow.hurried() ? flow.terminal_cut(snapshot) : 0);
  return factor_ * Range{paths_.value(), paths_.value() + lacking};
}

Range GreedyFlowRouter::lazy_value(const LazySnapshot& snapshot, Effort& effort) {
  LazySolver* lazy = lazy_solver();
  if (lazy == nullptr) return Router::lazy_value(snapshot, effort);
  return factor_ * lazy->greedy(snapshot, effort);
}

Routing GreedyFlowRouter::routing(const Snapshot& snapshot, std::uint64_t) {
  search_.flow().peel_snapshot(snapshot, paths_);
  return to_routing(paths_);
}

}  // namespace entcap
