#include "solvers/ageing/aged_graph.hpp"

#include <algorithm>

#include "network/snapshots.hpp"

namespace entcap::ageing {
namespace {

/// Lengths are rounded down to this, and a path of a million links still fits a Loss.
constexpr double steps_in_a_nat = 0x1p30;
/// For the rounding of a path's noise, and for the nudges of `upgrades`.
constexpr double noise_margin = 1e-5;

/// By node: the least sum of `of_link` and `of_swap` from `start`, without the swaps at both ends.
template <class OfLink, class OfSwap>
std::vector<double> least_sums(const ArcGraph& arcs, int start, const OfLink& of_link,
                               const OfSwap& of_swap) {
  Dijkstra search;
  search.run(arcs, start, Dijkstra::everywhere, [&](int node, const Arc& arc) {
    const double length = of_link(arc.link()) + (node == start ? 0 : of_swap(node));
    return length == HUGE_VAL ? infinite_loss : static_cast<Loss>(length * steps_in_a_nat);
  });
  std::vector<double> sums;
  for (const Loss sum : search.distances())
    sums.push_back(sum >= infinite_loss ? HUGE_VAL : static_cast<double>(sum) / steps_in_a_nat);
  return sums;
}

/// Finds each demand's reach, and by link of the network the most noise of a useful pair.
class Survey {
 public:
  explicit Survey(const Question& question)
      : network_(question.network),

        arcs_(PathGraph(question).arcs),
        most_(network_.links().size(), -1) {}

  AgedGraph::Reach add(std::size_t k, const Valuation& valuation) {
    const Demand& demand = network_.demands()[k];
    const auto source = static_cast<int>(demand.source);
    const auto target = static_cast<int>(demand.target);
    const auto pair_noise = [&](int link) {
      return noise_of(werner_of(network_.links()[link].fidelity));
    };
    const auto swap_noise = [&](int node) {
      if (node == source || node == target) return 0.0;
      return network_.swap_gain(node) > 0 ? noise_of(network_.nodes()[node].swap_quality)
                                          : HUGE_VAL;
    };
    const std::vector<double> before = least_sums(arcs_, source, pair_noise, swap_noise);
    const std::vector<double> after = least_sums(arcs_, target, pair_noise, swap_noise);
    AgedGraph::Reach reach{before[target], end_of([&](double noise) {
                             return valuation.quality(k, {1, std::exp(-noise), 1});
                           })};
    if (!(reach.least_noise < reach.most_noise)) return {};
    reach.limited =
        reach.most_noise < HUGE_VAL && valuation.measure_of(std::exp(-reach.most_noise)) > 0;

    double least_q = 1;
    double least_for_a_hop = HUGE_VAL;
    for (int node = 0; node < arcs_.nodes(); ++node) {
      for (const Arc& arc : arcs_.out(node)) {
        const double others =
            before[node] + swap_noise(node) + swap_noise(arc.head) + after[arc.head];
        const double most = reach.most_noise + noise_margin - others;
        if (others == HUGE_VAL || most < pair_noise(arc.link())) continue;
        most_[arc.link()] = std::max(most_[arc.link()], most);
        least_for_a_hop = std::min(least_for_a_hop, pair_noise(arc.link()));
        if (node != source && node != target) least_q = std::min(least_q, network_.swap_gain(node));
      }
    }
    const double hops =
        std::min({reach.most_noise / least_for_a_hop, static_cast<double>(arcs_.nodes()),
                  static_cast<double>(valuation.max_hops(k))});
    reach.least_gain = std::pow(least_q, std::floor(hops) - 1);
    reach.most_gain = std::exp(-least_sums(
        arcs_, source, [&](int link) { return most_[link] < 0 ? HUGE_VAL : 0; },
        [&](int node) { return node == target ? 0 : noise_of(network_.swap_gain(node)); })[target]);
    return reach;
  }

  const std::vector<double>& most_pair_noise() const { return most_; }

 private:
  const Network& network_;

  ArcGraph arcs_;
  std::vector<double> most_;
};

}  // namespace

double end_of(const std::function<double(double noise)>& worth) {
  // A Werner parameter of exp(-this) is lost in the rounding of a fidelity.
  constexpr double endless_noise = 40;
  if (worth(endless_noise) > 0) return HUGE_VAL;
  double low = 0;
  double high = endless_noise;
  for (int step = 0; step < 64; ++step) {
    const double middle = (low + high) / 2;
    (worth(middle) > 0 ? low : high) = middle;
  }
  return high;
}

AgedGraph::AgedGraph(const Question& asked)
    : valuation(asked.network, asked.value),
      convex(asked.value.measure != Measure::pairs && asked.value.measure != Measure::custom) {
  const Question question = without_decay(asked);
  const Network& network = question.network;
  Survey survey(question);
  for (std::size_t k = 0; k < network.demands().size(); ++k) {
    reach.push_back(survey.add(k, valuation));
    limited = limited || reach.back().limited;
  }
  Snapshot kept;
  for (const double most : survey.most_pair_noise()) kept.push_back(most < 0 ? 0 : 1);
  kept = without_useless_links(network, kept);

  std::vector<int> numbers(network.nodes().size(), -1);
  const auto number_of = [&](std::size_t node) {
    if (numbers[node] < 0) {
      numbers[node] = static_cast<int>(paths.swaps.size());
      paths.swaps.push_back(PathTotals::of_swap(network, node));
      swap_noise.push_back(noise_of(paths.swaps.back().werner));
    }
    return numbers[node];
  };
  for (const Demand& demand : network.demands())
    paths.demands.push_back({number_of(demand.source), number_of(demand.target)});
  std::vector<LossyLink> ends;
  for (std::size_t link = 0; link < kept.size(); ++link) {
    if (kept[link] == 0) continue;
    const Link& fresh = network.links()[link];
    ends.push_back({number_of(fresh.from), number_of(fresh.to)});
    paths.links.push_back({1, werner_of(fresh.fidelity), valuation.minds_hops() ? 1 : 0});
    asked_link.push_back(link);
    most_pair_noise.push_back(survey.most_pair_noise()[link]);
  }
  paths.arcs.assign(static_cast<int>(paths.swaps.size()), ends);
  paths.valuation = valuation;
}

int Routes::add(int demand, std::span<const int> links) {
  for (int known = 0; known < size_; ++known) {
    if (routes_[known].demand == demand && std::ranges::equal(routes_[known].links, links))
      return known;
  }
  if (size_ == std::ssize(routes_)) routes_.emplace_back();
  Route& route = routes_[size_];
  route.demand = demand;
  route.links.assign(links.begin(), links.end());
  route.gain = 1;
  route.swap_noise = 0;
  int node = graph_.paths.demands[demand].source;
  for (const int link : links.first(links.size() - 1)) {
    node = std::ranges::find(graph_.paths.arcs.out(node), link, &Arc::link)->head;
    route.gain *= graph_.paths.swaps[node].gain;
    route.swap_noise += graph_.swap_noise[node];
  }
  return size_++;
}

double Routes::value(int route, double noise) const {
  const Route& way = routes_[route];
  return graph_.valuation.value(way.demand,
                                {way.gain, std::exp(-noise), static_cast<int>(way.links.size())});
}

}  // namespace entcap::ageing
