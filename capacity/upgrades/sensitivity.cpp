#include "capacity/upgrades/sensitivity.hpp"

#include <algorithm>

#include "capacity/upgrades/parts.hpp"
#include "capacity/upgrades/probe.hpp"

namespace entcap {
namespace {

/// Under a tenth of a second. A sample takes dozens of solves, and an open one only widens the
/// interval.
constexpr std::uint64_t proof_budget = 3'000'000;
/// The searches kept for nudged repeaters hold at most this many links together.
constexpr std::size_t most_kept_links = 1'000'000;
/// Far more than a nudge can change a path's gain by, where q is not tiny.
constexpr double nudge_margin = 1e-3;
constexpr double tiny_q = 0.01;

void load(PathSearch& search, const LossGraph& graph, const Deadline& deadline) {
  search.flow().hurry_at(deadline);
  search.flow().assign(graph.nodes, graph.links, graph.scale);
  search.flow().aim();
}

}  // namespace

Sensitivity::Sensitivity(const Run& run)
    : run_(run), graph_(run.problem.graph), numbers_(run.problem.network.nodes().size(), -1) {
  load(search_, graph_, run.deadline);
  for (std::size_t i = 0; i < graph_.links.size(); ++i) {
    if (graph_.links[i].from == graph_.links[i].to) continue;
    numbers_[run.problem.network.links()[i].from] = graph_.links[i].from;
    numbers_[run.problem.network.links()[i].to] = graph_.links[i].to;
  }
}

void Sensitivity::restart() {
  own_.prover.restart();
  for (auto& [node, solver] : nudged_) solver.prover.restart();
}

Range Sensitivity::solve(Solver& solver) const {
  solver.search.start(snapshot_);
  solver.prover.prove(solver.search, proof_budget, run_.deadline);
  return solver.search.range();
}

Range Sensitivity::solve_with(std::size_t link, int change) {
  snapshot_[link] += change;
  const Range capacity = solve(own_);
  snapshot_[link] -= change;
  return capacity;
}

Range Sensitivity::look_at(const Snapshot& snapshot) {
  snapshot_ = snapshot;
  return capacity_ = solve(own_);
}

void Sensitivity::survey() {
  search_.best().count_pairs(snapshot_.size(), used_);
  MinCostFlow& flow = search_.flow();
  flow.solve(snapshot_);
  // With no path at all, any new one adds to the flow.
  others_ = flow.steps().empty() ? -1
                                 : flow_bound(flow.steps(), graph_.scale) -
                                       graph_.scale.gain(flow.steps().back().loss);
  source_side_ = flow.residual_side(source_node, snapshot_);
  target_side_ = flow.residual_side(target_node, snapshot_);
  from_source_ = flow.distances_to(source_node, snapshot_);
  to_target_ = flow.distances_to(target_node, snapshot_);
}

bool Sensitivity::could_reach(Loss loss, double worth) const {
  return loss < infinite_loss && others_ + graph_.scale.gain(loss) >= worth;
}

/// A better routing must use a new pair. Either that lets one more path through, or the routing is
/// a path over the link and at most all but one of the flow's paths. If that path is worth less
/// than the flow's last, more of its kind in place of the others do no better.
Range Sensitivity::gain_from_pairs(std::size_t link, int pairs) {
  const auto [from, to, loss] = graph_.links[link];
  const auto may_help = [&, loss = loss](int tail, int head) {
    return (source_side_[tail] < infinite_loss && target_side_[head] < infinite_loss) ||
           could_reach(from_source_[tail] + loss + to_target_[head],
                       capacity_.lower * (1 + PathSearch::tolerance));
  };
  if (from == to || (!may_help(from, to) && !may_help(to, from))) return {};
  return difference(solve_with(link, pairs), capacity_);
}

Range Sensitivity::loss_of_pair(std::size_t link) {
  if (used_[link] < snapshot_[link]) return {0, capacity_.width()};
  return difference(capacity_, solve_with(link, -1));
}

Sensitivity::Solver& Sensitivity::nudged_solver(std::size_t node) {
  if (!nudged_.contains(node) && nudged_.size() * snapshot_.size() > most_kept_links)
    nudged_.clear();
  const auto [place, added] = nudged_.try_emplace(node);
  if (added) {
    Network network = run_.problem.network;
    network.set_q(node, nudged(network.swap_gain(node)));
    load(place->second.search, LossGraph(network), run_.deadline);
  }
  return place->second;
}

/// Of the routings that tie, the nudge picks the one that gains most, or loses least, from it.
std::optional<double> Sensitivity::slope(std::size_t node) {
  const Network& network = run_.problem.network;
  const double q = network.swap_gain(node);
  const int number = numbers_[node];
  if (q > tiny_q && (number < 0 || !could_reach(from_source_[number] + to_target_[number],
                                                capacity_.lower * (1 - nudge_margin)))) {
    return 0;
  }
  Solver& solver = nudged_solver(node);
  if (!is_settled(solve(solver))) return std::nullopt;
  PathSearch& search = solver.search;
  double through = 0;
  for (const PathSet::Entry& path : search.best().entries()) {
    for (const int link : search.best().links(path)) {
      if (network.links()[link].from != node && network.links()[link].to != node) continue;
      through += path.count * search.flow().scale().gain(path.loss);
      break;
    }
  }
  return through / nudged(q);
}

}  // namespace entcap
