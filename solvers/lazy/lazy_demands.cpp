#include "solvers/lazy/lazy_demands.hpp"

#include <algorithm>
#include <climits>
#include <utility>

#include "solvers/cbc_allowance.hpp"

namespace entcap {

LazyDemands::LazyDemands(const Network& network, const PathGraph& graph, const Deadline& deadline)
    : graph_(graph), deadline_(deadline), taken_(graph.links.size()), window_(network, graph) {
  searches_.reserve(graph.demands.size());
  for (std::size_t demand = 0; demand < graph.demands.size(); ++demand) {
    LossGraph costs;
    ValueBound bound(DemandGraph(network, *graph.valuation, demand), costs);
    searches_.push_back({std::move(bound), LazyFlow(costs, deadline)});
    searches_.back().flow.restrict(searches_.back().bound.dearest(), taken_.data());
  }
}

void LazyDemands::take(std::span<const int> links, int count) {
  for (const int link : links) taken_[link] += count;
  taken_links_.insert(taken_links_.end(), links.begin(), links.end());
}

void LazyDemands::take(const PathSet& paths) {
  for (const PathSet::Entry& path : paths.entries()) take(paths.links(path), path.count);
}

void LazyDemands::release_all() {
  for (const int link : taken_links_) taken_[link] = 0;
  taken_links_.clear();
}

int LazyDemands::pairs_left(const LazySnapshot& snapshot, std::span<const int> links) const {
  int left = INT_MAX;
  for (const int link : links) left = std::min(left, snapshot[link] - taken_[link]);
  return left;
}

ValueBound::Routings LazyDemands::route(int demand, const LazySnapshot& snapshot, PathSet& paths) {
  paths.clear();
  if (weight(demand) == 0) return {};
  auto& [bound, flow] = searches_[demand];
  flow.solve(snapshot);
  const ValueBound::Routings routings = bound.of(flow.steps());
  const PathSet& found = flow.routing();
  for (const PathSet::Entry& path : found.entries()) {
    const double value = graph_.value_along(demand, found.links(path));
    if (value > 0) paths.add_valued(found.links(path), path.count, value, demand);
  }
  spent_ += 4 + found.all_links().size() + flow.take_steps();
  return routings;
}

double LazyDemands::find_cheapest_path(int demand, const LazySnapshot& snapshot, PathSet& path) {
  path.clear();
  auto& [bound, flow] = searches_[demand];
  if (weight(demand) == 0) return 0;
  const Loss cost = flow.find_cheapest_path(snapshot, links_);
  spent_ += 4 + links_.size() + flow.take_steps();
  if (links_.empty()) return 0;
  const double value = graph_.value_along(demand, links_);
  if (value > 0) path.add_valued(links_, 1, value, demand);
  return bound.by_hops() ? value : weight(demand) * bound.at(cost);
}

bool LazyDemands::find_best_path(int demand, const LazySnapshot& snapshot, PathSet& path) {
  const double most = find_cheapest_path(demand, snapshot, path);
  double value = path.value();
  if (is_settled({value, most})) return true;
  add_to_window(demand, snapshot, value / weight(demand));
  small_ = window_.close(snapshot, taken_);
  Budget budget(UINT64_MAX, deadline_);
  pricing_.assign(small_);
  pricing_.aim(window_.pairs(), budget);
  const double possible =
      pricing_.find(demand, window_.pairs(), {}, value, budget, [&](const Pricing::Found& better) {
        path.clear();
        value = better.value;
        path.add_valued(window_.links_of(demand, better.links), 1, value, demand);
        return HUGE_VAL;
      });
  spent_ += budget.spent();
  return possible <= value;
}

double LazyDemands::add_to_window(int demand, const LazySnapshot& snapshot, double value) {
  auto& [bound, flow] = searches_[demand];
  const Loss reach = bound.reach(value);
  const bool whole = flow.list_short_links(snapshot, reach, links_);
  window_.add(demand, links_);
  spent_ += 4 * links_.size() + flow.take_steps();
  return whole ? 0 : bound.at(reach + 1);
}

std::uint64_t LazyDemands::take_steps() {
  return std::exchange(spent_, 0);
}

}  // namespace entcap
