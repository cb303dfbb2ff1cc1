#include <algorithm>
#include <cmath>
#include <numeric>

#include "capacity/bounds/busy_paths.hpp"
#include "capacity/bounds/mean_packing.hpp"
#include "capacity/bounds/quick.hpp"
#include "capacity/bounds/series_parallel.hpp"
#include "capacity/bounds/slabs.hpp"
#include "capacity/bounds/subnetworks.hpp"
#include "capacity/factoring/engine.hpp"
#include "entcap/methods.hpp"
#include "entcap/network_file.hpp"
#include "tests/capacity/reference.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/clocks.hpp"
#include "tests/support/files.hpp"
#include "tests/support/random_networks.hpp"

using namespace entcap;
using namespace entcap::factoring;
using namespace entcap::test;

namespace {

const Deadline no_deadline;

bool holds(const Range& bounds, double value) {
  return bounds.lower <= value * (1 + 1e-12) && value * (1 - 1e-12) <= bounds.upper;
}

double exact_value(const Network& network) {
  return capacity(network, {.method = Method::exact}).capacity.value_or(-1);
}

/// Long enough for slabs: each link joins two nodes that are near in number.
Network random_band(std::mt19937_64& random, int round) {
  const Network values = random_network(random, {14, 22, 1 + round % 2, round % 3 == 0});
  Network band;
  for (const Node& node : values.nodes()) band.add_node(node);
  for (std::size_t i = 0; i < values.links().size(); ++i) {
    const std::size_t from = i < 13 ? i : random() % 11;
    const std::size_t to = i < 13 ? i + 1 : from + 2 + random() % 2;
    band.add_link({from, to, values.links()[i].p, values.links()[i].channels});
  }
  band.set_terminals(random() % 3, 13 - random() % 3);
  return band;
}

}  // namespace

TEST_CASE("the quick bounds hold, and most say something") {
  std::mt19937_64 random(1);
  int tight_above = 0;
  int tight_below = 0;
  for (int round = 0; round < 1500; ++round) {
    CAPTURE(round);
    Network network = random_network(random, {3 + round % 6, 7 + round % 4, 1 + round % 4});
    for (std::size_t i = 0; round % 3 == 0 && i < network.links().size(); ++i) {
      network.set_p(i, network.links()[i].p / 1000);
    }
    const Problem problem({network});
    if (problem.root.edges.empty()) continue;
    const Range bounds = quick_bounds(problem, no_deadline);
    const double value = exact_value(network);
    REQUIRE(holds(bounds, value));
    tight_above += bounds.upper < 1.5 * value ? 1 : 0;
    tight_below += bounds.lower > 0.5 * value ? 1 : 0;
  }
  CHECK(tight_above > 1400);
  CHECK(tight_below > 1400);
}

TEST_CASE("the engine's bounds hold wherever it is stopped, and close when it is not") {
  std::mt19937_64 random(2);
  int open = 0;
  for (int round = 0; round < 150; ++round) {
    CAPTURE(round);
    const Network network = random_network(random, {9, 19, 1 + round % 2});
    const double value = exact_value(network);
    const Problem problem({network});
    Memo memo(1 << 20);
    Engine engine(problem.graph.scale, memo, no_deadline);
    for (const double tolerance : {1.0, 0.1, 1e-2, 1e-3, 1e-5, 0.0}) {
      for (const std::uint64_t budget : {0, 1, 3, 10, 40, 200}) {
        engine.set_budget(budget);
        const Range bounds = engine.evaluate(problem.root, tolerance * value);
        open += !bounds.exact() && bounds.gap() < 0.3 ? 1 : 0;
        REQUIRE(holds(bounds, value));
      }
    }
    engine.set_budget(UINT64_MAX);
    REQUIRE_THAT(engine.evaluate(problem.root).lower, near(value, 1e-12));
  }
  CHECK(open > 3000);
}

TEST_CASE("slabs bound from above, and subnetworks from below") {
  std::mt19937_64 random(3);
  int sliced = 0;
  int close_parts = 0;
  for (int round = 0; round < 150; ++round) {
    CAPTURE(round);
    const Network network = random_band(random, round);
    const double value = exact_value(network);
    const Problem problem({network});
    if (problem.root.edges.empty()) continue;
    Arena arena;
    Memo memo(1 << 22);
    Engine engine(problem.graph.scale, memo, no_deadline);
    for (const int count : {2, 3, 5}) {
      const Slabs slabs(arena, problem.root, problem.graph.scale, count);
      if (!slabs.usable()) continue;

      for (const double tolerance : {0.05, 0.0}) {
        const auto solve = [&](const Piece& slab) { return engine.evaluate(slab, tolerance); };
        const double upper = slabs.bound(solve).upper;
        REQUIRE(upper >= value);
        sliced += upper < 2 * value ? 1 : 0;
      }
    }
    if (round % 5 != 0) continue;
    for (Piece part : busiest_subnetworks(arena, problem.root, problem.graph.scale, no_deadline)) {
      const double all_paths = engine.evaluate(part).lower;
      part.single_path = true;
      REQUIRE(all_paths <= value * (1 + 1e-12));
      close_parts += all_paths > 0.8 * value ? 1 : 0;
      REQUIRE(engine.evaluate(part).lower <= all_paths * (1 + 1e-12));
    }
  }
  CHECK(sliced > 600);
  CHECK(close_parts > 110);
}

