#include "network/separation.hpp"

#include <cmath>
#include <queue>

#include "network/description.hpp"

namespace entcap {
namespace {

std::optional<double> shortest(const Network& network, const std::vector<double>& lengths) {
  std::vector<std::vector<std::size_t>> links_at(network.nodes().size());
  for (std::size_t link = 0; link < lengths.size(); ++link) {
    links_at[network.links()[link].from].push_back(link);
    links_at[network.links()[link].to].push_back(link);
  }
  using Entry = std::pair<double, std::size_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> waiting;
  std::vector<bool> settled(links_at.size());
  for (waiting.emplace(0, network.source()); !waiting.empty();) {
    const auto [distance, node] = waiting.top();
    waiting.pop();
    if (node == network.target()) return distance;
    if (settled[node]) continue;
    settled[node] = true;
    for (const std::size_t link : links_at[node])
      waiting.emplace(distance + lengths[link], network.links()[link].other(node));
  }
  return std::nullopt;
}

}  // namespace

Separation separation_of(const Network& network) {
  if (network.demands().size() != 1) return {};
  const std::optional<double> hops =
      shortest(network, std::vector<double>(network.links().size(), 1));
  if (!hops) return {};
  Separation separation{static_cast<std::uint64_t>(*hops)};
  std::vector<double> lengths;
  for (const Link& link : network.links()) {
    const Node& from = network.nodes()[link.from];
    const Node& to = network.nodes()[link.to];
    if (!link.length_km && !(from.lon && from.lat && to.lon && to.lat)) return separation;
    lengths.push_back(link.length_km ? *link.length_km : great_circle_km(from, to));
  }
  separation.km = shortest(network, lengths);
  return separation;
}

}  // namespace entcap
