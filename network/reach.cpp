#include "network/reach.hpp"

#include <algorithm>

namespace entcap {
namespace {

/// Breadth-first search, which visits each node once over all its runs.
class Search {
 public:
  explicit Search(const Network& network)
      : neighbours_(network.nodes().size()), seen_(network.nodes().size()) {
    for (const Link& link : network.links()) {
      neighbours_[link.from].push_back(link.to);
      neighbours_[link.to].push_back(link.from);
    }
  }

  bool seen(std::size_t node) const { return seen_[node]; }

  std::vector<std::size_t> from(std::size_t start) {
    std::vector<std::size_t> order{start};
    seen_[start] = true;
    for (std::size_t i = 0; i < order.size(); ++i) {
      for (const std::size_t next : neighbours_[order[i]]) {
        if (!seen_[next]) order.push_back(next);
        seen_[next] = true;
      }
    }
    return order;
  }

 private:
  std::vector<std::vector<std::size_t>> neighbours_;
  std::vector<bool> seen_;
};

}  // namespace

std::vector<std::vector<std::size_t>> components(const Network& network) {
  Search search(network);
  std::vector<std::vector<std::size_t>> found;
  for (std::size_t node = 0; node < network.nodes().size(); ++node) {
    if (!search.seen(node)) found.push_back(search.from(node));
  }
  return found;
}

std::optional<std::pair<std::size_t, std::size_t>> far_apart_pair(const Network& network) {
  if (network.links().empty()) return std::nullopt;
  const auto parts = components(network);
  const auto smaller = [](const auto& a, const auto& b) { return a.size() < b.size(); };
  const std::size_t rim = std::max_element(parts.begin(), parts.end(), smaller)->back();
  return std::pair{rim, reached_from(network, rim).back()};
}

std::vector<std::size_t> reached_from(const Network& network, std::size_t start) {
  return Search(network).from(start);
}

}  // namespace entcap
