#include "solvers/ageing/line_bound.hpp"

namespace entcap::ageing {
namespace {

/// Of the lines' own error: a gain below this is not worth a pivot.
constexpr double share_of_error = 0.04;
/// Of the best path's value, where the lines have no error.
constexpr double least_tolerance = 1e-11;
/// Neighbouring lines have the same best route, so about this many are searched until none is new.
constexpr int lines_in_a_round = 6;

}  // namespace

double LineBound::most_paths(const HeldPairs& pairs) const {
  const auto pairs_at = [&](int node) {
    double sum = 0;
    for (const Arc& arc : graph_.paths.arcs.out(node)) {
      for (const PairGroup& group : pairs.of(arc.link())) sum += group.count;
    }
    return sum;
  };
  double paths = 0;
  for (const auto [source, target] : graph_.paths.demands)
    paths += std::min(pairs_at(source), pairs_at(target));
  return paths;
}

void LineBound::take_new_routes() {
  const std::span<const double> slopes = tangents_->slopes();
  for (int number = program_.routes(); number < routes_.size(); ++number) {
    const Route& route = routes_[number];
    double noise = route.swap_noise;
    for (const int link : route.links) noise += pairs_->of(link).front().noise;
    const double worth = graph_.weight(route.demand) * route.gain;
    values_.clear();
    for (int line = 0; line < std::ssize(slopes); ++line)
      values_.push_back(
          worth > 0 ? tangents_->intercept(line, route.demand, worth) - slopes[line] * noise : 0);
    program_.add_route(route.links, values_);
  }
}

void LineBound::measure_gains(int demand) {
  const PathGraph& paths = graph_.paths;
  const int target = paths.demands[demand].target;
  std::vector<double>& gains = gains_.emplace_back(paths.arcs.nodes());
  gains[target] = 1;
  for (queue_.assign(1, target); !queue_.empty();) {
    const auto best = std::ranges::max_element(queue_, {}, [&](int node) { return gains[node]; });
    const int node = std::exchange(*best, queue_.back());
    queue_.pop_back();
    const double gain = gains[node] * (node == target ? 1 : paths.swaps[node].gain);
    for (const Arc& arc : paths.arcs.out(node)) {
      if (gain <= gains[arc.head]) continue;
      gains[arc.head] = gain;
      queue_.push_back(arc.head);
    }
  }
}

void LineBound::measure_costs(int demand, Budget& budget) {
  const ArcGraph& arcs = graph_.paths.arcs;
  const auto [source, target] = graph_.paths.demands[demand];
  const std::span<const double> slopes = tangents_->slopes();
  const std::size_t lines = slopes.size();
  costs_.assign(arcs.nodes() * lines, HUGE_VAL);
  std::fill_n(&costs_[target * lines], lines, 0);
  queued_.assign(arcs.nodes(), 0);
  queue_.assign(1, target);
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const int node = queue_[next];
    queued_[node] = 0;
    if (node == source || (node != target && graph_.paths.swaps[node].gain == 0)) continue;
    const double* here = &costs_[node * lines];
    for (const Arc& arc : arcs.out(node)) {
      const std::span<const PairGroup> groups = pairs_->of(arc.link());
      if (groups.empty()) continue;
      const double noise = groups.front().noise + (node == target ? 0 : graph_.swap_noise[node]);
      const double* prices = program_.prices(arc.link()).data();
      double* __restrict there = &costs_[arc.head * lines];
      bool lowered = false;
      for (std::size_t line = 0; line < lines; ++line) {
        const double cost = here[line] + std::max(0.0, prices[line]) + slopes[line] * noise;
        lowered |= cost < there[line];
        there[line] = std::min(cost, there[line]);
      }
      if (lowered && std::exchange(queued_[arc.head], 1) == 0) queue_.push_back(arc.head);
    }
  }
  budget.spend(queue_.size() * (8 + lines) / 8);
}

