#include "network/demand_graph.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "network/paths/arc_graph.hpp"

namespace entcap {
namespace {

/// From this noise on, a fidelity is 1/4 to its last digit.
constexpr double full_noise = 50;
/// K is too high by what exp(b × noise) grows in one cell.
constexpr std::size_t noise_cells = 4096;
/// Far above the rounding of a path's product of Werner parameters.
constexpr double noise_rounding = 1e-10;

double capped_noise_of(double werner) {
  return std::min(full_noise, -std::log(werner));
}

/// The greatest x below `failing` at which `holds`, which must hold up to some x and no further.
template <class Number, class Holds>
Number last_where(Number failing, const Holds& holds) {
  for (Number last = 0;;) {
    const Number middle = last + (failing - last) / 2;
    if (middle == last || middle == failing) return last;
    (holds(middle) ? last : failing) = middle;
  }
}

}  // namespace

DemandGraph::DemandGraph(const Network& network, const Valuation& valuation, std::size_t demand)
    : links_(network.links().size()), nodes_(static_cast<int>(network.nodes().size()) + 2) {
  const Demand& users = network.demands()[demand];
  const auto number = [&](std::size_t node) {
    if (node == users.source) return source_node;
    return node == users.target ? target_node : static_cast<int>(node) + 2;
  };
  for (std::size_t i = 0; i < links_; ++i) {
    const Link& link = network.links()[i];
    Edge edge{static_cast<int>(i), number(link.from), number(link.to), 0,
              capped_noise_of(werner_of(link.fidelity))};
    for (const std::size_t end : {link.from, link.to}) {
      if (number(end) <= target_node) continue;
      const PathTotals swap = PathTotals::of_swap(network, end);
      edge.loss -= std::log(swap.gain) / 2;
      edge.noise += capped_noise_of(swap.werner) / 2;
    }
    if (edge.loss < HUGE_VAL) edges_.push_back(edge);
  }
  const auto quality = [&](double noise, int hops = 0) {
    return valuation.quality(demand, {1, std::exp(-noise), hops});
  };
  if (quality(0, nodes_) == 0) {
    most_hops_ = last_where(nodes_, [&](int hops) { return quality(0, hops) > 0; });
    keep_within(most_hops_, [](const Edge&) { return 1.0; });
  }
  if (valuation.minds_noise()) {
    if (quality(full_noise) == 0) {
      most_noise_ =
          last_where(full_noise, [&](double noise) { return quality(noise) > 0; }) + noise_rounding;
    }
    least_noise_ = keep_within(most_noise_ > 0 ? most_noise_ : HUGE_VAL,
                               [](const Edge& edge) { return edge.noise; });
    least_noise_ = edges_.empty() ? 0 : std::max(0.0, least_noise_ - noise_rounding);
  }
  for (std::size_t cell = 0; cell < (most_noise_ > 0 ? noise_cells : 1); ++cell)
    qualities_.push_back(quality(noise_at(cell)));
  number_nodes();
  tabulate_hops(network, valuation, demand);
}

double DemandGraph::noise_at(std::size_t cell) const {
  return least_noise_ + (most_noise_ - least_noise_) * static_cast<double>(cell) / noise_cells;
}

template <class Length>
double DemandGraph::keep_within(double most, const Length& length) {
  // No length exceeds twice the full noise, so ten million of them add up without overflow.
  constexpr double steps = 0x1p30;
  std::vector<LossyLink> links;
  links.reserve(edges_.size());
  for (const Edge& edge : edges_)
    links.push_back({edge.from, edge.to, static_cast<Loss>(length(edge) * steps)});
  ArcGraph graph;
  graph.assign(nodes_, links);
  const auto reach = static_cast<Loss>(std::min(most * steps, 0x1p60));
  const auto distances_from = [&](int start) {
    Dijkstra search;
    search.run(graph, start, Dijkstra::everywhere, [&](int node, const Arc& arc) {
      return search.distances()[node] > reach ? infinite_loss : arc.loss;
    });
    return search.distances();
  };
  const std::vector<Loss> before = distances_from(source_node);
  const std::vector<Loss> after = distances_from(target_node);
  std::erase_if(edges_, [&](const Edge& edge) {
    return std::min(before[edge.from] + after[edge.to], before[edge.to] + after[edge.from]) >
           reach - static_cast<Loss>(length(edge) * steps);
  });
  return static_cast<double>(before[target_node]) / steps;
}

void DemandGraph::number_nodes() {
  std::vector<int> number(nodes_, -1);
  number[source_node] = source_node;
  number[target_node] = target_node;
  nodes_ = 2;
  for (Edge& edge : edges_) {
    for (int* end : {&edge.from, &edge.to}) {
      if (number[*end] < 0) number[*end] = nodes_++;
      *end = number[*end];
    }
  }
}

void DemandGraph::tabulate_hops(const Network& network, const Valuation& valuation,
                                std::size_t demand) {
  std::optional<PathTotals> hop;
  std::optional<PathTotals> swap;
  const auto alike = [&](std::optional<PathTotals>& first, const PathTotals& next) {
    if (!first) first = next;
    return first->gain == next.gain && (first->werner == next.werner || !valuation.minds_noise());
  };
  for (const Edge& edge : edges_) {
    const Link& link = network.links()[edge.link];
    if (!alike(hop, PathTotals::of_link(link)) ||
        (edge.from > target_node && !alike(swap, PathTotals::of_swap(network, link.from))) ||
        (edge.to > target_node && !alike(swap, PathTotals::of_swap(network, link.to)))) {
      return;
    }
  }
  values_by_hops_.push_back(0);
  if (!hop) return;
  for (PathTotals path = *hop; path.hops < nodes_;
       path = path * swap.value_or(PathTotals{}) * *hop) {
    const double value = path.gain * valuation.quality(demand, path);
    if (value == 0) break;
    values_by_hops_.push_back(value);
  }
}

LossGraph DemandGraph::costs(Tilt tilt) const {
  const auto cost = [&](const Edge& edge) {
    return edge.loss + tilt.noise * edge.noise + tilt.hops;
  };
  double total = 0;
  for (const Edge& edge : edges_) total += cost(edge);
  LossGraph graph;
  graph.nodes = nodes_;
  graph.scale = LossScale::for_total(total);
  graph.links.resize(links_);
  for (const Edge& edge : edges_)
    graph.links[edge.link] = {edge.from, edge.to, static_cast<Loss>(cost(edge) / graph.scale.nats)};
  return graph;
}

double DemandGraph::worth_of_gain(Tilt tilt) const {
  double most = 0;
  for (std::size_t cell = 0; cell < qualities_.size(); ++cell)
    most = std::max(most, qualities_[cell] * std::exp(tilt.noise * noise_at(cell + 1)));
  return most * std::exp(tilt.hops * most_hops_);
}

Loss DemandGraph::dearest(const LossGraph& graph) const {
  double for_a_hop = 0;
  double for_a_nat = 0;
  for (const Edge& edge : edges_) {
    // One more step, since a search charges that for a link without loss.
    const auto cost = static_cast<double>(graph.links[edge.link].loss + 1);
    for_a_hop = std::max(for_a_hop, cost);
    for_a_nat = std::max(for_a_nat, edge.noise > 0 ? cost / edge.noise : HUGE_VAL);
  }
  double most = 0x1p59;
  if (most_hops_ > 0) most = std::min(most, for_a_hop * most_hops_);
  if (most_noise_ > 0) most = std::min(most, for_a_nat * most_noise_);
  return static_cast<Loss>(most * (1 + noise_rounding));
}

double DemandGraph::tangent() const {
  if (most_noise_ == 0) return 0;
  // A snapshot's paths go round its empty links, which makes them about a third longer than the
  // shortest. Near the limit they are worth too little to matter.
  const double share = std::min(0.4, least_noise_ / 3 / (most_noise_ - least_noise_));
  const auto cell = static_cast<std::size_t>(share * noise_cells);
  const std::size_t further = cell + noise_cells / 64;
  if (qualities_[further] == 0) return 0;
  return std::max(0.0, std::log(qualities_[cell] / qualities_[further])) /
         (noise_at(further) - noise_at(cell));
}

}  // namespace entcap
