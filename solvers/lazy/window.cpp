#include "solvers/lazy/window.hpp"

#include <algorithm>
#include <utility>

namespace entcap {

void Window::shrink() {
  std::vector<std::vector<int>> edges_at(nodes);
  for (int e = 0; e < static_cast<int>(edges.size()); ++e) {
    for (const int end : {edges[e].ends.from, edges[e].ends.to}) edges_at[end].push_back(e);
  }
  std::vector<int> waiting;
  for (int node = target_node + 1; node < nodes; ++node) waiting.push_back(node);
  const auto far_end = [&](int e, int node) {
    return edges[e].ends.from ^ edges[e].ends.to ^ node;
  };
  while (!waiting.empty()) {
    const int node = waiting.back();
    waiting.pop_back();
    std::vector<int>& at = edges_at[node];
    if (node <= target_node || at.empty() || at.size() > 2) continue;
    const int first = far_end(at.front(), node);
    const int second = far_end(at.back(), node);
    if (first == second) {
      for (const int e : at) {
        edges[e].pairs = 0;
        std::erase(edges_at[first], e);
      }
      waiting.push_back(first);
    } else {
      const bool front_is_longer = edges[at.front()].links.size() >= edges[at.back()].links.size();
      const int kept = front_is_longer ? at.front() : at.back();
      const int gone = front_is_longer ? at.back() : at.front();
      std::ranges::replace(edges_at[far_end(gone, node)], gone, kept);
      edges[kept].ends = {first, second, edges[kept].ends.loss + edges[gone].ends.loss};
      const int pairs = std::exchange(edges[gone].pairs, 0);
      edges[kept].pairs = std::min(edges[kept].pairs, pairs);
      edges[kept].links.insert(edges[kept].links.end(), edges[gone].links.begin(),
                               edges[gone].links.end());
    }
    at.clear();
  }
  std::erase_if(edges, [](const Edge& edge) { return edge.pairs == 0; });
  std::vector<int> number(nodes);
  int count = 0;
  for (int node = 0; node < nodes; ++node) {
    if (node <= target_node || !edges_at[node].empty()) number[node] = count++;
  }
  for (Edge& edge : edges)
    edge.ends = {number[edge.ends.from], number[edge.ends.to], edge.ends.loss};
  nodes = count;
}

}  // namespace entcap
