// A link that the best routing does not use loses nothing with its last pair. If no augmenting path
// uses it either, one more pair cannot lift the snapshot above the flow bound. So only the used
// links need be solved again. Even those are too many, and each is tried with a fixed chance, by
// which its sample is then divided (Horvitz and Thompson).
#include <algorithm>
#include <cmath>

#include "capacity/upgrades/probe.hpp"
#include "solvers/lazy/lazy_solver.hpp"

namespace entcap {
namespace {

constexpr std::uint64_t pilot_stream = 3;
/// A fifth of a second at most. It only ranks the links, and an error costs only variance.
constexpr std::uint64_t pilot_samples = 300;
constexpr std::uint64_t pilot_steps = 10'000'000;
/// Short, since a sample takes some twenty solves.
constexpr std::uint64_t steps_for_a_sparse_solve = 15'000;
/// A snapshot tries about so many links or repeaters for their traffic, and so many of the others
/// that it uses.
constexpr double busy_tries = 5;
constexpr double other_tries = 2;
/// The nudge of parts.hpp, as a loss.
constexpr double nudge_nats = 0x1p-20;

/// The chances of being tried: by link, and by node of the loss graph.
struct Chances {
  std::vector<double> links;
  std::vector<double> nodes;
};

/// `used` holds the share of the pilot's snapshots that used each item.
std::vector<double> chances_for(std::vector<double> used, double share_of_tries) {
  double cubes = 1e-300;
  double all = 1e-300;
  for (const double share : used) {
    cubes += share * share * share;
    all += share;
  }
  for (double& share : used) {
    share =
        std::min(1.0, share_of_tries * (busy_tries * share * share / cubes + other_tries / all));
  }
  return used;
}

/// Each once.
std::vector<int> distinct(std::vector<int> items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
  return items;
}

std::vector<int> repeaters_on(const PathSet& paths, const LossGraph& graph) {
  std::vector<int> nodes;
  for (const int link : paths.all_links())
    nodes.insert(nodes.end(), {graph.links[link].from, graph.links[link].to});
  std::erase_if(nodes, [](int node) { return node <= target_node; });
  return distinct(std::move(nodes));
}

Chances pilot(const Run& run, const Design& design) {
  const LossGraph& graph = run.problem.graph;
  Chances used{std::vector<double>(graph.links.size()), std::vector<double>(graph.nodes)};
  LazySolver solver(graph, run.deadline);
  Effort effort;
  std::uint64_t samples = 0;
  for (; samples < pilot_samples && effort.spent < pilot_steps && !run.deadline.passed();
       ++samples) {
    solver.optimum({*design.sampler, Random(run.options.seed, samples, pilot_stream).bits()},
                   effort);
    for (const int link : distinct(solver.flow().used_links())) ++used.links[link];
    for (const int node : repeaters_on(solver.paths(), graph)) ++used.nodes[node];
  }
  for (std::vector<double>* counts : {&used.links, &used.nodes}) {
    for (double& count : *counts) count /= static_cast<double>(samples + 1);
  }
  return {chances_for(std::move(used.links), 1), chances_for(std::move(used.nodes), 0.5)};
}

/// By node of the loss graph: its place among the repeaters.
std::vector<std::size_t> places_of(const Problem& problem, const Figures& figures) {
  std::vector<std::size_t> place_of(problem.network.nodes().size());
  for (std::size_t place = 0; place < figures.repeaters.size(); ++place)
    place_of[figures.repeaters[place]] = place;
  std::vector<std::size_t> places(problem.graph.nodes);
  for (std::size_t i = 0; i < problem.graph.links.size(); ++i) {
    places[problem.graph.links[i].from] = place_of[problem.network.links()[i].from];
    places[problem.graph.links[i].to] = place_of[problem.network.links()[i].to];
  }
  return places;
}

class SparseProbe final : public Probe {
 public:
  SparseProbe(const Run& run, const Figures& figures, std::shared_ptr<const Chances> chances)
      : graph_(run.problem.graph),
        figures_(figures),
        chances_(std::move(chances)),
        places_(places_of(run.problem, figures)),
        solver_(graph_, run.deadline),
        given_(graph_.links.size(), undrawn) {}

  Range look_at(const LazySnapshot& snapshot) override {
    value_ = solve(snapshot);
    return value_;
  }

