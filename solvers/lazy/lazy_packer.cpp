#include "solvers/lazy/lazy_packer.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/cbc_allowance.hpp"
#include "solvers/lazy/lazy_solver.hpp"
#include "solvers/packing/branching.hpp"

namespace entcap {

namespace {

/// Beside a demand that is worth this many times as much, the branching's tolerances still leave a
/// rate five digits. Fainter ones need the packing solver's care.
constexpr double faintest_for_branching = 1e-6;
/// The branching takes this many times an effort's steps. With less, demands that cross on a
/// lattice leave more doubt than the samples that the time would buy can make up for.
constexpr std::uint64_t branching_factor = 6;
/// A hundredth of a second, which solves the first relaxation of a lattice.
constexpr std::uint64_t least_for_branching = 500'000;

}  // namespace

LazyPacker::LazyPacker(const Network& network, const PathGraph& graph, const Deadline& deadline)
    : deadline_(deadline), demands_(network, graph, deadline), alone_(graph.demands.size()) {}

bool LazyPacker::Alone::loses() const {
  return !grouped && !is_settled({got, upper});
}

Range LazyPacker::optimum(const LazySnapshot& snapshot, Effort& effort, const Solve& solve) {
  demands_.release_all();
  order_.clear();
  double upper = 0;
  for (int k = 0; k < demands_.size(); ++k) {
    Alone& demand = alone_[k];
    demand.bound = demands_.route(k, snapshot, demand.paths);
    demand.upper = demands_.weight(k) * demand.bound.value;
    demand.grouped = false;
    upper += demand.upper;
    if (demand.upper > 0) order_.push_back(k);
  }
  std::ranges::sort(order_, std::greater(), [&](int k) { return std::pair(alone_[k].upper, -k); });
  paths_.clear();
  complete(snapshot, paths_);

  const double threshold = effort.threshold;
  const auto decided = [&] {
    return threshold > 0 && (paths_.value() > threshold || upper <= threshold);
  };
  for (const PathSet* last = &paths_; effort.steps > 0 && !decided() && !deadline_.passed();
       last = &trial_) {
    // The true loss is about half of what a first routing loses.
    if (!grow_group(snapshot, *last, threshold > 0 ? 2 * (upper - threshold) : HUGE_VAL)) break;
    upper = std::min(upper, pack_group(snapshot, effort, solve));
    complete(snapshot, trial_);
    // A routing that ties may serve a faint demand better.
    if (trial_.value() * (1 + packing::proof_tolerance) >= paths_.value()) paths_ = trial_;
  }
  effort.spent += demands_.take_steps();
  return closed_if_met(checked_range(paths_.value(), upper));
}

void LazyPacker::complete(const LazySnapshot& snapshot, PathSet& routing) {
  demands_.take(routing);
  offered_.clear();
  offers_.clear();
  const auto offer = [&](const PathSet& paths, const PathSet::Entry& path, int count) {
    offers_.emplace_back(path.value, -std::ssize(offered_.entries()));
    std::ranges::push_heap(offers_);
    offered_.add_valued(paths.links(path), count, path.value, path.demand);
  };
  for (const int k : order_) {
    alone_[k].got = 0;
    if (alone_[k].grouped) continue;
    for (const PathSet::Entry& path : alone_[k].paths.entries())
      offer(alone_[k].paths, path, path.count);
  }
  while (!offers_.empty()) {
    std::ranges::pop_heap(offers_);
    const PathSet::Entry path = offered_.entries()[-offers_.back().second];
    offers_.pop_back();
    const int count = std::min(path.count, demands_.pairs_left(snapshot, offered_.links(path)));
    if (count > 0) {
      demands_.take(offered_.links(path), count);
      routing.add_valued(offered_.links(path), count, path.value, path.demand);
      alone_[path.demand].got += count * path.value;
    }
    if (count == path.count) continue;
    demands_.find_cheapest_path(path.demand, snapshot, part_);
    if (!part_.entries().empty()) offer(part_, part_.entries().front(), path.count - count);
  }
  demands_.release_all();
}

bool LazyPacker::grow_group(const LazySnapshot& snapshot, const PathSet& routing, double wanted) {
  const auto loss = [&](int k) { return alone_[k].loses() ? alone_[k].upper - alone_[k].got : 0; };
  const auto join = [&](int k) {
    wanted -= loss(k);
    alone_[k].grouped = true;
  };
  bool grown = false;
  while (wanted > 0 && !order_.empty()) {
    const int loser = std::ranges::max(order_, {}, loss);
    if (loss(loser) == 0) break;
    grown = true;
    join(loser);
    demands_.take(alone_[loser].paths);
    for (const PathSet::Entry& path : routing.entries()) {
      if (demands_.pairs_left(snapshot, routing.links(path)) < path.count) join(path.demand);
    }
    demands_.release_all();
  }
  // The few that are left would often have to join in a second round.
  if (grown && 4 * std::ranges::count_if(alone_, &Alone::grouped) > 3 * std::ssize(order_)) {
    for (const int k : order_) alone_[k].grouped = true;
  }
  return grown;
}

/// A routing with a path of value x is worth at most x more than the bounds without one path of
/// that demand. So only paths above some value can beat the goal. Where that is very little, the
/// window leaves out the faintest paths, and those add their worth to it.
double LazyPacker::pack_group(const LazySnapshot& snapshot, Effort& effort, const Solve& solve) {
  double all = 0;
  double rest = 0;
  for (const int k : order_) {
    all += alone_[k].upper;
    rest += alone_[k].grouped ? 0 : alone_[k].upper;
  }
  const double goal = std::max(paths_.value(), effort.threshold);
  double with_outside_path = 0;
  double faint = 0;
  for (const int k : order_) {
    if (!alone_[k].grouped) continue;
    const ValueBound::Routings& bound = alone_[k].bound;
    const double weight = demands_.weight(k);
    const double others = all - alone_[k].upper + weight * bound.others;
    const double needed = (goal - others) / weight;
    const double faintest = faintest_share(effort.steps) * bound.last;
    const double beyond = weight * demands_.add_to_window(k, snapshot, std::max(needed, faintest));
    if (needed < faintest) {
      faint += bound.paths * beyond;
    } else if (beyond > 0) {
      with_outside_path = std::max(with_outside_path, others + beyond);
    }
  }
  PathWindow& window = demands_.window();
  Effort inner{effort.steps, std::max(0.0, effort.threshold - rest)};
  const double inside = pack_window(window.close(snapshot), inner, solve);
  effort.spent += inner.spent;
  trial_.clear();
  for (const PathSet::Entry& path : part_.entries()) {
    trial_.add_valued(window.links_of(path.demand, part_.links(path)), path.count, path.value,
                      path.demand);
  }
  return std::max(inside + faint + rest, with_outside_path);
}

double LazyPacker::pack_window(PathGraph graph, Effort& effort, const Solve& solve) {
  const Snapshot& pairs = demands_.window().pairs();
  double least = HUGE_VAL;
  double most = 0;
  for (const int k : order_) {
    if (!alone_[k].grouped) continue;
    least = std::min(least, alone_[k].upper);
    most = std::max(most, alone_[k].upper);
  }
  const bool branches =
      least > faintest_for_branching * most && 2 * std::ranges::count(pairs, 1) > std::ssize(pairs);
  if (!branches) return solve(std::move(graph), pairs, effort, part_).upper;

  const packing::Goal goal{.threshold = effort.threshold};
  Budget budget(std::max(least_for_branching,
                         branching_factor * std::min(effort.steps, UINT64_MAX / branching_factor)),
                deadline_);
  const double upper = branching_.search(graph, pairs, goal, budget, part_);
  effort.spent += budget.spent();
  const double found = part_.value();
  if (upper <= goal.cutoff(found) || goal.passed_by(found) || budget.exhausted()) return upper;
  const double other = solve(std::move(graph), pairs, effort, trial_).upper;
  if (trial_.value() > found) part_ = trial_;
  return std::min(upper, other);
}

bool LazyPacker::route_greedily(const LazySnapshot& snapshot, Effort& effort) {
  demands_.release_all();
  paths_.clear();
  bool found = true;
  for (int k = 0; k < demands_.size() && found; ++k)
    found = demands_.find_best_path(k, snapshot, alone_[k].paths);
  // A path whose pairs are gone still bounds its demand's next one.
  while (found) {
    PathSet& best = std::ranges::max_element(alone_, {}, [](const Alone& demand) {
                      return demand.paths.value();
                    })->paths;
    if (best.entries().empty()) break;
    const PathSet::Entry path = best.entries().front();
    if (const int count = demands_.pairs_left(snapshot, best.all_links()); count > 0) {
      demands_.take(best.all_links(), count);
      paths_.add_valued(best.all_links(), count, path.value, path.demand);
    }
    found = demands_.find_best_path(path.demand, snapshot, best);
  }
  effort.spent += demands_.take_steps();
  return found;
}

}  // namespace entcap
