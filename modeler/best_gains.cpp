#include "modeler/best_gains.hpp"

#include <queue>
#include <utility>

namespace entcap {

BestGains best_gains(const Network& network, const Snapshot& snapshot) {
  const std::size_t count = network.nodes().size();
  std::vector<std::vector<std::size_t>> incident(count);
  for (std::size_t i = 0; i < snapshot.size(); ++i) {
    if (snapshot[i] == 0) continue;
    incident[network.links()[i].from].push_back(i);
    incident[network.links()[i].to].push_back(i);
  }
  BestGains best{std::vector<double>(count), std::vector<std::size_t>(count)};
  best.gain[network.source()] = 1;
  std::priority_queue<std::pair<double, std::size_t>> queue;
  queue.emplace(1, network.source());
  while (!queue.empty()) {
    const auto [gain, node] = queue.top();
    queue.pop();
    if (node == network.target()) continue;
    // The cost lies on the nodes, so the first offer that a node gets is its best.
    for (const std::size_t link : incident[node]) {
      const std::size_t next = network.links()[link].other(node);
      const double offer = gain * network.swap_gain(next);
      if (offer <= best.gain[next]) continue;
      best.gain[next] = offer;
      best.link[next] = link;
      queue.emplace(offer, next);
    }
  }
  return best;
}

}  // namespace entcap
