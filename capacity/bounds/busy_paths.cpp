#include "capacity/bounds/busy_paths.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "capacity/bounds/series_parallel.hpp"
#include "solvers/packing/packer.hpp"
#include "solvers/router.hpp"
#include "support/random.hpp"

namespace entcap {
namespace {

using namespace factoring;

/// The paths need only be good, as the bound is then computed exactly. These keep the search for
/// them far shorter than that computation.
constexpr std::size_t sampled_snapshots = 40;
constexpr std::size_t judging_snapshots = 12;
constexpr std::size_t most_paths = 60;
/// With more pairs the sums are slow, and a fixed routing is within a per cent or so.
constexpr int most_pairs = 5000;

struct BusyPath {
  std::vector<int> edges;
  double priority = 0;
};

class Search {
 public:
  Search(const Piece& root, LossScale scale, const Deadline& deadline)
      : root_(root), deadline_(deadline) {
    ArcGraph graph;
    graph.assign(root.nodes, lossy_links(root));
    packer_.assign(PathGraph(graph, scale));
  }

  std::vector<BusyPath> busiest_paths() {
    std::map<std::vector<int>, double> traffic;
    while (snapshots_.size() < sampled_snapshots && !deadline_.passed()) {
      Snapshot& snapshot = snapshots_.emplace_back();
      for (const Edge& edge : root_.edges)
        snapshot.push_back(edge.pairs->quantile(random.uniform()));
      const PathSet& routing = route(snapshot);
      for (const PathSet::Entry& path : routing.entries()) {
        const std::span<const int> edges = routing.links(path);
        traffic[{edges.begin(), edges.end()}] += path.count * path.value;
      }
    }
    std::vector<BusyPath> paths;
    paths.reserve(traffic.size());
    for (const auto& [edges, carried] : traffic) paths.push_back({edges, carried});
    sort(paths);
    paths.resize(std::min(paths.size(), most_paths));
    return paths;
  }

  static void sort(std::vector<BusyPath>& paths) {
    std::ranges::stable_sort(paths, std::greater(), &BusyPath::priority);
  }

  /// Takes each path in turn, unless the edges would then be no series-parallel network.
  std::vector<char> edges_of(const std::vector<BusyPath>& paths) const {
    std::vector<char> kept(root_.edges.size());
    for (const BusyPath& path : paths) {
      std::vector<char> more = kept;
      for (const int e : path.edges) more[e] = 1;
      if (more != kept && subnetwork(more)) kept = std::move(more);
    }
    return kept;
  }

  std::optional<SeriesParallel> subnetwork(const std::vector<char>& kept) const {
    std::vector<Edge> edges;
    for (std::size_t e = 0; e < kept.size(); ++e) {
      if (kept[e] != 0) edges.push_back(root_.edges[e]);
    }
    return SeriesParallel::of(edges);
  }

  double sampled_value(const std::vector<char>& kept) {
    const auto [place, added] = judged_.try_emplace(kept);
    for (std::size_t i = 0; added && i < std::min(judging_snapshots, snapshots_.size()); ++i) {
      Snapshot snapshot = snapshots_[i];
      for (std::size_t e = 0; e < kept.size(); ++e) snapshot[e] *= kept[e];
      place->second += route(snapshot).value();
    }
    return place->second;
  }

  Random random{0, 0};

 private:
  const PathSet& route(const Snapshot& snapshot) {
    Budget budget(Router::short_search, deadline_);
    packer_.start(snapshot, budget);
    return packer_.best();
  }

  const Piece& root_;
  const Deadline& deadline_;
  packing::Packer packer_;
  std::vector<Snapshot> snapshots_;
  std::map<std::vector<char>, double> judged_;
};

}  // namespace

double series_parallel_bound(const Piece& root, LossScale scale, int trials,
                             const Deadline& deadline) {
  if (std::ranges::any_of(root.edges,
                          [](const Edge& edge) { return edge.pairs->most > most_pairs; }))
    return 0;
  const Deadline searching(deadline, deadline.left() / 2);
  Search search(root, scale, searching);
  std::vector<BusyPath> best = search.busiest_paths();
  double best_value = 0;
  for (int trial = 0; trial < trials && !best.empty() && !searching.passed(); ++trial) {
    std::vector<BusyPath> paths = best;
    for (BusyPath& path : paths) {
      if (trial > 0 && search.random.uniform() < 0.2)
        path.priority *= std::exp(8 * search.random.uniform() - 4);
    }
    Search::sort(paths);
    const double value = search.sampled_value(search.edges_of(paths));
    if (value <= best_value) continue;
    best_value = value;
    best = std::move(paths);
  }
  const std::optional<SeriesParallel> part = search.subnetwork(search.edges_of(best));
  return part ? part->mean_capacity(scale, deadline) : 0;
}

}  // namespace entcap
