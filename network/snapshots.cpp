#include "network/snapshots.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

namespace entcap {
namespace {

/// Marks the nodes of the block that an added source-target edge would lie in: exactly the nodes
/// on simple source-target paths. The search keeps its own stack, since chains may be very long.
std::vector<bool> nodes_on_paths(const Network& network, const Snapshot& snapshot) {
  const std::size_t count = network.nodes().size();
  std::vector<std::vector<std::size_t>> neighbours(count);
  for (std::size_t i = 0; i < snapshot.size(); ++i) {
    if (snapshot[i] == 0) continue;
    const Link& link = network.links()[i];
    neighbours[link.from].push_back(link.to);
    neighbours[link.to].push_back(link.from);
  }
  std::vector<std::size_t> number(count), low(count), parent(count), next(count), order;
  std::vector<std::size_t> stack{network.target()};
  number[network.source()] = 1;
  number[network.target()] = low[network.target()] = 2;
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
  kept[network.source()] = kept[network.target()] = true;
  for (const std::size_t node : order) {
    kept[node] = kept[parent[node]] && low[node] < number[parent[node]];
  }
  return kept;
}

}  // namespace

std::vector<double> pair_distribution(const Link& link) {
  const int n = link.channels;
  if (n == 1) return {1 - link.p, link.p};
  // Ratios outward from the mode never overflow. They end where a double would underflow.
  constexpr long double negligible = 1e-325L;
  const long double p = link.p;
  const int mode = std::min(n, static_cast<int>((n + 1) * p));
  std::deque<long double> weights{1};
  int least = mode;
  for (int k = mode; k < n && weights.back() > negligible; ++k) {
    weights.push_back(weights.back() * (n - k) * p / ((k + 1) * (1 - p)));
  }
  for (; least > 0 && weights.front() > negligible; --least) {
    weights.push_front(weights.front() * least * (1 - p) / ((n - least + 1) * p));
  }
  const long double total = std::accumulate(weights.begin(), weights.end(), 0.0L);
  std::vector<double> result(n + 1);
  for (const long double weight : weights) result[least++] = static_cast<double>(weight / total);
  return result;
}

double log10_snapshot_count(const Network& network) {
  double sum = 0;
  for (const Link& link : network.links()) sum += std::log10(link.channels + 1.0);
  return sum;
}

Snapshot without_useless_links(const Network& network, Snapshot snapshot) {
  const std::vector<Link>& links = network.links();
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (network.swap_gain(links[i].from) == 0 || network.swap_gain(links[i].to) == 0) {
      snapshot[i] = 0;
    }
  }
  const std::vector<bool> kept = nodes_on_paths(network, snapshot);
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (!kept[links[i].from] || !kept[links[i].to]) snapshot[i] = 0;
  }
  return snapshot;
}

}  // namespace entcap
