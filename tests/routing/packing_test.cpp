// The path-packing solver, for any path value and any number of demands.
#include <fmt/format.h>

#include <cmath>

#include "entcap/capacity.hpp"
#include "entcap/network_file.hpp"
#include "entcap/snapshot_model.hpp"
#include "entcap/solve.hpp"
#include "solvers/packing/packer.hpp"
#include "solvers/router.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

double optimum_by_cbc(const Question& question, const Snapshot& snapshot) {
  const SnapshotModel program(question, snapshot, Form::paths);
  const Solution solution = solve(program.model());
  REQUIRE(solution.status == SolveStatus::optimal);
  return program.routing_of(solution.values).capacity;
}

/// Each stage loses either gain or fidelity, so no path through them dominates another. Past a link
/// that holds one pair, the way that is clean enough has a gain of 0.5, which is the capacity.
Question with_many_trade_offs(int stages) {
  std::string nodes = "nodes: [{id: x, q: 0.5}";
  std::string links = "links: [";
  for (int i = 0; i < stages; ++i) {
    const double loss = std::ldexp(1e-9, i);
    nodes += fmt::format(", {{id: a{}, q: {}}}", i, 1 - loss);
    links += fmt::format(
        "{{from: n{0}, to: a{0}}}, {{from: a{0}, to: n{1}}}, {{from: n{0}, to: n{1}, fidelity: "
        "{2}}}, ",
        i, i + 1, 1 - loss);
  }
  links += fmt::format("{{from: n{}, to: m}}, ", stages) +
           "{from: m, to: x}, {from: x, to: t}, {from: m, to: t, fidelity: 0.5}]";
  return {parse_network("source: n0\ntarget: t\ndefaults: {p: 1, q: 1}\n" + nodes + "]\n" + links),
          {.min_fidelity = 0.9}};
}

}  // namespace

TEST_CASE("any path value and any number of demands agree with the brute force") {
  std::mt19937_64 random(21);
  int positive = 0;
  for (int round = 0; round < 600; ++round) {
    const Question question =
        random_question(random, {5 + round % 3, 8 + round % 4, 2}, 1 + round % 4);
    const Snapshot snapshot = random_snapshot(random, question.network, 0.85);
    const double expected = brute_force_snapshot_of(question, snapshot);
    const Routing routing = routing_of(question, snapshot);
    CAPTURE(round);
    REQUIRE(routing.optimal);
    REQUIRE_THAT(routing.capacity, near(expected));
    REQUIRE_NOTHROW(check_routing_of(question, snapshot, routing));
    if (round % 5 == 0) REQUIRE_THAT(optimum_by_cbc(question, snapshot), near(expected, 1e-7));
    positive += expected > 0 ? 1 : 0;
  }
  CHECK(positive > 400);
}

TEST_CASE("warm starts, gaps and every budget give ranges that hold CBC's optimum") {
  std::mt19937_64 random(22);
  const Deadline never;
  int gaps = 0;
  for (int round = 0; round < 200; ++round) {
    Question question = random_question(random, {9, 15, round % 2 == 0 ? 2 : 30, false}, 5);
    if (round % 3 != 0) question.value = {};
    packing::Packer packer;
    packer.assign(PathGraph(question));
    for (int draw = 0; draw < 6; ++draw) {
      const Snapshot snapshot = random_snapshot(random, question.network, 0.9);
      const double expected = optimum_by_cbc(question, snapshot);
      const auto holds = [&] {
        return packer.range().lower <= expected * (1 + 1e-7) &&
               packer.range().upper >= expected * (1 - 1e-11);
      };
      CAPTURE(round, draw);
      for (const std::uint64_t steps : {0, 30, 300, 10'000'000}) {
        Budget budget(steps, never);
        packer.start(snapshot, budget);
        REQUIRE(holds());
      }
      const Range relaxed = packer.range();
      gaps += relaxed.exact() ? 0 : 1;
      for (const std::uint64_t steps : {100, 3000}) {
        Budget budget(steps, never);
        packer.close_gap({}, budget);
        REQUIRE(holds());
      }
      Budget budget(100'000'000, never);
      const double threshold = (relaxed.lower + relaxed.upper) / 2;
      packer.close_gap({.threshold = threshold}, budget);
      REQUIRE(holds());
      REQUIRE(
          (packer.range().lower > threshold || packer.range().upper <= threshold * (1 + 1e-11)));
      packer.close_gap({}, budget);
      REQUIRE_THAT(packer.range().lower, near(expected, 1e-7));
      REQUIRE(packer.range().gap() < 1e-10);
    }
  }
  CHECK(gaps > 20);
}

