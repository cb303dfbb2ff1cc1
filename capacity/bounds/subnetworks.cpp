#include "capacity/bounds/subnetworks.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solvers/path_search.hpp"
#include "support/random.hpp"

namespace entcap {
namespace {

using namespace factoring;

/// Connected snapshots, enough to rank the edges that matter to a percent or so.
constexpr int successes_wanted = 6000;
constexpr int round_size = 200;
/// The work grows exponentially with the edges, so subnetworks grow slowly.
constexpr double size_step = 1.12;

/// The gain that each edge carries. Where connections are rare, the draws are tilted upward until
/// they are not.
std::vector<double> traffic_of(const Piece& root, LossScale scale, const Deadline& deadline) {
  PathSearch search;
  search.flow().assign(root.nodes, lossy_links(root), scale);
  search.flow().aim();
  search.flow().hurry_at(deadline);
  std::vector<double> traffic(root.edges.size());
  std::vector<int> snapshot(root.edges.size());
  Random random(0, 0);
  double tilt = 1;
  for (int successes = 0, drawn = 0, hits = 0; successes < successes_wanted;) {
    // The first draws use the fullest snapshot, so that some path is known whatever happens.
    for (std::size_t e = 0; e < snapshot.size(); ++e) {
      const double uniform = drawn == 0 ? 0 : random.uniform();
      snapshot[e] = root.edges[e].pairs->quantile(tilt == 1 ? uniform : std::pow(uniform, tilt));
    }
    search.start(snapshot);
    const PathSet& routing = search.best();
    for (const PathSet::Entry& path : routing.entries()) {
      for (const int e : routing.links(path)) traffic[e] += path.count * scale.gain(path.loss);
    }
    successes += routing.entries().empty() ? 0 : 1;
    if (++drawn % round_size == 0) {
      if (successes - hits < round_size / 20) tilt *= 1.5;
      hits = successes;
    }
    if (deadline.passed()) break;
  }
  return traffic;
}

}  // namespace

std::vector<Piece> busiest_subnetworks(Arena& arena, const Piece& root, LossScale scale,
                                       const Deadline& deadline) {
  const std::vector<double> traffic = traffic_of(root, scale, deadline);
  std::vector<int> order(traffic.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return traffic[a] > traffic[b]; });

  std::vector<Piece> parts;
  std::vector<Edge> edges;
  std::size_t wanted = 12;
  for (const int e : order) {
    edges.push_back(root.edges[e]);
    if (edges.size() < wanted && edges.size() < order.size()) continue;
    wanted = static_cast<std::size_t>(std::ceil(size_step * static_cast<double>(wanted)));
    const Piece part = make_piece(arena, root.nodes, edges);
    if (!fits_engine(part)) break;
    parts.push_back(part);
  }
  return parts;
}

}  // namespace entcap
