#include "capacity/bounds/quick.hpp"

#include <algorithm>
#include <cmath>

#include "capacity/bounds/ageing.hpp"
#include "capacity/bounds/busy_paths.hpp"
#include "capacity/bounds/mean_packing.hpp"
#include "capacity/bounds/means.hpp"
#include "capacity/factoring/estimate.hpp"
#include "capacity/walks.hpp"
#include "network/valuation.hpp"

namespace entcap {
namespace {

using namespace factoring;

/// Flows, walks and rings all take a path to be worth its gain, between one pair of users.
constexpr Needs flow_bounds_needs{.product_value = true, .one_demand = true};

/// The capacity is at most the sum over paths of gain × pairs on the scarcest link. Those pairs are
/// at most the first link's, and none unless every other link is up.
double walk_bound(const Piece& piece, std::span<const LossyLink> links, LossScale scale) {
  std::vector<double> weights;
  for (const Edge& edge : piece.edges) {
    const bool first = edge.from == source_node || edge.to == source_node;
    weights.push_back(scale.gain(edge.loss) *
                      (first ? edge.pairs->mean() : edge.pairs->at_least(1)));
  }
  const Walks walks(piece.nodes, links, weights);
  // A sum that settled within its sweeps has magnified its rounding errors far less than this.
  return walks.converged() ? walks.total() * (1 + 1e-9) : HUGE_VAL;
}

template <class Count>
std::vector<int> snapshot_of(const Piece& piece, const Count& count) {
  std::vector<int> snapshot;
  snapshot.reserve(piece.edges.size());
  for (const Edge& edge : piece.edges) snapshot.push_back(static_cast<int>(count(*edge.pairs)));
  return snapshot;
}

Range bounds_from_flows(const Problem& problem, const Deadline& deadline) {
  if (!problem.tabulated) return bounds_from_means(problem, deadline);
  const Piece& root = problem.root;
  const LossScale scale = problem.graph.scale;
  const std::vector<LossyLink> links = lossy_links(root);
  Arena arena;
  PathSearch search;
  search.flow().assign(root.nodes, links, scale);
  search.flow().aim();
  search.flow().hurry_at(deadline);

  const std::vector<int> fullest = snapshot_of(root, [](const Pairs& pairs) { return pairs.most; });
  search.start(fullest);
  Range bounds = estimate(arena, root, search);
  bounds = intersect(bounds, {0, walk_bound(root, links, scale)});
  if (deadline.passed()) return bounds;

  // With many channels, the routing of a typical snapshot is nearly right for all.
  const std::vector<int> typical = snapshot_of(root, [](const Pairs& pairs) {
    return std::min<double>(pairs.most, std::ceil(pairs.mean()));
  });
  if (typical != fullest) {
    search.start(typical);
    const double fixed = mean_of_fixed_routing(arena, root, search.best());
    bounds = intersect(bounds, {fixed, bounds.upper});
  }
  if (deadline.passed()) return bounds;

  std::vector<double> means;
  for (const Edge& edge : root.edges) means.push_back(edge.pairs->mean());
  return intersect(bounds, {0, flow_bound_on_means(search.flow(), means)});
}

/// No demand gets more than it would alone, if each of its paths had the best fidelity that any
/// has.
double bound_from_pairs(const Problem& problem, const Deadline& deadline) {
  double sum = 0;
  for (const Demand& demand : problem.network.demands()) {
    if (deadline.passed()) return HUGE_VAL;
    Question alone = problem.question;
    for (std::size_t node = 0; node < alone.network.nodes().size(); ++node) {
      if (!alone.network.nodes()[node].q) alone.network.set_q(node, 0);
    }
    alone.network.clear_demands();
    alone.network.add_demand(demand);
    const double worth = best_worth_of_gain(alone, problem.useful);
    alone.network.set_terminals(demand.source, demand.target);
    const Problem pairs({alone.network}, problem.counts, {.time_limit = deadline.left()});
    if (!pairs.worthless()) sum += worth * bounds_from_flows(pairs, deadline).upper;
  }
  return sum;
}

}  // namespace

bool is_multiplexed(const Problem& problem) {
  // On more links, one relaxation is no longer quick.
  constexpr std::size_t most_links = 5000;
  return problem.counts.size() <= most_links &&
         std::ranges::any_of(problem.counts.kinds(),
                             [](const PairCount& count) { return count.mean() > 1; });
}

Range quick_bounds(const Problem& problem, const Deadline& deadline) {
  if (problem.ages != Problem::Ages::as_links) return quick_bounds_with_ages(problem, deadline);
  if (!flow_bounds_needs.met_by(problem.traits)) {
    const Deadline half(deadline, deadline.left() / 2);
    const double upper = bound_from_pairs(problem, half);
    return intersect(relaxation_bounds(problem, deadline), {0, upper});
  }
  Range bounds = bounds_from_flows(problem, deadline);
  if (!is_multiplexed(problem) || deadline.passed()) return bounds;
  bounds = intersect(bounds, relaxation_bounds(problem, deadline));
  if (!problem.tabulated || deadline.passed()) return bounds;
  return intersect(bounds, {series_parallel_bound(problem.root, problem.graph.scale, 1, deadline),
                            bounds.upper});
}

}  // namespace entcap
