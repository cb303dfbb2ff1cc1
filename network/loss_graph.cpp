#include "network/loss_graph.hpp"

#include <algorithm>

#include "network/reach.hpp"

namespace entcap {

namespace {

/// The repeaters with q above 0 that links join to the source, the fewest hops first.
std::vector<std::size_t> repeaters_in_order(const Network& network) {
  std::vector<std::size_t> order = reached_from(network, network.source());
  std::erase_if(order, [&](std::size_t node) {
    return node == network.source() || node == network.target() || network.swap_gain(node) == 0;
  });
  return order;
}

}  // namespace

LossGraph::LossGraph(const Network& network) : nodes(2) {
  std::vector<int> number(network.nodes().size(), -1);
  number[network.source()] = source_node;
  number[network.target()] = target_node;
  std::vector<double> half_nats{0, 0};
  double total = 0;
  for (const std::size_t node : repeaters_in_order(network)) {
    number[node] = nodes++;
    half_nats.push_back(-0.5 * std::log(network.swap_gain(node)));
    total += 2 * half_nats.back();
  }
  // A simple path costs at most `total`.
  scale = LossScale::for_total(total);
  const auto half = [&](int node) { return std::llround(half_nats[node] / scale.nats); };
  links.reserve(network.links().size());
  for (const Link& link : network.links()) {
    const int from = number[link.from];
    const int to = number[link.to];
    links.push_back(from < 0 || to < 0 ? LossyLink{} : LossyLink{from, to, half(from) + half(to)});
  }
}

double rounding_allowance(const LossGraph& graph) {
  // Each repeater on a path is off by at most one step. A value then passes through a few
  // roundings for each link, in sums and products of positive terms. The rest covers exp(), the
  // tolerance of the path search, and the last bits of probabilities that the memo ignores.
  return graph.nodes * graph.scale.nats + 4e-14 * static_cast<double>(graph.links.size()) + 2e-11;
}

}  // namespace entcap
