#include "capacity/sampling/planting.hpp"

#include <algorithm>
#include <numeric>

namespace entcap {

std::optional<Planting> Planting::merging(double common, const LossGraph& graph,
                                          const SnapshotSampler& sampler) {
  // A cluster is named after its lowest node, so the terminals keep their numbers.
  std::vector<int> cluster(graph.nodes);
  std::iota(cluster.begin(), cluster.end(), 0);
  const auto cluster_of = [&](int node) {
    while (cluster[node] != node) node = cluster[node] = cluster[cluster[node]];
    return node;
  };
  std::vector<LossyLink> links = graph.links;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (sampler.chance_up(i) < common) continue;
    const int from = cluster_of(links[i].from);
    const int to = cluster_of(links[i].to);
    cluster[std::max(from, to)] = std::min(from, to);
  }
  if (cluster_of(target_node) != target_node) return std::nullopt;
  std::vector<double> weights(links.size());
  std::size_t idle = 0;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (links[i].from == links[i].to) {
      ++idle;
      continue;
    }
    links[i] = {cluster_of(links[i].from), cluster_of(links[i].to), links[i].loss};
    weights[i] = sampler.chance_up(i) * graph.scale.gain(links[i].loss);
  }
  Walks walks(graph.nodes, links, weights, idle);
  if (!walks.converged() || walks.total() < 1e-300) return std::nullopt;
  return Planting(std::move(walks), graph.scale, common);
}

Planting::Planting(Walks walks, LossScale scale, double common)
    : walks_(std::move(walks)), scale_(scale), total_(walks_.total()), common_(common) {
  Dijkstra search;
  search.run(walks_.graph(), target_node, Dijkstra::everywhere,
             [](int, const Arc& arc) { return arc.loss; });
  to_target_ = search.distances();
}

double Planting::draw_path(Random& random, Scratch& scratch) const {
  const ArcGraph& graph = walks_.graph();
  scratch.planted.clear();
  Loss loss = 0;
  for (int node = source_node, last = -1; node != target_node;) {
    const Arc& arc = walks_.draw(node, last, random);
    scratch.planted.push_back(last = arc.id);
    node = arc.head;
    loss += arc.loss;
    // Such a walk is no simple path.
    if (static_cast<int>(scratch.planted.size()) >= graph.nodes() || loss >= infinite_loss)
      return 0;
  }
  return total_ / scale_.gain(loss);
}

bool Planting::counts_in(const LazySnapshot& snapshot, Scratch& scratch) const {
  scratch.search.run(walks_.graph(), source_node, target_node, [&](int, const Arc& arc) {
    return snapshot[arc.link()] > 0 ? arc.loss : infinite_loss;
  });
  scratch.search.trace(scratch.found);
  return scratch.found == scratch.planted;
}

double Planting::density(const LazySnapshot& snapshot, Scratch& scratch) const {
  scratch.found.clear();
  const auto detour = [&](int node, const Arc& arc) {
    if (snapshot[arc.link()] == 0) return infinite_loss;
    return arc.loss + to_target_[arc.head] - to_target_[node];
  };
  if (!scratch.search.run(walks_.graph(), source_node, target_node, detour)) return 0;
  scratch.search.trace(scratch.found);
  return scale_.gain(scratch.search.distances()[target_node] + to_target_[source_node]) / total_;
}

}  // namespace entcap
