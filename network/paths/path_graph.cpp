#include "network/paths/path_graph.hpp"

namespace entcap {

PathGraph::PathGraph(const Question& question)
    : swaps(question.network.nodes().size()), valuation({question.network, question.value}) {
  const Network& network = question.network;
  const auto kept = [noise = valuation->minds_noise(),
                     hops = valuation->minds_hops()](PathTotals all) {
    return PathTotals{all.gain, noise ? all.werner : 1, hops ? all.hops : 0};
  };
  std::vector<LossyLink> ends;
  for (const Link& link : network.links()) {
    ends.push_back({static_cast<int>(link.from), static_cast<int>(link.to)});
    links.push_back(kept(PathTotals::of_link(link)));
    for (const std::size_t end : {link.from, link.to})
      swaps[end] = kept(PathTotals::of_swap(network, end));
  }
  arcs.assign(static_cast<int>(swaps.size()), ends);
  for (const Demand& demand : network.demands()) {
    demands.push_back({static_cast<int>(demand.source), static_cast<int>(demand.target)});
  }
}

PathGraph::PathGraph(const ArcGraph& losses, LossScale scale)
    : arcs(losses),
      links(losses.links()),
      swaps(losses.nodes()),
      demands{{source_node, target_node}} {
  for (int node = 0; node < arcs.nodes(); ++node) {
    for (const Arc& arc : arcs.out(node)) {
      if (arc.head > node) links[arc.link()].gain = scale.gain(arc.loss);
    }
  }
}

double PathGraph::value_along(std::size_t demand, std::span<const int> path) const {
  PathTotals totals;
  int node = demands[demand].source;
  for (const int link : path) {
    if (node != demands[demand].source) totals = totals * swaps[node];
    totals = totals * links[link];
    node = std::ranges::find(arcs.out(node), link, &Arc::link)->head;
  }
  return value(demand, totals);
}

}  // namespace entcap