TEST_CASE("greedy takes the most valuable path of any demand") {
  std::mt19937_64 random(23);
  for (int round = 0; round < 200; ++round) {
    const Question question = random_question(random, {6, 9, 2}, 1 + round % 3);
    Snapshot left = random_snapshot(random, question.network);
    const Routing greedy = routing_of(question, left, {.policy = Policy::greedy});
    CAPTURE(round);
    REQUIRE_NOTHROW(check_routing_of(question, left, greedy));
    for (const Path& path : greedy.paths) {
      for (const Path& rival : routing_of(question, left).paths)
        REQUIRE(rival.value() <= path.value() * (1 + 1e-12));
      for (const std::size_t link : path.links) left[link] -= path.count;
    }
    REQUIRE(brute_force_snapshot_of(question, left) == 0);
  }
}

TEST_CASE("full snapshots with a hundred channels are proven") {
  SKIP_UNLESS(has_data(), "needs the reference data");
  for (const auto& [name, expected] :
       {std::pair{"germany50", 67.421387}, {"grid-10x10-mixed", 42.652808}}) {
    const Network network =
        read_network(data_file(std::string("networks/") + name + ".yaml"), {.channels = 100});
    const Routing routing = route(network, network.full_snapshot());
    CHECK(routing.optimal);
    CHECK_THAT(routing.capacity, near(expected, 2e-8));
  }
}

TEST_CASE("the paths form does not grow with the channels, and refuses too many paths") {
  const auto size = [](const std::string& grid, int channels) {
    const Network network = parse_network(grid, {.p = 0.5, .q = 0.9, .channels = channels});
    return SnapshotModel(network, network.full_snapshot(), Form::paths).model().variables().size();
  };
  // The simple paths across a grid of 4 × 4 nodes (OEIS A007764).
  CHECK(size("grid: {rows: 4, cols: 4}", 1) == 184);
  CHECK(size("grid: {rows: 4, cols: 4}", max_channels) == 184);
  CHECK_THROWS_WITH(size("grid: {rows: 6, cols: 6}", 1), has("100000 at most") && has("milp"));
}

TEST_CASE(
    "a snapshot is proven even if all its paths are far fainter than the best that seemed "
    "possible") {
  // The first demand has a way that is short and one that is clean, but none that is both.
  const Question question{parse_network(R"(
defaults: {q: 1, p: 1}
demands: [{source: a, target: b, min_fidelity: 0.9, max_hops: 1}, {source: a, target: c, weight: 1e-15}]
links: [{from: a, to: b, fidelity: 0.5}, {from: a, to: c}, {from: c, to: b}])")};
  const Routing best = routing_of(question, {1, 1, 1}, {.time_limit = 20});
  CHECK(best.optimal);
  CHECK_THAT(best.capacity, near(2e-15));
}

TEST_CASE("a search for paths that runs out of room proves nothing") {
  const Question question = with_many_trade_offs(6);
  const Snapshot full = question.network.full_snapshot();
  const Deadline never;
  for (const std::size_t room : {10, 100, 100'000}) {
    CAPTURE(room);
    packing::Packer packer(room);
    packer.assign(PathGraph(question));
    Budget budget(UINT64_MAX, never);
    packer.start(full, budget);
    CHECK(packer.range().upper >= 0.5);
    CHECK(packer.range().exact() == (room > 100));
    CHECK(packer.route_greedily(full, budget) == (room > 100));
    CHECK(packer.range().upper >= 0.5);
  }
}

TEST_CASE("a run with no time does not search for the best path to the end") {
  const CapacityResult result =
      capacity_of(with_many_trade_offs(22), {.method = Method::sample, .time_limit = 0});
  CHECK(result.lower <= 0.5);
  CHECK(result.upper >= 0.5);
}

TEST_CASE("a budget without a limit still ends") {
  const Deadline never;
  Budget budget(UINT64_MAX, never);
  for (int half = 0; half < 2; ++half) budget.spend(UINT64_MAX / 2 + 1);
  CHECK(budget.exhausted());
}
