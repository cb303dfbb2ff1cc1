#include "capacity/factoring/estimate.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace entcap::factoring {
namespace {

/// Cuts are counted up to this many pairs; beyond it the last chance stands for all.
constexpr int most_counted = 16;

/// The pairs on a cut, as P(exactly k), with P(`cap` or more) in the last place.
struct CutCount {
  double chance[most_counted + 1];

  void clear(int cap) {
    std::fill_n(chance, cap + 1, 0.0);
    chance[0] = 1;
  }
  void add(const Pairs& pairs, int cap, Arena& arena) {
    if (pairs.most > cap) return add(*capped(arena, pairs, cap), cap, arena);
    for (int have = cap - 1; have >= 0; --have) {
      const double before = std::exchange(chance[have], 0);
      for (int k = pairs.least; k <= pairs.most; ++k) {
        chance[std::min(cap, have + k)] += before * pairs.chances[k - pairs.least];
      }
    }
  }
  /// Makes each entry P(k or more).
  void accumulate(int cap) {
    for (int k = cap - 1; k >= 0; --k) chance[k] += chance[k + 1];
  }
};

/// The nodes that `start` reaches, the nearest first, and their hops from it.
struct Rings {
  std::span<int> order;
  int* hops;

  Rings(Arena& arena, const ArcGraph& graph, int start) : hops(arena.make<int>(graph.nodes())) {
    int* queue = arena.make<int>(graph.nodes());
    std::fill_n(hops, graph.nodes(), -1);
    hops[queue[0] = start] = 0;
    std::size_t end = 1;
    for (std::size_t next = 0; next < end; ++next) {
      for (const Arc& arc : graph.out(queue[next])) {
        if (hops[arc.head] < 0) hops[queue[end++] = arc.head] = hops[queue[next]] + 1;
      }
    }
    order = {queue, end};
  }
};

/// The mean gain of a local forwarding rule: each node takes the most promising edge that is up,
/// among those to nodes earlier in `order`. No edge is looked at twice, so the steps are
/// independent.
double forwarding_bound(Arena& arena, const Piece& piece, const MinCostFlow& flow,
                        std::span<const int> order) {
  struct Option {
    double worth;
    const Pairs* pairs;
  };
  double* worth = arena.make<double>(piece.nodes);
  auto* options = arena.make<Option>(piece.edges.size());
  std::fill_n(worth, piece.nodes, 0.0);
  const auto visit = [&](int node) {
    Option* end = options;
    for (const Arc& arc : flow.graph().out(node)) {
      if (worth[arc.head] == 0) continue;
      *end++ = {flow.scale().gain(arc.loss) * worth[arc.head], piece.edges[arc.link()].pairs};
    }
    std::sort(options, end, [](const Option& a, const Option& b) { return a.worth < b.worth; });
    for (const Option& option : std::span(options, end)) {
      worth[node] =
          option.pairs->at_least(1) * option.worth + option.pairs->chance(0) * worth[node];
    }
  };
  worth[target_node] = 1;
  for (const int node : order) {
    if (node > target_node) visit(node);
  }
  visit(source_node);
  return worth[source_node];
}

/// The edges between two rings around a terminal are a cut. Half of the rings are taken around each
/// terminal, so no two cuts share an edge, and P(j paths) is at most the product of P(j pairs).
/// No snapshot has a cheaper flow than the fullest, so its j-th path adds at most what that one's
/// does (see flow_bound).
double ring_bound(Arena& arena, const Piece& piece, const MinCostFlow& flow,
                  const int* from_target) {
  std::int64_t paths = 0;
  for (const FlowStep& step : flow.steps()) paths += step.count;
  if (paths == 0) return 0;
  const int cap = static_cast<int>(std::min<std::int64_t>(paths, most_counted));
  const int* from_source = Rings(arena, flow.graph(), source_node).hops;
  const int rings = from_source[target_node];
  const int near_source = (rings + 1) / 2;
  auto* cuts = arena.make<CutCount>(rings);
  for (CutCount& cut : std::span(cuts, rings)) cut.clear(cap);
  for (const Edge& edge : piece.edges) {
    const auto [inner, outer] = std::minmax(from_source[edge.from], from_source[edge.to]);
    if (inner < outer && inner < near_source) cuts[inner].add(*edge.pairs, cap, arena);
    const auto [near, far] = std::minmax(from_target[edge.from], from_target[edge.to]);
    if (near < far && near < rings - near_source)
      cuts[rings - 1 - near].add(*edge.pairs, cap, arena);
  }
  for (CutCount& cut : std::span(cuts, rings)) {
    cut.accumulate(cap);
    if (&cut == cuts) continue;
    for (int k = 1; k <= cap; ++k) cuts[0].chance[k] *= cut.chance[k];
  }
  double sum = 0;
  int counted = 0;
  for (const FlowStep& step : flow.steps()) {
    double expected = 0;
    std::int64_t left = step.count;
    for (; left > 0 && counted < cap; --left) expected += cuts[0].chance[++counted];
    sum +=
        flow.scale().gain(step.loss) * (expected + static_cast<double>(left) * cuts[0].chance[cap]);
  }
  return sum;
}

}  // namespace

double mean_of_fixed_routing(Arena& arena, const Piece& piece, const PathSet& routing,
                             std::span<double> by_demand) {
  const Arena::Scope scope(arena);
  int* taken = arena.make<int>(piece.edges.size());
  std::fill_n(taken, piece.edges.size(), 0);
  double sum = 0;
  for (const PathSet::Entry& path : routing.entries()) {
    const Arena::Scope path_scope(arena);
    // The chance that every edge has a pair left for the path's first use, its second, and so on.
    double* chance = arena.make<double>(path.count);
    std::fill_n(chance, path.count, path.value);
    for (const int e : routing.links(path)) {
      const Pairs& pairs = *piece.edges[e].pairs;
      double enough = pairs.at_least(taken[e] + path.count + 1);
      for (int use = path.count; use >= 1 && taken[e] + use > pairs.least; --use) {
        enough += pairs.chance(taken[e] + use);
        chance[use - 1] *= enough;
      }
      taken[e] += path.count;
    }
    const double worth = std::accumulate(chance, chance + path.count, 0.0);
    sum += worth;
    if (!by_demand.empty()) by_demand[path.demand] += worth;
  }
  return sum;
}

Range estimate(Arena& arena, const Piece& piece, PathSearch& search) {
  const Arena::Scope scope(arena);
  const MinCostFlow& flow = search.flow();
  const Rings rings(arena, flow.graph(), target_node);
  const double lower = std::max(mean_of_fixed_routing(arena, piece, search.best()),
                                forwarding_bound(arena, piece, flow, rings.order));
  return checked_range(lower, ring_bound(arena, piece, flow, rings.hops));
}

}  // namespace entcap::factoring
