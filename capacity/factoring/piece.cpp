#include "capacity/factoring/piece.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace entcap::factoring {
namespace {

using Incidence = std::vector<std::vector<int>>;

Incidence incidence(int nodes, std::span<const Edge> edges) {
  Incidence at(nodes);
  for (int i = 0; i < static_cast<int>(edges.size()); ++i) {
    if (edges[i].from == edges[i].to || edges[i].pairs->most == 0) continue;
    at[edges[i].from].push_back(i);
    at[edges[i].to].push_back(i);
  }
  return at;
}

/// The reducer does this too, but only up to `largest_piece`, and chains may be far longer.
std::vector<Edge> with_chains_joined(Arena& arena, int nodes, std::span<const Edge> edges) {
  const Incidence at = incidence(nodes, edges);
  const auto in_chain = [&](int node) { return node > target_node && at[node].size() == 2; };
  std::vector<Edge> joined;
  std::vector<bool> taken(edges.size());
  for (int start = 0; start < nodes; ++start) {
    if (in_chain(start)) continue;
    for (int index : at[start]) {
      if (taken[index]) continue;
      Edge chain{edges[index].loss, edges[index].pairs, start, edges[index].other(start)};
      while (in_chain(chain.to)) {
        index ^= at[chain.to][0] ^ at[chain.to][1];
        chain.loss += edges[index].loss;
        chain.pairs = least_of(arena, *chain.pairs, *edges[index].pairs);
        chain.to = edges[index].other(chain.to);
      }
      taken[index] = true;
      joined.push_back(chain);
    }
  }
  return joined;
}

}  // namespace

Piece copy_piece(Arena& arena, const Piece& piece) {
  Edge* edges = arena.copy(piece.edges.data(), piece.edges.size());
  for (Edge& edge : std::span(edges, piece.edges.size())) {
    edge.pairs = copy_pairs(arena, *edge.pairs);
  }
  return {{edges, piece.edges.size()}, piece.nodes, piece.single_path, piece.key};
}

std::vector<LossyLink> lossy_links(const Piece& piece) {
  std::vector<LossyLink> links;
  links.reserve(piece.edges.size());
  for (const Edge& edge : piece.edges) links.push_back({edge.from, edge.to, edge.loss});
  return links;
}

double undecided_bits(const Piece& piece) {
  double bits = 0;
  for (const Edge& edge : piece.edges) {
    const int range = edge.pairs->most - edge.pairs->least;
    bits += range <= 1 ? range : std::log2(range + 1);
  }
  return bits;
}

Piece make_piece(Arena& arena, const LossGraph& graph, const PairCounts& counts,
                 const Snapshot& useful) {
  std::vector<const Pairs*> known(counts.kinds().size());
  std::vector<Edge> edges;
  for (std::size_t i = 0; i < useful.size(); ++i) {
    if (useful[i] == 0) continue;
    const Pairs*& pairs = known[counts.kind_of(i)];
    if (pairs == nullptr) pairs = make_pairs(arena, counts[i]);
    edges.push_back({graph.links[i].loss, pairs, graph.links[i].from, graph.links[i].to});
  }
  return make_piece(arena, graph.nodes, edges);
}

Piece make_piece(Arena& arena, int nodes, std::span<const Edge> edges) {
  std::vector<Edge> joined = with_chains_joined(arena, nodes, edges);
  const Incidence at = incidence(nodes, joined);
  std::vector<bool> reached(nodes);
  reached[source_node] = true;
  for (std::vector<int> open{source_node}; !open.empty();) {
    const int node = open.back();
    open.pop_back();
    for (const int index : at[node]) {
      if (!reached[joined[index].other(node)]) open.push_back(joined[index].other(node));
      reached[joined[index].other(node)] = true;
    }
  }
  // A chain's chance may have underflowed to 0.
  std::erase_if(joined, [&](const Edge& edge) {
    return edge.from == edge.to || edge.pairs->most == 0 || !reached[edge.from] ||
           !reached[target_node];
  });

  std::vector<int> number(nodes, target_node);
  number[source_node] = source_node;
  int count = 2;
  for (int node = 2; node < nodes; ++node) {
    if (reached[node]) number[node] = count++;
  }
  for (Edge& edge : joined) edge = {edge.loss, edge.pairs, number[edge.from], number[edge.to]};
  const auto place = [&](const Edge& edge) -> std::pair<int, int> {
    return std::minmax(edge.from == target_node ? count : edge.from,
                       edge.to == target_node ? count : edge.to);
  };
  std::stable_sort(joined.begin(), joined.end(),
                   [&](const Edge& a, const Edge& b) { return place(a) < place(b); });
  return {{arena.copy(joined.data(), joined.size()), joined.size()}, count};
}

}  // namespace entcap::factoring
