// Lazy draws for key rates, limits and several demands, against the solvers that see every link.
#include <algorithm>
#include <cmath>

#include "solvers/lazy/lazy_packer.hpp"
#include "solvers/lazy_packing_router.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

double between(std::mt19937_64& random, double low, double high) {
  return std::uniform_real_distribution(low, high)(random);
}

/// A lattice of 364 links, with users near its middle. Every other one is uneven.
Question lattice_question(std::mt19937_64& random, int round) {
  constexpr std::size_t side = 14;
  const bool uneven = round % 2 == 1;
  Question question;
  Network& network = question.network;
  const double q = round % 7 == 0 ? 1 : 0.85;
  for (std::size_t node = 0; node < side * side; ++node)
    network.add_node(std::to_string(node), uneven && q < 1 ? between(random, 0.6, 1) : q);
  const double p = between(random, 0.45, 0.75);
  for (std::size_t node = 0; node < side * side; ++node) {
    for (const std::size_t next : {node + 1, node + side}) {
      if (next >= side * side || (next == node + 1 && next % side == 0)) continue;
      network.add_link({.from = node,
                        .to = next,
                        .p = p,
                        .channels = round % 5 == 4 ? 2 : 1,
                        .fidelity = uneven ? between(random, 0.97, 1) : 0.985});
    }
  }
  std::vector<std::size_t> users;
  for (std::size_t i = 0; i < 36; ++i) users.push_back((4 + i / 6) * side + 4 + i % 6);
  std::ranges::shuffle(users, random);
  for (std::size_t k = 0; k <= static_cast<std::size_t>(round % 3); ++k)
    network.add_demand({users[k == 2 ? 0 : 2 * k], users[2 * k + 1], between(random, 0.5, 2)});
  question.value.measure = static_cast<Measure>(random() % 6);
  if (question.value.measure == Measure::custom)
    question.value.function = [](double f) { return f > 0.9 ? f : f > 0.85 ? 0.8 : 0; };
  if (random() % 3 == 0) question.value.max_hops = static_cast<int>(5 + random() % 8);
  if (random() % 3 == 0) question.value.min_fidelity = between(random, 0.83, 0.92);
  return question;
}

/// The paths fit the snapshot, and are worth what they claim.
void check_paths(const Question& question, const Snapshot& snapshot, const PathSet& paths) {
  const Valuation valuation(question.network, question.value);
  Snapshot left = snapshot;
  for (const PathSet::Entry& entry : paths.entries()) {
    const std::span<const int> links = paths.links(entry);
    const Path path =
        valuation.path(question.network, entry.demand, {links.begin(), links.end()}, 1);
    REQUIRE_THAT(entry.value, near(path.weight * path.gain * path.quality, 1e-12));
    for (const int link : links) left[link] -= entry.count;
  }
  REQUIRE(std::ranges::min(left) >= 0);
}

void check_holds(const Range& range, const Range& expected) {
  REQUIRE(range.lower <= expected.upper * (1 + 1e-10));
  REQUIRE(expected.lower <= range.upper * (1 + 1e-10));
}

}  // namespace

TEST_CASE("lazy packing holds the brute force's value at every effort") {
  std::mt19937_64 random(41);
  const Deadline never;
  int open = 0;
  for (int round = 0; round < 1500; ++round) {
    Question question = random_question(random, {7, 12, 2}, 1 + round % 3);
    Network& network = question.network;
    if (round % 2 == 0) {
      for (std::size_t link = 0; link < network.links().size(); ++link)
        network.set_fidelity(link, 0.96);
      for (std::size_t node = 0; node < network.nodes().size(); ++node) {
        network.set_q(node, round % 8 == 0 ? 1 : 0.8);
        network.set_swap_quality(node, 0.99);
      }
    }
    const PathGraph graph(question);
    LazyPacker packer(network, graph, never);
    PackingRouter small(question, never);
    const LazyPacker::Solve solve = [&](PathGraph window, const Snapshot& pairs, Effort& effort,
                                        PathSet& paths) {
      small.assign(std::move(window));
      const Range range = small.value(pairs, effort);
      paths = small.paths();
      return range;
    };
    const Snapshot snapshot = random_snapshot(random, network, 0.7);
    const double expected = brute_force_snapshot_of(question, snapshot);
    const auto holding = [&](Effort effort) {
      const Range range = packer.optimum(LazySnapshot(snapshot), effort, solve);
      check_holds(range, Range::exactly(expected));
      check_paths(question, snapshot, packer.paths());
      return range;
    };
    CAPTURE(round);
    const Range quick = holding({});
    open += quick.gap() > 1e-6 ? 1 : 0;
    holding({250});
    holding({1'000'000, between(random, quick.lower, quick.upper)});
    REQUIRE(holding({Router::no_limit}).gap() < 2e-8);
  }
  CHECK(open > 300);
}