/// A price below 0 counts as 0, which bound() covers too.
double LineBound::search(int demand, int line, double least, Budget& budget) {
  const PathGraph& paths = graph_.paths;
  const auto [source, target] = paths.demands[demand];
  const std::size_t lines = tangents_->slopes().size();
  const double slope = tangents_->slopes()[line];
  const AgedGraph::Reach& reach = graph_.reach[demand];
  const auto offer = [&, source = source, target = target](Label label) {
    const bool swaps = label.node != target && label.node != source;
    const double worth =
        label.worth * (swaps ? paths.swaps[label.node].gain : 1) * gains_[demand][label.node];
    if (worth == 0) return;
    const double hope = tangents_->intercept(line, demand, worth) - label.cost -
                        costs_[label.node * lines + line] -
                        (swaps ? slope * graph_.swap_noise[label.node] : 0);
    if (hope <= least || label.noise > reach.most_noise * (1 + 1e-9) ||
        label.hops > graph_.valuation.max_hops(demand))
      return;
    for (int at = first_label_[label.node]; at >= 0; at = labels_[at].next) {
      const Label& other = labels_[at];
      if (other.worth >= label.worth && other.cost <= label.cost && other.noise <= label.noise &&
          other.hops <= label.hops)
        return;
    }
    label.next = std::exchange(first_label_[label.node], static_cast<int>(labels_.size()));
    heap_.push_back({hope, static_cast<int>(labels_.size())});
    std::push_heap(heap_.begin(), heap_.end());
    labels_.push_back(label);
  };
  for (const Label& label : labels_) first_label_[label.node] = -1;
  labels_.clear();
  heap_.clear();
  offer({.worth = graph_.weight(demand), .node = source, .link = -1, .parent = -1});
  while (!heap_.empty()) {
    const Waiting top = heap_.front();
    const Label here = labels_[top.label];
    if (here.node == target) {
      trail_.clear();
      for (int at = top.label; at != 0; at = labels_[at].parent) trail_.push_back(labels_[at].link);
      std::ranges::reverse(trail_);
      routes_.add(demand, trail_);
    }
    budget.spend(4);
    if (here.node == target || budget.exhausted()) return top.hope;
    std::pop_heap(heap_.begin(), heap_.end());
    heap_.pop_back();
    const double gain = top.label == 0 ? 1 : paths.swaps[here.node].gain;
    const double swap_noise = top.label == 0 ? 0 : graph_.swap_noise[here.node];
    for (const Arc& arc : paths.arcs.out(here.node)) {
      const int link = arc.link();
      if (link == here.link || pairs_->of(link).empty()) continue;
      const double noise = swap_noise + pairs_->of(link).front().noise;
      offer({here.worth * gain,
             here.cost + std::max(0.0, program_.prices(link)[line]) + slope * noise,
             reach.limited ? here.noise + noise : 0, here.hops + paths.links[link].hops, arc.head,
             link, top.label});
    }
  }
  return least;
}

double LineBound::solve(const HeldPairs& pairs, const Tangents& tangents, Budget& budget) {
  pairs_ = &pairs;
  tangents_ = &tangents;
  const auto demands = static_cast<int>(graph_.demands());
  const auto lines = static_cast<int>(tangents.slopes().size());
  double tolerance = share_of_error * tangents.error();
  for (int demand = 0; demand < demands; ++demand) {
    if (std::ssize(gains_) == demand) measure_gains(demand);
    tolerance = std::max(tolerance,
                         least_tolerance * graph_.weight(demand) * graph_.reach[demand].most_gain);
  }
  first_label_.resize(graph_.paths.arcs.nodes(), -1);
  program_.reset(pairs, tangents.slopes());
  const int stride = (lines + lines_in_a_round - 1) / lines_in_a_round;
  for (int round = 0;; ++round) {
    take_new_routes();
    const bool solved = program_.solve(tolerance, budget);
    // With no route, a snapshot that has none is proven to be worth 0.
    const double least = routes_.size() == 0 ? 0 : 2 * tolerance;
    double profit = least;
    for (int demand = 0; demand < demands; ++demand) {
      if (graph_.reach[demand].most_gain == 0) continue;
      measure_costs(demand, budget);
      const int known = routes_.size();
      for (int pass = 0; pass < stride && (routes_.size() == known || !solved); ++pass) {
        for (int line = (round + pass) % stride; line < lines; line += stride)
          profit = std::max(profit, search(demand, line, least, budget));
      }
    }
    if (!solved || routes_.size() == program_.routes())
      return program_.bound() + profit * most_paths(pairs);
  }
}

}  // namespace entcap::ageing
