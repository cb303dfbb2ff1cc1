#include "network/paths/pricing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace entcap {
namespace {

/// Lengths are rounded down, so the totals that they give are never too small.
constexpr double steps_in_a_nat = 0x1p48;
constexpr double steps_in_the_best_value = 0x1p54;
/// Beyond this a factor has underflowed, and the sum of two lengths still fits a Loss.
constexpr double most_nats = 1000;

/// What trying the arcs of a node costs, beyond the paths that they make. That is little, unless a
/// block of slots has made thousands of them: each takes the measure of a fidelity.
std::uint64_t steps_for_many(std::span<const Arc> arcs) {
  constexpr std::size_t many_arcs = 256;
  constexpr std::uint64_t steps_for_an_arc = 5;
  return arcs.size() > many_arcs ? steps_for_an_arc * arcs.size() : 0;
}

Loss length_of(double factor) {
  return factor > 0 ? static_cast<Loss>(-std::log(factor) * steps_in_a_nat) : infinite_loss;
}

double factor_of(Loss length) {
  const double nats = static_cast<double>(length) / steps_in_a_nat;
  return length == 0 ? 1 : nats > most_nats ? 0 : std::exp(-nats);
}

}  // namespace

void Pricing::assign(const PathGraph& graph) {
  graph_ = &graph;
  loss_.assign(2 * graph.links.size(), 0);
  noise_.assign(loss_.size(), 0);
  noisy_ = counts_hops_ = false;
  // Searches from a target take an arc backwards, and pay for the swap at the node that they leave.
  for (int node = 0; node < graph.arcs.nodes(); ++node) {
    for (const Arc& arc : graph.arcs.out(node)) {
      const PathTotals step = graph.links[arc.link()] * graph.swaps[node];
      loss_[arc.id] = length_of(step.gain);
      noise_[arc.id] = step.werner == 1 ? 0 : std::min(length_of(step.werner), length_of(1e-3));
      noisy_ = noisy_ || step.werner != 1;
      counts_hops_ = counts_hops_ || step.hops > 0;
    }
  }
  remaining_.assign(graph.demands.size(), std::vector<PathTotals>(graph.arcs.nodes()));
  first_label_.assign(graph.arcs.nodes(), -1);
  labels_.clear();
}

void Pricing::aim(std::span<const int> pairs, Budget& budget) {
  live_.assign(graph_->arcs, pairs);
  const ArcGraph& arcs = live_;
  for (std::size_t demand = 0; demand < remaining_.size(); ++demand) {
    const int target = graph_->demands[demand].target;
    std::vector<PathTotals>& remaining = remaining_[demand];
    const auto measure = [&](const auto& length) -> const std::vector<Loss>& {
      search_.run(arcs, target, Dijkstra::everywhere, length);
      budget.spend(arcs.nodes());
      return search_.distances();
    };
    const std::vector<Loss>& losses = measure([&](int node, const Arc& arc) {
      return node == target ? length_of(graph_->links[arc.link()].gain) : loss_[arc.id];
    });
    const int source = graph_->demands[demand].source;
    if (losses[source] >= infinite_loss) {
      remaining[source].gain = 0;
      continue;
    }
    for (int node = 0; node < arcs.nodes(); ++node) remaining[node].gain = factor_of(losses[node]);
    if (noisy_) {
      const std::vector<Loss>& noises = measure([&](int node, const Arc& arc) {
        if (node != target) return noise_[arc.id];
        return std::min(length_of(graph_->links[arc.link()].werner), length_of(1e-3));
      });
      for (int node = 0; node < arcs.nodes(); ++node)
        remaining[node].werner = factor_of(noises[node]);
    }
    if (counts_hops_) {
      const std::vector<Loss>& hops = measure([](int, const Arc&) { return Loss{1}; });
      for (int node = 0; node < arcs.nodes(); ++node) {
        remaining[node].hops = static_cast<int>(std::min<Loss>(hops[node], arcs.nodes()));
      }
    }
  }
}

double Pricing::best_value(std::size_t demand) const {
  const PathTotals& best = best_totals(demand);
  return best.gain > 0 ? graph_->value(demand, best) : 0;
}

void Pricing::measure_prices(std::size_t demand, std::span<const int> pairs,
                             std::span<const double> prices, Budget& budget) {
  const ArcGraph& arcs = live_;
  remaining_price_.assign(arcs.nodes(), 0);
  if (prices.empty()) return;
  // No path can pay more than the best value, so higher prices are cut there.
  const double best = best_value(demand);
  const double steps = steps_in_the_best_value;
  search_.run(arcs, graph_->demands[demand].target, Dijkstra::everywhere, [&](int, const Arc& arc) {
    const double price = prices[arc.link()];
    if (pairs[arc.link()] == 0) return infinite_loss;
    return price == 0 ? 0 : static_cast<Loss>(std::min(price / best, 4.0) * steps);
  });
  for (int node = 0; node < arcs.nodes(); ++node) {
    remaining_price_[node] = static_cast<double>(search_.distances()[node]) / steps * best;
  }
  budget.spend(arcs.nodes() / 2 + 1);
}

/// -infinity if no path of positive value goes on from there.
inline double Pricing::hope_of(std::size_t demand, int node, const PathTotals& totals,
                               double price) const {
  const bool arrived = node == graph_->demands[demand].target;
  const double value = graph_->value(
      demand, arrived ? totals : totals * graph_->swaps[node] * remaining_[demand][node]);
  return value > 0 ? value - price - remaining_price_[node] : -HUGE_VAL;
}