TEST_CASE("a flow bounds the routings whose paths are more even, under a concave measure too") {
  Question question;
  Network& network = question.network;
  for (std::size_t node = 0; node < 20; ++node) {
    network.add_node(std::to_string(node), 1);
    if (node > 0) network.add_link({.from = node - 1, .to = node, .fidelity = 0.97});
    if (node > 1) network.add_link({.from = 0, .to = node, .fidelity = 0.97});
  }
  network.set_terminals(0, 1);
  question.value = {.measure = Measure::custom, .max_hops = 12, .function = [](double fidelity) {
                      return std::min(fidelity, 0.85);
                    }};
  const DemandGraph graph(network, Valuation(network, question.value), 0);
  const std::vector<double>& values = graph.values_by_hops();
  REQUIRE(values.size() == 13);
  LossGraph costs;
  const ValueBound bound(graph, costs);
  for (Loss first = 1; first <= 12; ++first) {
    for (Loss second = first; second <= 12; ++second) {
      for (Loss spread = 0; spread < first; ++spread) {
        const FlowStep steps[] = {{first - spread, 2}, {second + spread, 2}};
        REQUIRE(bound.of(steps).value >= 2 * (values[first] + values[second]) * (1 - 1e-12));
      }
    }
  }
}

TEST_CASE("lazy packing agrees with the packing of a whole lattice") {
  std::mt19937_64 random(42);
  const Deadline never;
  int open = 0;
  for (int round = 0; round < 60; ++round) {
    Question question = lattice_question(random, round);
    const SnapshotSampler sampler{PairCounts(question.network)};
    LazyPackingRouter lazy(question, never);
    Question weighted = question;
    for (int draw = 0; draw < 8; ++draw) {
      if (draw == 4 && round % 3 > 0) {
        std::vector<double> weights{1, round % 4 == 0 ? 1e-6 : 3, 0.3};
        weights.resize(question.network.demands().size());
        lazy.reweigh(weights);
        weighted = reweighted(question, weights);
      }
      const LazySnapshot snapshot(sampler, random());
      Snapshot whole;
      Effort brief{Router::short_search};
      const Range expected = PackingRouter(weighted, never).value(snapshot.whole(whole), brief);
      const auto holding = [&](Effort effort) {
        const Range range = lazy.lazy_value(snapshot, effort);
        check_holds(range, expected);
        check_paths(weighted, whole, lazy.paths());
        REQUIRE_THAT(range.lower, near(lazy.paths().value(), 1e-10));
        return range;
      };
      CAPTURE(round, draw);
      const Range quick = holding({});
      if (quick.gap() < 1e-6) continue;
      ++open;
      holding({300});
      holding({Router::short_search, between(random, quick.lower, quick.upper)});
      REQUIRE(holding({10 * Router::short_search}).gap() < expected.gap() + 1e-3);
    }
  }
  CHECK(open > 100);
}

TEST_CASE("branching on links bounds the brute force's value, and meets it on single pairs") {
  std::mt19937_64 random(44);
  const Deadline never;
  int fractional = 0;
  for (int round = 0; round < 1500; ++round) {
    const bool single = round % 4 != 0;
    const Question question =
        random_question(random, {8, 13, single ? 1 : 2, false}, 1 + round % 9);
    const Snapshot snapshot = random_snapshot(random, question.network, 0.9);
    const double expected = brute_force_snapshot_of(question, snapshot);
    const PathGraph graph(question);
    LinkBranching branching;
    PathSet paths;
    const auto holding = [&](std::uint64_t steps, double threshold) {
      Budget budget(steps, never);
      const double upper =
          branching.search(graph, snapshot, {.threshold = threshold}, budget, paths);
      check_holds({paths.value(), upper}, Range::exactly(expected));
      check_paths(question, snapshot, paths);
      return Range{paths.value(), upper};
    };
    CAPTURE(round);
    holding(100 + random() % 2000, 0);
    holding(Router::no_limit, expected * between(random, 0.95, 1.05));
    const Range proven = holding(Router::no_limit, 0);
    if (single) REQUIRE(proven.gap() < 1e-10);
    packing::Packer packer;
    packer.assign(graph);
    Budget budget(Router::no_limit, never);
    packer.start(snapshot, budget);
    fractional += packer.range().upper > expected * 1.001 ? 1 : 0;
  }
  CHECK(fractional > 15);
}

TEST_CASE("lazy greedy always takes a most valuable path, until none is left") {
  std::mt19937_64 random(43);
  const Deadline never;
  for (int round = 0; round < 60; ++round) {
    const Question question = lattice_question(random, round);
    const SnapshotSampler sampler{PairCounts(question.network)};
    LazyGreedyRouter lazy(question, never);
    GreedyPackingRouter whole(question, never);
    for (int draw = 0; draw < 5; ++draw) {
      CAPTURE(round, draw);
      const LazySnapshot snapshot(sampler, random());
      Snapshot left;
      Effort effort;
      lazy.lazy_value(snapshot, effort);
      check_paths(question, snapshot.whole(left), lazy.paths());
      for (const PathSet::Entry& path : lazy.paths().entries()) {
        REQUIRE(whole.value(left, effort).lower > 0);
        REQUIRE_THAT(path.value, near(whole.paths().entries().front().value, 2e-8));
        for (const int link : lazy.paths().links(path)) left[link] -= path.count;
      }
      REQUIRE(whole.value(left, effort).upper == 0);
    }
  }
}
