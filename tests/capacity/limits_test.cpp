// Limits of time and memory, and what a run gives within them.
#include <cmath>
#include <utility>

#include "entcap/quantities.hpp"
#include "network/sampler.hpp"
#include "solvers/router.hpp"
#include "tests/capacity/reference.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/random_networks.hpp"

using namespace entcap;
using namespace entcap::test;

TEST_CASE("a bare size counts megabytes, and one that looks like bytes gets a warning") {
  std::string warning;
  const auto size = [&](const char* typed) {
    warning.clear();
    return parse_size(typed, "limit", [&](const std::string& text) { warning = text; });
  };
  CHECK(size("500") == 500 << 20);
  CHECK(warning.empty());
  CHECK(size("1048576B") == 1 << 20);
  CHECK(warning.empty());
  CHECK(size("1000000") == std::size_t{1'000'000} << 20);
  CHECK(size("1048576") == std::size_t{1} << 40);
  CHECK_THAT(warning, has("1 TB"));
  CHECK(size("2000000000") == 2'000'000'000);
  CHECK_THAT(warning, has("write 2000000000B"));
}

TEST_CASE("links too wide for tables are sampled, and bounded from their means") {
  Network network = generated("chain:40", 0.5, 0.99, 100'000);
  for (std::size_t i = 0; i < network.links().size(); ++i) network.set_p(i, 0.5 + 1e-4 * i);
  for (int copy = 0; copy < 160; ++copy) {
    network.add_link({network.source(), network.target(), 0.3 + 1e-3 * copy, 100'000});
  }
  const double value = capacity(network, {Method::exact}).capacity.value_or(0);
  const std::size_t little = 1 << 20;
  CHECK(capacity(network, {.method = Method::exact, .memory_limit = little}).stop ==
        Stop::too_large);
  CHECK(capacity(network, {.method = Method::most_likely, .memory_limit = little}).stop ==
        Stop::memory_limit);
  const CapacityResult result = capacity(
      network,
      {.method = Method::sample, .samples = 300, .confidence = 0.999, .memory_limit = little});
  CHECK((0.97 * value < result.lower && result.lower < value));
  CHECK((value < result.upper && result.upper < 1.001 * value));
  CHECK_THAT(result.capacity.value_or(0), near(value, 1e-4));
}

TEST_CASE("a link without a table is drawn with its true probabilities") {
  Network network = sketch("s-t");
  for (int i = 0; i < 200; ++i) network.add_link({0, 1, 0.4 + 1e-4 * i, 100'000});
  for (const auto& [p, channels] : {std::pair{1e-3, 700}, {0.3, 20}, {0.3, 60}, {0.99, 900}}) {
    const std::size_t link = network.add_link({0, 1, p, channels});
    const PairCounts counts(network);
    const SnapshotSampler sampler(counts);
    constexpr int draws = 100'000;
    std::vector<double> seen(channels + 1);
    Random random(1, link);
    for (int i = 0; i < draws; ++i) ++seen.at(sampler.pairs(link, random.uniform()));
    const CountDistribution truth = counts[link].distribution();
    for (int pairs = 0; pairs <= channels; ++pairs) {
      const double expected = draws * truth.chance(pairs);
      CAPTURE(p, channels, pairs);
      REQUIRE(std::abs(seen[pairs] - expected) < 5 * std::sqrt(expected) + 3);
    }
  }
}

TEST_CASE("auto gives an estimate even when the exact attempt overruns a short limit") {
  // The whole limit passes at the exact attempt's first report.
  std::atomic<double> now = 0;
  const CapacityResult result =
      capacity(grid(7, 7, 0.6, 0.9), {.time_limit = 2,
                                      .threads = 1,
                                      .progress = [&](const Progress&) { now = 2; },
                                      .clock = [&] { return now.load(); }});
  CHECK(result.interval);
}

TEST_CASE("routing by a policy with no time limit does not wait for the optimum") {
  std::mt19937_64 random(1);
  Network network = grid(30, 30, 1, 0.9, 20);
  network.set_terminals(4 * 30 + 4, 25 * 30 + 25);
  for (std::size_t node = 0; node < network.nodes().size(); ++node) {
    network.set_q(node, std::uniform_real_distribution(0.8, 1.0)(random));
  }
  const Snapshot snapshot = random_snapshot(random, network, 0.1);
  const Routing greedy = route(network, snapshot, {.policy = Policy::greedy});
  CHECK_NOTHROW(check_routing(network, snapshot, greedy));
  CHECK(greedy.capacity > 0);
  // Its bound is that of a short search, which leaves this snapshot open.
  const Question question{network};
  const Deadline never;
  const Routing brief =
      make_solver(question, SnapshotSolver::paths, never)->routing(snapshot, Router::short_search);
  REQUIRE_FALSE(brief.optimal);
  CHECK(greedy.upper == brief.upper);
  CHECK(greedy.upper >= brief.capacity);
}
