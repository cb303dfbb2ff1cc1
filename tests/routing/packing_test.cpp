// The path-packing solver, for any path value and any number of demands.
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