TEST_CASE("every method's bounds hold at every time limit") {
  const Network network = grid(5, 5, 0.6, 0.9);
  for (int method = 0; method <= static_cast<int>(Method::sample); ++method) {
    for (const double seconds : {0.0, 0.003, 0.05}) {
      CAPTURE(method, seconds);
      const CapacityResult result = capacity(network, {.method = static_cast<Method>(method),
                                                       .time_limit = seconds,
                                                       .threads = 1,
                                                       .clock = ticking_clock(1e-4)});
      CHECK(result.lower <= 0.18904134203804);
      CHECK(result.upper >= 0.18904134203804);
      CHECK(result.upper < 1);
      if (info_of(result.method).must_be_exact) CHECK(result.lower > 0.1);
    }
  }
}

TEST_CASE("most-likely gives the paper's bounds") {
  std::mt19937_64 random(4);
  for (int round = 0; round < 20; ++round) {
    const Network network = random_network(random, {5, 7, 3, false});
    std::vector<std::pair<double, double>> snapshots;
    for_each_snapshot(network, [&](const Snapshot& snapshot, double chance) {
      snapshots.emplace_back(chance, brute_force_snapshot(network, snapshot));
    });
    std::sort(snapshots.rbegin(), snapshots.rend());
    const std::size_t count = 1 + random() % snapshots.size();
    double lower = 0;
    double rest = 0;
    for (std::size_t i = 0; i < snapshots.size(); ++i) {
      (i < count ? lower : rest) += snapshots[i].first * (i < count ? snapshots[i].second : 1);
    }
    const double full = brute_force_snapshot(network, network.full_snapshot());
    const CapacityResult result =
        capacity(network, {.method = Method::most_likely, .snapshots = count});
    REQUIRE(result.snapshots_solved == count);
    REQUIRE_THAT(result.lower, near(lower));
    REQUIRE_THAT(result.upper, near(lower + rest * full));
    REQUIRE(capacity(network, {.method = Method::most_likely, .snapshots = 1 << 20}).exact);
  }
}

TEST_CASE("bounds reach a gap with far fewer snapshots than most-likely") {
  const CapacityResult likely =
      capacity(paper_network("nsfnet"), {.method = Method::most_likely, .time_limit = 600});
  const CapacityResult bounds = capacity(paper_network("nsfnet"), {Method::bounds});
  CHECK(likely.stop == Stop::gap);
  CHECK(likely.snapshots_solved == 1'962'359);
  CHECK(bounds.upper - bounds.lower <= 0.01 * bounds.upper);
  CHECK(100 * bounds.snapshots_solved < likely.snapshots_solved);
}

TEST_CASE("most-likely stops at its memory limit") {
  const CapacityResult result =
      capacity(grid(5, 5, 0.6, 0.9), {.method = Method::most_likely, .memory_limit = 1 << 20});
  CHECK(result.stop == Stop::memory_limit);
  CHECK(result.lower > 0);
}

TEST_CASE("a thousand channels give tight bounds around the estimate") {
  const Network network = grid(3, 3, 0.5, 0.9, 1000);
  const CapacityResult bounds = capacity(network, {.method = Method::bounds, .gap = 0.05});
  const CapacityResult sampled = capacity(network, {.method = Method::sample, .samples = 2000});
  CHECK(bounds.stop == Stop::gap);
  CHECK(bounds.lower < sampled.interval.value_or(Interval{}).low);
  CHECK(sampled.interval.value_or(Interval{}).high < bounds.upper);
}

TEST_CASE("no bound excludes a reference value") {
  SKIP_UNLESS(has_data(), "needs the reference data");
  int tight = 0;
  for (const Expected& row : expected_in("networks")) {
    CAPTURE(row.file);
    const CapacityResult result = capacity(read_network(row.file), {.method = Method::bounds,
                                                                    .time_limit = 0.3,
                                                                    .gap = 0,
                                                                    .threads = 1,
                                                                    .clock = ticking_clock(5e-4)});
    CHECK(result.lower <= row.capacity + 4 * row.std_error);
    CHECK(result.upper >= row.capacity - 4 * row.std_error);
    tight += result.lower > 0.8 * result.upper ? 1 : 0;
  }
  CHECK(tight > 22);
}

TEST_CASE("bounds that cross by more than rounding are an internal error") {
  const Range rounded = intersect({1 + 1e-13, 2}, {0, 1});
  CHECK((rounded.lower == 1 && rounded.upper == 1 + 1e-13));
  CHECK_THROWS_WITH(intersect({1.00001, 2}, {0, 1}), has("internal error"));
  CHECK_THROWS_WITH(checked_range(2e-200, 1e-200), has("internal error"));
  CHECK_THROWS_WITH(checked_range(std::nan(""), 1), has("internal error"));
}

TEST_CASE("a series-parallel network's mean is the exact engine's, and a bridge is refused") {
  std::mt19937_64 random(41);
  int reduced = 0;
  int close_below = 0;
  int close_above = 0;
  for (int round = 0; round < 300; ++round) {
    const Network network = random_network(random, {7, 10, 5});
    const Problem problem({network});
    if (problem.worthless()) continue;
    const double value = exact_value(network);
    CAPTURE(round);
    const double lower = series_parallel_bound(problem.root, problem.graph.scale, 5, Deadline());
    const Range relaxed = relaxation_bounds(problem, Deadline());
    REQUIRE(lower <= value * (1 + 1e-12));
    REQUIRE(holds(relaxed, value));
    close_below += lower > 0.9 * value ? 1 : 0;
    close_above += relaxed.upper < 1.3 * value ? 1 : 0;
    const auto whole = SeriesParallel::of(problem.root.edges);
    if (!whole) continue;
    ++reduced;
    REQUIRE(std::abs(whole->mean_capacity(problem.graph.scale, Deadline()) - value) < 1e-9);
  }
  CHECK(reduced > 100);
  CHECK(close_below > 260);
  CHECK(close_above > 240);
  CHECK_FALSE(SeriesParallel::of(Problem({sketch("s-a s-b a-b a-t b-t")}).root.edges));
}
