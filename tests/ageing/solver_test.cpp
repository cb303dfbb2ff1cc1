// One block with a coherence time, against the solvers that give each age a link.
#include <cmath>

#include "entcap/bulk.hpp"
#include "entcap/network_file.hpp"
#include "network/aged_pairs.hpp"
#include "solvers/ageing/aged_solver.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

Question aged_question(std::mt19937_64& random, const Shape& shape, int demands, int slots) {
  Question question = random_question(random, shape, demands);
  if (question.value.measure == Measure::pairs) question.value.min_fidelity = 0.8;
  question.block = {.slots = slots, .coherence = slots * std::pow(3.0, 1 + random() % 4)};
  return question;
}

}  // namespace

TEST_CASE("some raised line lies above every path's value") {
  std::mt19937_64 random(230);
  std::uniform_real_distribution<double> uniform;
  int checked = 0;
  for (int round = 0; round < 200; ++round) {
    Question question = aged_question(random, {7, 11, 1}, 1 + round % 3, 5);
    for (std::size_t link = 0; round % 4 == 0 && link < 11; ++link)
      question.network.set_fidelity(link, 1);
    const ageing::AgedGraph graph(question);
    ageing::Tangents tangents(graph);
    tangents.choose(round % 2 == 0 ? 1 + round % 7 : 40,
                    round % 5 == 0 ? tangents.usual_penalty() : 0);
    for (std::size_t k = 0; k < graph.demands(); ++k) {
      const ageing::AgedGraph::Reach& reach = graph.reach[k];
      for (int trial = 0; reach.most_gain > 0 && reach.least_gain <= reach.most_gain && trial < 300;
           ++trial, ++checked) {
        const double gain = std::lerp(reach.least_gain, reach.most_gain,
                                      trial % 3 == 0 ? trial % 2 : uniform(random));
        const double noise = std::lerp(reach.least_noise, std::min(3.0, reach.most_noise),
                                       std::pow(uniform(random), 1 + trial % 4));
        double best = 0;
        for (int line = 0; line < std::ssize(tangents.slopes()); ++line)
          best = std::max(best, tangents.intercept(line, k, graph.weight(k) * gain) -
                                    tangents.slopes()[line] * noise);
        if (graph.valuation.value(k, {gain, std::exp(-noise), 1}) > best * (1 + 1e-12))
          FAIL("round " << round);
      }
    }
  }
  CHECK(checked > 50'000);
}

TEST_CASE("a routing of aged pairs is the brute force's, and its first range holds that") {
  std::mt19937_64 random(231);
  const Deadline never;
  int positive = 0;
  for (int round = 0; round < 300; ++round) {
    const Question question = aged_question(random, {5, 6, 1}, 1 + round % 3, 2 + round % 2);
    const Question one_slot = in_one_slot(question);
    const Snapshot snapshot = random_snapshot(random, one_slot.network, 0.6);
    const double expected = brute_force_snapshot_of(one_slot, snapshot);
    positive += expected > 0 ? 1 : 0;
    CAPTURE(round);
    Effort none;
    const Range first =
        make_block_router(question, one_slot, SnapshotSolver::paths, Policy::optimal, never)
            ->value(snapshot, none);
    REQUIRE(first.lower <= expected * (1 + 1e-10));
    REQUIRE(first.upper >= expected * (1 - 1e-10));
    const Routing best = routing_of(question, snapshot);
    check_routing_of(question, snapshot, best);
    REQUIRE(best.optimal);
    REQUIRE_THAT(best.capacity, near(expected));
  }
  CHECK(positive > 150);
}

TEST_CASE("with hundreds of pairs, the lines' bound is close above the packing solver's routing") {
  std::mt19937_64 random(232);
  const Deadline never;
  double found = 0;
  double bound = 0;
  for (int round = 0; round < 40; ++round) {
    const Question question = aged_question(random, {9, 16, 1 + round % 3}, 1 + round % 2, 12);
    const Question one_slot = in_one_slot(question);
    const Snapshot snapshot = random_snapshot(random, one_slot.network, 0.5);
    CAPTURE(round);
    const Routing ours =
        make_block_router(question, one_slot, SnapshotSolver::paths, Policy::optimal, never)
            ->routing(snapshot, 1);
    const Routing packed =
        make_solver(one_slot, SnapshotSolver::paths, never)->routing(snapshot, 0);
    check_routing_of(question, snapshot, ours);
    REQUIRE(ours.upper >= packed.capacity * (1 - 1e-12));
    REQUIRE(ours.capacity <= packed.upper * (1 + 1e-12));
    const ageing::AgedGraph graph(question);
    if (ours.upper == 0 || graph.limited || !graph.convex) continue;
    found += ours.capacity / ours.upper;
    ++bound;
  }
  REQUIRE(bound > 10);
  CHECK(found / bound > 0.99);
}

TEST_CASE("the policies treat aged pairs as they do a link for each age") {
  std::mt19937_64 random(233);
  const Deadline never;
  int positive = 0;
  for (int round = 0; round < 200; ++round) {
    const Policy policy = round % 2 == 0 ? Policy::local : Policy::greedy;
    Question question =
        aged_question(random, {7, 11, 3, false}, policy == Policy::local ? 1 : 1 + round % 3, 6);
    // Under a count of pairs, greedy's choice among equal paths is free.
    question.value.measure = round % 4 < 2 ? Measure::negativity : Measure::bb84;
    question.value.function = nullptr;
    const Question one_slot = in_one_slot(question);
    const Snapshot snapshot = random_snapshot(random, one_slot.network, 0.4);
    const double expected =
        make_router(one_slot, SnapshotSolver::paths, policy, never)->settled_value(snapshot).lower;
    positive += expected > 0 ? 1 : 0;
    CAPTURE(round);
    const auto router = make_block_router(question, one_slot, SnapshotSolver::paths, policy, never);
    REQUIRE_THAT(router->settled_value(snapshot).lower, near(expected));
    REQUIRE_THAT(router->routing(snapshot, 0).capacity, near(expected));
  }
  CHECK(positive > 100);
}

TEST_CASE("drawn ages have the chances of the model") {
  for (const auto& [p, channels, lifetime] :
       {std::tuple(0.02, 1, HUGE_VAL), {0.3, 4, HUGE_VAL}, {0.01, 3, 5.0}, {1.0, 2, 3.0}}) {
    Question question{parse_network("chain: {links: 1}", {.p = p, .channels = channels}),
                      {.measure = Measure::bb84},
                      {12, lifetime, 100}};
    const PairAges ages(question);
    const double up = ages.chances_up()[0].chance_up();
    constexpr int draws = 40'000;
    std::vector<double> means(12);
    double square = 0;
    for (int draw = 0; draw < draws; ++draw) {
      std::vector<PairGroup> groups;
      ages.draw(0, QuickRandom(Random(1, draw).bits()), HUGE_VAL, groups);
      double pairs = 0;
      for (const PairGroup& group : groups) {
        means[group.age] += up * group.count / draws;
        pairs += group.count;
      }
      square += up * pairs * pairs / draws;
    }
    double mean = 0;
    double variance = 0;
    for (int age = 0; age < 12; ++age) {
      const double chance = p * std::exp(-age / lifetime);
      CHECK(std::abs(means[age] - channels * chance) <
            5 * std::sqrt(up * channels * chance / draws));
      mean += channels * chance;
      variance += channels * chance * (1 - chance);
    }
    CHECK_THAT(square, near(variance + mean * mean, 0.02));
  }
}
