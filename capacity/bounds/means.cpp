#include "capacity/bounds/means.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/path_search.hpp"

namespace entcap {

double flow_bound_on_means(MinCostFlow& flow, std::span<const double> means) {
  // The pairs are counted in small parts, rounded up.
  constexpr double parts = 1024;
  Snapshot pairs;
  for (const double mean : means) pairs.push_back(static_cast<int>(parts * mean) + 1);
  flow.solve(pairs);
  return flow_bound(flow.steps(), flow.scale()) / parts;
}

Range bounds_from_means(const Problem& problem, const Deadline& deadline) {
  const LossGraph& graph = problem.graph;
  PathSearch search;
  search.flow().assign(graph.nodes, graph.links, graph.scale);
  search.flow().aim();
  search.flow().hurry_at(deadline);
  std::vector<double> means(graph.links.size());
  for (std::size_t i = 0; i < means.size(); ++i) means[i] = problem.counts[i].mean();
  const double upper = flow_bound_on_means(search.flow(), means);

  // But for the chance `risk`, every link holds these pairs, and their routing fits.
  constexpr double risk = 1e-3;
  const double nats = std::log(static_cast<double>(means.size()) / risk);
  Snapshot pairs;
  for (std::size_t i = 0; i < means.size(); ++i)
    pairs.push_back(problem.counts[i].likely_least(nats));
  search.start(pairs);
  return checked_range((1 - risk) * search.best().value(), upper);
}

}  // namespace entcap
