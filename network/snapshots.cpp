#include "network/snapshots.hpp"

#include <algorithm>
#include <cmath>
#include "network/link_model.hpp"

namespace entcap {

/// They are the nodes of the block that an added source-target edge would lie in. The search keeps
/// its own stack, since chains may be very long.
std::vector<bool> nodes_on_paths(const Network& network, const Snapshot& snapshot,
                                 const Demand& demand) {
  const std::size_t count = network.nodes().size();
  std::vector<std::vector<std::size_t>> neighbours(count);
  for (std::size_t i = 0; i < snapshot.size(); ++i) {
    if (snapshot[i] == 0) continue;
    const Link& link = network.links()[i];
    neighbours[link.from].push_back(link.to);
    neighbours[link.to].push_back(link.from);
  }
  std::vector<std::size_t> number(count), low(count), parent(count), next(count), order;
  std::vector<std::size_t> stack{demand.target};
  number[demand.source] = 1;
  number[demand.target] = low[demand.target] = 2;
  while (!stack.empty()) {
    const std::size_t node = stack.back();
    if (next[node] == neighbours[node].size()) {
      stack.pop_back();
      if (!stack.empty()) low[stack.back()] = std::min(low[stack.back()], low[node]);
      continue;
    }
    const std::size_t other = neighbours[node][next[node]++];
    if (number[other] != 0) {
      low[node] = std::min(low[node], number[other]);
      continue;
    }
    order.push_back(other);
    number[other] = low[other] = order.size() + 2;
    parent[other] = node;
    stack.push_back(other);
  }
  std::vector<bool> kept(count);
  kept[demand.source] = kept[demand.target] = true;
  for (const std::size_t node : order) {
    kept[node] = kept[parent[node]] && low[node] < number[parent[node]];
  }
  return kept;
}

double log10_snapshot_count(const Network& network) {
  double sum = 0;
  for (const Link& link : network.links()) sum += std::log10(most_pairs_left(link, 1) + 1.0);
  return sum;
}

Snapshot without_useless_links(const Network& network, const Snapshot& snapshot) {
  const std::vector<Link>& links = network.links();
  Snapshot useful(snapshot.size());
  Snapshot open(snapshot.size());
  for (const Demand& demand : network.demands()) {
    const auto passable = [&](std::size_t node) {
      return node == demand.source || node == demand.target || network.swap_gain(node) > 0;
    };
    for (std::size_t i = 0; i < links.size(); ++i) {
      open[i] = passable(links[i].from) && passable(links[i].to) ? snapshot[i] : 0;
    }
    const std::vector<bool> kept = nodes_on_paths(network, open, demand);
    for (std::size_t i = 0; i < links.size(); ++i) {
      if (kept[links[i].from] && kept[links[i].to]) useful[i] = std::max(useful[i], open[i]);
    }
  }
  return useful;
}

}  // namespace entcap
