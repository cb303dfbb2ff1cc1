// A policy beside the optimum, on the same snapshots.
#include "entcap/evaluate.hpp"

#include <numeric>

#include "entcap/beside_optimum.hpp"
#include "entcap/bulk.hpp"
#include "entcap/network_source.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/json_fields.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

using Paths = std::vector<Path>;

Question shipped(const std::string& file, const ReadOptions& options = {}) {
  return {load_network(source_file(file), options)};
}

/// The best routing's first path, by its nodes and from the far end.
Paths first_path(const Network& network, const Snapshot& snapshot) {
  const Routing best = route(network, snapshot);
  if (best.paths.empty()) return {};
  return {{.nodes = {best.paths[0].nodes.rbegin(), best.paths[0].nodes.rend()}}};
}

double share_in(const PolicyEvaluation& evaluation) {
  return evaluation.policy.paired_share.value_or(Figure{-1}).value;
}

bool contains(const std::optional<Interval>& interval, double value) {
  return interval && interval->low <= value && value <= interval->high;
}

}  // namespace

TEST_CASE("a policy that routes optimally gets the brute force's value, for any question") {
  std::mt19937_64 random(71);
  int positive = 0;
  for (int round = 0; round < 60; ++round) {
    Question question = random_question(random, {4, 5, 1 + round % 2}, 1 + round % 3);
    if (round % 4 == 0) question.block = {.slots = 2, .lifetime = 2};
    if (round % 8 == 0) question.block.coherence = 9;
    const PolicyFunction best = [&](const Network&, const Snapshot& snapshot) {
      return routing_of(question, snapshot).paths;
    };
    const PolicyEvaluation found = evaluate(question, best);
    const double expected = brute_force_total(question);
    CAPTURE(round);
    REQUIRE(found.policy.exact);
    CHECK_THAT(found.policy.capacity.value_or(-1), near(expected));
    CHECK_THAT(found.optimum.capacity.value_or(-1), near(expected));
    CHECK(found.worst.empty());
    positive += expected > 0 ? 1 : 0;
  }
  CHECK(positive > 35);
}

TEST_CASE("the worst snapshot is the one on which greedy's path blocks two better ones") {
  const Question trap = shipped("tests/networks/trap-greedy.yaml", {.p = 0.5});
  const PolicyEvaluation found = evaluate_built_in(trap, {{.policy = Policy::greedy}});
  REQUIRE(found.worst.size() == 1);
  CHECK(found.worst[0].snapshot == trap.network.full_snapshot());
  CHECK_THAT(found.worst[0].routing.capacity, near(0.81));
  CHECK_THAT(found.worst[0].best.capacity, near(1.44));
  CHECK_THAT(found.optimum.lower - found.policy.lower, near(0.63 / 128, 1e-6));
}

TEST_CASE("paired intervals cover the share, on ordinary, rare and multiplexed connections") {
  const auto coverage = [](const Question& question, Policy policy, std::optional<double> risk) {
    const PolicyEvaluation exact = evaluate_built_in(question, {{Method::exact, {}, policy}});
    int covered = 0;
    for (std::uint64_t seed = 1; seed <= 60; ++seed) {
      const PolicyEvaluation found = evaluate_built_in(question, {{.method = Method::sample,
                                                                   .policy = policy,
                                                                   .samples = 1500,
                                                                   .seed = seed,
                                                                   .risk = risk}});
      const Figure share = found.policy.paired_share.value_or(Figure{2});
      REQUIRE(share.value <= 1);
      REQUIRE(found.policy.capacity <= found.optimum.capacity);
      covered += contains(share.interval, share_in(exact)) ? 1 : 0;
      covered += contains(found.policy.interval, exact.policy.lower) ? 1 : 0;
      covered += contains(found.optimum.interval, exact.optimum.lower) ? 1 : 0;
    }
    return covered / 180.0;
  };
  CHECK(coverage(shipped("configs/networks/nsfnet.yaml"), Policy::local, {}) > 0.9);
  CHECK(coverage(shipped("configs/networks/surfnet.yaml"), Policy::local, {}) > 0.9);
  const Question trap = shipped("tests/networks/trap-greedy.yaml", {.p = 0.6, .channels = 3});
  CHECK(coverage(trap, Policy::greedy, {}) > 0.9);
  CHECK(coverage(trap, Policy::greedy, 0.05) == 1);
}

