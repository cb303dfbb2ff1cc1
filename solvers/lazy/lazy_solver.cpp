#include "solvers/lazy/lazy_solver.hpp"

#include <algorithm>
#include <cmath>

namespace entcap {

bool suits_lazy_draws(const Network& network) {
  // Drawing on demand pays where a search touches few of the links. Many pairs need many searches,
  // so it then takes a far larger network.
  constexpr double few_pairs = 3;
  constexpr std::size_t very_many_links = 3000;
  const std::size_t links = network.links().size();
  double pairs = 0;
  for (const Link& link : network.links()) pairs += link.p * link.channels;
  return links >= very_many_links ||
         (links >= lazy_links && pairs <= few_pairs * static_cast<double>(links));
}

double faintest_share(std::uint64_t steps) {
  constexpr double share_times_steps = 100;
  return std::min(0.5, share_times_steps / static_cast<double>(steps));
}

Range closed_if_met(const Range& range) {
  return range.upper <= range.lower * (1 + packing::proof_tolerance) ? Range::exactly(range.lower)
                                                                     : range;
}

Range LazySolver::optimum(const LazySnapshot& snapshot, Effort& effort) {
  flow_.solve(snapshot);
  paths_ = flow_.routing();
  Range range = closed_if_met(checked_range(paths_.value(), flow_bound(flow_.steps(), scale_)));
  const auto open = [&] {
    const bool decided =
        effort.threshold > 0 && (range.lower > effort.threshold || range.upper <= effort.threshold);
    return !range.exact() && !decided && effort.steps > 0 && !deadline_.passed();
  };
  // The cheapest flows are few, and their best routing narrows the gap, and with it the next
  // window.
  if (open()) {
    flow_.cut_cheap_flows(snapshot, 0, window_);
    Effort brief{effort.steps / 8};
    range = closed_if_met(intersect(range, {search_window(range.lower, brief).lower, range.upper}));
    effort.spent += brief.spent;
  }
  if (open()) range = refine(snapshot, range, effort);
  effort.spent += flow_.take_steps();
  return range;
}

/// All paths of a routing but one are worth at most the flow bound without its last step. So a
/// routing that matters must be a maximum flow that loses little more than the cheapest, or else
/// the bound's last path is fainter than the gap. Then the window takes all paths but the faintest,
/// and those add their worth to it.
Range LazySolver::refine(const LazySnapshot& snapshot, const Range& range, Effort& effort) {
  const Loss last = flow_.steps().back().loss;
  const double others = range.upper - scale_.gain(last);
  const double needed = std::max(range.lower, effort.threshold) - others;
  const double faintest = scale_.gain(last) * faintest_share(effort.steps);
  double most_paths = 0;
  for (const FlowStep& step : flow_.steps()) most_paths += static_cast<double>(step.count);
  const auto reach =
      static_cast<Loss>(std::min(-std::log(std::max(needed, faintest)) / scale_.nats + 1, 0x1p59));
  double beyond = scale_.gain(reach);
  const bool by_flows = needed >= faintest;
  if (by_flows) {
    flow_.cut_cheap_flows(snapshot, std::max<Loss>(0, reach - last), window_);
  } else if (flow_.cut_short_paths(snapshot, reach, window_)) {
    beyond = 0;
  }
  // A flow that the deadline has cut short says nothing of the other flows.
  if (deadline_.passed()) return range;
  const Range inside = search_window(range.lower, effort);
  const double outside =
      by_flows ? others + beyond : std::min(others + beyond, inside.upper + most_paths * beyond);
  return closed_if_met(intersect(range, {inside.lower, std::max(inside.upper, outside)}));
}

Range LazySolver::search_window(double known, Effort& effort) {
  links_.clear();
  pairs_.clear();
  for (const Window::Edge& edge : window_.edges) {
    links_.push_back(edge.ends);
    pairs_.push_back(edge.pairs);
  }
  search_.flow().assign(window_.nodes, links_, scale_);
  search_.flow().aim();
  search_.flow().hurry_at(deadline_);
  search_.start(pairs_);
  effort.spent +=
      8 * links_.size() + prover_.prove(search_, effort.steps, deadline_, effort.threshold);
  if (search_.best().value() > known) {
    paths_.clear();
    for (const PathSet::Entry& path : search_.best().entries()) {
      for (const int edge : search_.best().links(path)) {
        for (const int link : window_.edges[edge].links) paths_.extend(link);
      }
      paths_.finish(path.count, path.loss, path.value);
    }
  }
  return search_.range();
}

Range LazySolver::greedy(const LazySnapshot& snapshot, Effort& effort) {
  const auto lacking = static_cast<double>(flow_.route_greedily(snapshot, paths_));
  effort.spent += flow_.take_steps();
  return {paths_.value(), paths_.value() + lacking};
}

}  // namespace entcap