  void differentiate(const LazySnapshot& snapshot, double, Random& random,
                     const Take& take) override {
    const PathSet routing = solver_.paths();
    const std::vector<int> nodes = repeaters_on(routing, graph_);
    solver_.flow().solve(snapshot);
    const double open =
        std::max(0.0, flow_bound(solver_.flow().steps(), graph_.scale) - value_.lower);
    take(Figures::unused_links, {0, open});
    std::vector<int> links = solver_.flow().used_links();
    links.insert(links.end(), routing.all_links().begin(), routing.all_links().end());
    for (const int link : distinct(std::move(links))) {
      if (random.uniform() < chances_->links[link] && !try_link(snapshot, link, random, take))
        return;
    }
    for (const int node : nodes) {
      if (random.uniform() < chances_->nodes[node] && !try_repeater(snapshot, node, take)) return;
    }
  }

 private:
  Range solve(const LazySnapshot& snapshot) {
    Effort effort{steps_for_a_sparse_solve};
    return solver_.optimum(snapshot, effort);
  }

  /// D+ below c pairs is D- at one pair more, weighted by the ratio of their chances.
  bool try_link(const LazySnapshot& snapshot, int index, Random& random, const Take& take) {
    const Link& link = figures_.asked.network.links()[index];
    const int pairs = snapshot[index];
    const auto solve_with = [&](int count) {
      given_[index] = count;
      const Range value = solve(snapshot.with(given_));
      given_[index] = undrawn;
      return value;
    };
    PairWorth worth([&](int change) {
      const Range changed = solve_with(pairs + change);
      return change < 0 ? difference(value_, changed) : difference(changed, value_);
    });
    const Take weighted = [&](std::size_t figure, const Range& sample) {
      return take(figure, 1 / chances_->links[index] * sample);
    };
    if (!take_changes(figures_, index, pairs, false, worth, random, weighted)) return false;
    if (figures_.changes_of(index).by_p) {
      return weighted(figures_.by_fidelity(index),
                      count_by_fidelity(figures_, index, pairs, false, worth, random));
    }
    Range extra_channel = (1 - link.p) * pairs / (link.channels - pairs + 1) * worth.last();
    if (pairs == link.channels) extra_channel += link.p * worth.more();
    return weighted(figures_.by_p(index), pairs / link.p * worth.last()) &&
           weighted(figures_.extra_channel(index), extra_channel);
  }

  /// The slope as q falls, which is 0 for a repeater that some best routing avoids.
  bool try_repeater(const LazySnapshot& snapshot, int node, const Take& take) {
    const auto loss = static_cast<Loss>(nudge_nats / 2 / graph_.scale.nats);
    solver_.flow().add_loss(node, loss);
    const Range nudged = solve(snapshot);
    solver_.flow().add_loss(node, -loss);
    const auto at_node = [&](int link) {
      return graph_.links[link].from == node || graph_.links[link].to == node;
    };
    double through = 0;
    for (const PathSet::Entry& path : solver_.paths().entries()) {
      if (std::ranges::any_of(solver_.paths().links(path), at_node))
        through += path.count * path.value;
    }
    const std::size_t place = places_[node];
    const double factor =
        1 / figures_.asked.network.swap_gain(figures_.repeaters[place]) / chances_->nodes[node];
    return take(figures_.by_q(place),
                factor * (nudged.exact() ? Range::exactly(through) : Range{0, nudged.upper}));
  }

  const LossGraph& graph_;
  const Figures& figures_;
  std::shared_ptr<const Chances> chances_;
  std::vector<std::size_t> places_;
  LazySolver solver_;
  Snapshot given_;
  Range value_;
};

}  // namespace

ProbeKind sparse_probes(const Run& run, const Figures& figures, const Design& design) {
  const auto chances = std::make_shared<const Chances>(pilot(run, design));
  std::vector<double> ranges = usual_ranges(run, figures, design);
  ranges[Figures::unused_links] = design.range();
  const double path = range_of_a_pair(run, figures, design);
  for (std::size_t i = 0; i < chances->links.size(); ++i) {
    const Link& link = figures.asked.network.links()[i];
    ranges[figures.by_p(i)] /= link.p * chances->links[i];
    ranges[figures.extra_channel(i)] *=
        (link.p + (1 - link.p) * link.channels) / link.p / chances->links[i];
    set_ranges_of_changes(figures, i, false, path / chances->links[i], ranges);
  }
  const std::vector<std::size_t> places = places_of(run.problem, figures);
  for (int node = target_node + 1; node < run.problem.graph.nodes; ++node) {
    ranges[figures.by_q(places[node])] /= chances->nodes[node];
  }
  return {
      [&run, &figures, chances] { return std::make_unique<SparseProbe>(run, figures, chances); },
      std::move(ranges), 3 * (busy_tries + other_tries)};
}

}  // namespace entcap