TEST_CASE("a user's policy is measured on a rare connection, with the same digits on any threads") {
  const Question surfnet = shipped("configs/networks/surfnet.yaml");
  const PolicyEvaluation one = evaluate(surfnet, first_path, {{.samples = 3000, .threads = 1}});
  const PolicyEvaluation two = evaluate(surfnet, first_path, {{.samples = 3000, .threads = 2}});
  CHECK_THAT(one.optimum.capacity.value_or(0), near(1.42184219048e-07, 0.1));
  CHECK(share_in(one) > 0.95);
  CHECK(one.policy.capacity == two.policy.capacity);
  CHECK(one.worst == two.worst);
}

TEST_CASE("the second level keeps the share unbiased on a lattice") {
  const Question lattice{
      load_network("grid:16x16", {.source = "r4c4", .target = "r11c11", .p = 0.65, .q = 0.95})};
  const PolicyEvaluation found = evaluate_built_in(
      lattice, {{.policy = Policy::greedy, .samples = 6000, .confidence = 0.999}});
  const std::vector<int> rows = draw_snapshots(lattice, 1500, 9);
  const auto sum_under = [&](Policy policy) {
    const std::vector<double> values = snapshot_capacities(lattice, rows, {.policy = policy});
    return std::reduce(values.begin(), values.end());
  };
  CHECK_THAT(share_in(found), near(sum_under(Policy::greedy) / sum_under(Policy::optimal), 0.012));
  REQUIRE(found.worst.size() == 5);
  for (const LostSnapshot& lost : found.worst) CHECK(lost.loss() > 0);
}

TEST_CASE("a wrong routing is an error that shows the snapshot and the link") {
  const Question chain{load_network("chain:3", {.p = 1, .q = 0.9})};
  const auto giving = [&](const Paths& paths) {
    return evaluate(chain, [=](const Network&, const Snapshot&) { return paths; });
  };
  CHECK_THROWS_WITH(giving({{.nodes = {0, 1, 2}, .count = 2}}),
                    has("use 2 pairs of link 0, between 's' and '1', which holds 1; the snapshot "
                        "is [1, 1]"));
  CHECK_THROWS_WITH(giving({{.nodes = {0, 2}}}), has("which no link joins"));
  CHECK_THROWS_WITH(giving({{.nodes = {0, 1}}}), has("not a pair of end users"));
  CHECK_THROWS_WITH(giving({{.nodes = {0, 7, 2}}}), has("node 7, which does not exist"));
  CHECK_THROWS_WITH(giving({{.nodes = {0, 1, 2}, .count = 0}}), has("0 times"));
  CHECK_THROWS_WITH(giving({{}}), has("fewer than two nodes"));
  // What a path claims to be worth is not read.
  CHECK_THAT(giving({{.links = {0, 1}, .gain = 5}}).policy.lower, near(0.9));
}

TEST_CASE("a list of nodes spreads over parallel links, the best first") {
  Network network;
  network.add_node("s");
  network.add_node("t");
  network.set_terminals(0, 1);
  network.add_link({.from = 0, .to = 1, .channels = 2, .fidelity = 0.9});
  network.add_link({.from = 0, .to = 1, .channels = 2, .fidelity = 1});
  const Routing routing = routing_from_paths({network, {.measure = Measure::negativity}}, {2, 2},
                                             {{.nodes = {0, 1}, .count = 3}});
  CHECK_THAT(routing.capacity, near(2 * 0.5 + 0.4));
}

