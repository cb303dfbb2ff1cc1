// The search picks a routing's paths in order of loss, and of links among equal losses. The first
// path's loss is then a floor for the others, which tightens the flow bound.
#include "solvers/path_search.hpp"

#include <algorithm>
#include <climits>
#include <utility>

namespace entcap {
namespace {

/// What the stack can take.
constexpr std::size_t deepest_level = 200;
/// Up to this many links, branching finds the greedy routing sooner than a try beforehand pays.
constexpr int too_small_for_greedy = 64;
/// Under a tenth of a millisecond.
constexpr std::uint64_t steps_between_clock_reads = 4096;

}  // namespace

void PathSearch::start(std::span<const int> pairs, bool single_path) {
  snapshot_ = pairs;
  branched_ = proven_elsewhere_ = false;
  flow_.solve(pairs, single_path ? 1 : INT64_MAX);
  upper_ = flow_.direct_paths().value();
  if (!flow_.rerouted()) return std::swap(best_, flow_.direct_paths());
  upper_ = flow_bound(flow_.steps(), flow_.scale());
  flow_.peel_flow(best_);
  if (proven() || flow_.graph().links() <= too_small_for_greedy) return;
  flow_.peel_snapshot(pairs, trial_);
  if (trial_.value() > best_.value()) std::swap(best_, trial_);
}

void PathSearch::branch(std::uint64_t budget, const Deadline& deadline, double threshold) {
  spent_ = 0;
  if (proven()) return;
  threshold_ = threshold;
  budget_ = budget;
  deadline_ = &deadline;
  left_.assign(snapshot_.begin(), snapshot_.end());
  chosen_.clear();
  // A first search finds the flow still as start() left it.
  if (std::exchange(branched_, true)) flow_.solve(left_);
  bound_rest(0, 0);
  if (spent_ < budget_ && !flow_.hurried())
    upper_ = std::min(upper_, std::max(best_.value(), threshold_));
}

void PathSearch::offer(const PathSet& paths, double upper, bool optimal) {
  proven_elsewhere_ = optimal;
  if (paths.value() > best_.value()) best_ = paths;
  upper_ = checked_range(best_.value(), std::min(upper_, upper)).upper;
}

bool PathSearch::out_of_budget(std::uint64_t steps) {
  const bool read_clock = spent_ % steps_between_clock_reads + steps >= steps_between_clock_reads;
  spent_ += steps;
  if (read_clock && deadline_->passed()) budget_ = 0;
  return spent_ >= budget_;
}

void PathSearch::complete_with(const PathSet& rest) {
  if (chosen_.value() + rest.value() <= best_.value()) return;
  best_ = chosen_;
  for (const PathSet::Entry& path : rest.entries()) {
    best_.add(rest.links(path), path.count, path.loss, flow_.scale());
  }
  if (threshold_ > 0 && best_.value() > threshold_) budget_ = 0;
}

void PathSearch::bound_rest(std::size_t depth, Loss floor) {
  if (!flow_.rerouted()) {
    out_of_budget(flow_.graph().nodes());
    return complete_with(flow_.direct_paths());
  }
  if (depth == deepest_level) budget_ = 0;
  if (out_of_budget(flow_.graph().nodes() * flow_.steps().size())) return;
  const double bound = chosen_.value() + flow_bound(flow_.steps(), flow_.scale(), floor);
  if (hopeless(bound)) return;
  if (depth == levels_.size()) levels_.emplace_back();
  Level& level = levels_[depth];
  level.floor = floor;
  level.steps = flow_.steps();
  level.potentials = flow_.potentials();
  if (depth > 0) {
    flow_.peel_flow(trial_);
    complete_with(trial_);
    if (hopeless(bound)) return;
  }
  level.to_target = flow_.distances_to(target_node, left_);
  choose_path(depth);
}

void PathSearch::choose_path(std::size_t depth) {
  const ArcGraph& graph = flow_.graph();
  Level& level = levels_[depth];
  level.visited.assign(graph.nodes(), 0);
  level.visited[source_node] = 1;
  level.stops.assign(1, {source_node, graph.out(source_node).data(), 0, {-1, 0}});
  Detour failed{infinite_loss, 0};
  level.links.clear();
  while (!level.stops.empty()) {
    Stop& here = level.stops.back();
    if (here.next == std::to_address(graph.out(here.node).end())) {
      level.visited[here.node] = 0;
      level.stops.pop_back();
      if (!level.links.empty()) level.links.pop_back();
      continue;
    }
    const Arc& arc = *here.next++;
    if (left_[arc.link()] == 0 || level.visited[arc.head] != 0) continue;
    if (out_of_budget(1) || proven()) return;
    const Loss loss = here.loss + arc.loss;
    const Loss price = arc.loss + level.potentials[here.node] - level.potentials[arc.head];
    const Loss excess = std::min(infinite_loss, here.detour.excess + std::max<Loss>(0, price));
    const Loss least = std::max(level.floor, loss + level.to_target[arc.head]);
    // The bound falls as either grows. So it need not be computed again along a shortest path, nor
    // beyond a pair that has already failed.
    if (least >= failed.least && excess >= failed.excess) continue;
    if ((least != here.detour.least || excess != here.detour.excess) &&
        hopeless(chosen_.value() + flow_bound(level.steps, flow_.scale(), least, excess))) {
      if (least < failed.least) failed = {least, excess};
      continue;
    }
    level.links.push_back(arc.link());
    if (arc.head == target_node) {
      take_path(depth, loss);
      level.links.pop_back();
    } else {
      level.visited[arc.head] = 1;
      level.stops.push_back({arc.head, graph.out(arc.head).data(), loss, {least, excess}});
    }
  }
}

void PathSearch::take_path(std::size_t depth, Loss loss) {
  const Level& level = levels_[depth];
  if (loss < level.floor) return;
  if (depth > 0 && loss == level.floor && level.links <= levels_[depth - 1].links) return;
  int most = INT_MAX;
  for (const int link : level.links) most = std::min(most, left_[link]);
  for (int count = most; count > 0 && spent_ < budget_; --count) {
    for (const int link : level.links) left_[link] -= count;
    chosen_.add(level.links, count, loss, flow_.scale());
    flow_.solve(left_);
    bound_rest(depth + 1, loss);
    chosen_.remove_last();
    for (const int link : level.links) left_[link] += count;
  }
}

}  // namespace entcap