inline bool Pricing::add_unless_dominated(const Label& label, Budget& budget) {
  const auto beats = [](const Label& a, const Label& b) {
    return a.price <= b.price && a.totals.gain >= b.totals.gain &&
           a.totals.werner >= b.totals.werner && a.totals.hops <= b.totals.hops;
  };
  std::uint64_t compared = 0;
  for (int* place = &first_label_[label.node]; *place >= 0; ++compared) {
    Label& other = labels_[*place];
    if (beats(other, label)) {
      budget.spend(compared / 4);
      return false;
    }
    other.dominated = beats(label, other);
    if (other.dominated) {
      *place = other.next;
    } else {
      place = &other.next;
    }
  }
  budget.spend(2 + compared / 4);
  labels_.push_back(label);
  labels_.back().next =
      std::exchange(first_label_[label.node], static_cast<int>(labels_.size()) - 1);
  return true;
}

inline void Pricing::push(double hope, int label) {
  std::size_t hole = heap_.size();
  heap_.emplace_back();
  for (; hole > 0 && heap_[(hole - 1) / 2].hope < hope; hole = (hole - 1) / 2)
    heap_[hole] = heap_[(hole - 1) / 2];
  heap_[hole] = {hope, label};
}

/// Unlike std::pop_heap, it does not branch on which child is better, which cannot be foreseen.
inline void Pricing::pop() {
  const std::size_t last = heap_.size() - 1;
  const double hope = heap_[last].hope;
  std::size_t hole = 0;
  for (std::size_t child = 1; child < last; hole = child, child = 2 * hole + 1) {
    child += heap_[child + 1].hope > heap_[child].hope ? 1 : 0;
    if (heap_[child].hope <= hope) break;
    heap_[hole] = heap_[child];
  }
  heap_[hole] = heap_[last];
  heap_.pop_back();
}

double Pricing::find(std::size_t demand, std::span<const int> pairs, std::span<const double> prices,
                     double least, Budget& budget, const Take& take) {
  if (best_value(demand) <= std::max(least, 0.0)) return least;
  const auto [source, target] = graph_->demands[demand];
  measure_prices(demand, pairs, prices, budget);
  for (const Label& label : labels_) first_label_[label.node] = -1;
  labels_.clear();
  add_unless_dominated({{}, 0, source, -1, -1}, budget);
  heap_.assign(1, {best_value(demand) - remaining_price_[source], 0});
  double most = least;
  while (!heap_.empty() && heap_.front().hope > least) {
    if (budget.exhausted() || labels_.size() > most_labels_)
      return std::max(most, heap_.front().hope);
    const Waiting top = heap_.front();
    pop();
    if (labels_[top.label].dominated) continue;
    const Label here = labels_[top.label];
    if (here.node == target) {
      trail_.clear();
      for (int at = top.label; at != 0; at = labels_[at].parent) trail_.push_back(labels_[at].link);
      std::reverse(trail_.begin(), trail_.end());
      most = std::max(most, top.hope);
      least = take({trail_, graph_->value(demand, here.totals), top.hope});
      continue;
    }
    const PathTotals swapped =
        top.label == 0 ? here.totals : here.totals * graph_->swaps[here.node];
    budget.spend(steps_for_many(live_.out(here.node)));
    for (const Arc& arc : live_.out(here.node)) {
      const int link = arc.link();
      if (pairs[link] == 0 || link == here.link) continue;
      const Label next{swapped * graph_->links[link],
                       here.price + (prices.empty() ? 0 : prices[link]), arc.head, link, top.label};
      const double hope = hope_of(demand, arc.head, next.totals, next.price);
      if (hope <= least) continue;
      // A path that another one dominates is still a column with a profit, and comes for free.
      if (arc.head == target) {
        labels_.push_back(next);
      } else if (!add_unless_dominated(next, budget)) {
        continue;
      }
      push(hope, static_cast<int>(labels_.size()) - 1);
    }
  }
  return most;
}

bool Pricing::list(std::size_t demand, std::span<const int> pairs, std::span<const double> prices,
                   double least, Budget& budget, const Take& take) {
  if (best_value(demand) == 0) return true;
  const auto [source, target] = graph_->demands[demand];
  measure_prices(demand, pairs, prices, budget);
  struct Stop {
    int node;
    const Arc* next;
    PathTotals swapped;
    double price;
  };
  const ArcGraph& arcs = graph_->arcs;
  std::vector<char> visited(arcs.nodes());
  std::vector<Stop> stops{{source, arcs.out(source).data(), {}, 0}};
  visited[source] = 1;
  trail_.clear();
  while (!stops.empty()) {
    Stop& here = stops.back();
    if (here.next == std::to_address(arcs.out(here.node).end())) {
      visited[here.node] = 0;
      stops.pop_back();
      if (!trail_.empty()) trail_.pop_back();
      continue;
    }
    const Arc& arc = *here.next++;
    if (pairs[arc.link()] == 0 || visited[arc.head] != 0) continue;
    budget.spend(1);
    if (budget.exhausted() || least == HUGE_VAL) return false;
    const PathTotals totals = here.swapped * graph_->links[arc.link()];
    const double price = here.price + (prices.empty() ? 0 : prices[arc.link()]);
    const double hope = hope_of(demand, arc.head, totals, price);
    if (hope <= least) continue;
    trail_.push_back(arc.link());
    if (arc.head == target) {
      least = take({trail_, graph_->value(demand, totals), hope});
      trail_.pop_back();
    } else {
      visited[arc.head] = 1;
      budget.spend(steps_for_many(arcs.out(arc.head)));
      stops.push_back(
          {arc.head, arcs.out(arc.head).data(), totals * graph_->swaps[arc.head], price});
    }
  }
  return least != HUGE_VAL;
}

}  // namespace entcap