TEST_CASE("greedy never scores above the optimum, in the program or in an experiment") {
  const Question grid{load_network("grid:5x5", {.p = 0.6, .q = 0.9})};
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    const CapacityReport report = capacity_beside_optimum(
        grid, {.method = Method::sample, .policy = Policy::greedy, .samples = 3000, .seed = seed});
    const double share = report.share_of_optimum().value_or(0);
    CHECK((0.97 < share && share < 1));
    CHECK(report.result.capacity < report.optimum.value_or(CapacityResult()).capacity);
  }
  const Scratch scratch;
  const std::string file =
      scratch.write("e.yaml",
                    "network: grid:5x5\nset: {p: 0.6, q: 0.9, policy: greedy}\nmethod: sample\n"
                    "samples: 3000\nseed: 8\n");
  CHECK(json_number(run_entcap({"run", file, "-o", scratch.path("out"), "--json"}).out,
                    "share_of_optimum") ==
        json_number(
            run_entcap({"capacity", "grid:5x5", "--p", "0.6", "--q", "0.9", "--policy", "greedy",
                        "--method", "sample", "--samples", "3000", "--seed", "8", "--json"})
                .out,
            "share_of_optimum"));
}

TEST_CASE("a policy's estimate is its share times the optimum, sampled or exact") {
  const Question grid{load_network("grid:5x5", {.p = 0.6, .q = 0.9})};
  for (const Method method : {Method::sample, Method::automatic}) {
    const CapacityReport report = capacity_beside_optimum(
        grid, {.method = method, .policy = Policy::local, .time_limit = 600, .samples = 3000});
    const CapacityResult optimum = report.optimum.value_or(CapacityResult());
    CHECK(optimum.exact == (method == Method::automatic));
    CHECK(report.result.samples == 3000);
    CHECK(report.result.paired_optimum == optimum.capacity);
    CHECK_THAT(report.result.capacity.value_or(0),
               near(report.share_of_optimum().value_or(1) * optimum.capacity.value_or(1)));
  }
}

TEST_CASE("a policy far below the optimum draws more snapshots, and keeps its coverage") {
  const Question grid{load_network("grid:3x5", {.p = 0.6, .q = 0.9, .fidelity = 0.99}),
                      {.measure = Measure::bb84}};
  const double policy = capacity_of(grid, {Method::enumerate, {}, Policy::local}).lower;
  const double optimum = capacity_of(grid, {Method::exact}).lower;
  int covered = 0;
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    const CapacityReport report = capacity_beside_optimum(
        grid, {.method = Method::sample, .policy = Policy::local, .gap = 0.15, .seed = seed});
    const CapacityResult best = report.optimum.value_or(CapacityResult());
    const Figure share = report.result.paired_share.value_or(Figure());
    REQUIRE(report.result.samples > best.samples);
    REQUIRE_THAT(report.result.capacity.value_or(0), near(share.value * best.capacity.value_or(0)));
    covered += contains(report.result.interval, policy) ? 1 : 0;
    covered += contains(share.interval, policy / optimum) ? 1 : 0;
  }
  CHECK(covered >= 108);
}

TEST_CASE("a policy that the paired run never saw connect gets the ratio of the capacities") {
  CapacityResult policy{.capacity = 3e-5, .interval = Interval{2e-5, 4e-5, 0.95}};
  policy.paired_share = Figure{0, Interval{0, 0.5, 0.95}};
  refine_share(policy, {.capacity = 0.01, .interval = Interval{0.008, 0.0125, 0.95}});
  const Figure share = policy.paired_share.value_or(Figure());
  CHECK_THAT(share.value, near(0.003));
  CHECK_THAT(share.interval.value_or(Interval()).low, near(0.0016));
  CHECK_THAT(share.interval.value_or(Interval()).high, near(0.005));
}

TEST_CASE("snapshots in bulk have the brute force's values, and a bad row is named") {
  std::mt19937_64 random(72);
  for (int round = 0; round < 20; ++round) {
    const Question question = random_question(random, {5, 8, 2}, 1 + round % 2);
    std::vector<int> rows = draw_snapshots(question, 10, round);
    const std::vector<double> values = snapshot_capacities(question, rows);
    const auto links = std::ssize(question.network.links());
    for (int row = 0; row < 10; ++row) {
      const Snapshot snapshot(rows.begin() + row * links, rows.begin() + (row + 1) * links);
      REQUIRE_THAT(values.at(row), near(brute_force_snapshot_of(question, snapshot)));
    }
    rows[3 * links] = -1;
    CHECK_THROWS_WITH(snapshot_capacities(question, rows), has("row 3"));
  }
}
