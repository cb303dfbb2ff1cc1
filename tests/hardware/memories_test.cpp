// Memories and purification, alone and with blocks, lifetimes and coherence times.
#include <cmath>
#include <nlohmann/json.hpp>

#include "entcap/bulk.hpp"
#include "entcap/collect.hpp"
#include "entcap/evaluate.hpp"
#include "entcap/methods.hpp"
#include "entcap/network_source.hpp"
#include "entcap/snapshot_text.hpp"
#include "exchange/selection.hpp"
#include "network/link_model.hpp"
#include "network/pair_counts.hpp"
#include "tests/support/brute_force_hardware.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

/// The bits of `round` turn on a block, a lifetime and a coherence time.
Question hardware_question(std::mt19937_64& random, int round) {
  Question question = random_question(random, {3 + round % 2, 4, 1}, round % 5 == 0 ? 2 : 1);
  const bool block = round % 8 != 0;
  if (block) question.block.slots = 2 + static_cast<int>(random() % 2);
  if (block && (round & 2) != 0) question.block.lifetime = 2.5;
  if (block && (round & 4) != 0) question.block.coherence = 25;
  for (std::size_t link = 0; link < 4; ++link) {
    if (!block) question.network.set_channels(link, 2 + static_cast<int>(random() % 4));
    if (block && link == 0) question.network.set_channels(link, 2);
    if (random() % 4 != 0 || (block && link == 0))
      question.network.set_memories(link, 1 + random() % (link == 0 ? 4 : 2));
    if (round % 3 == 0 && random() % 3 != 0)
      question.network.set_purify(link, link == 0 ? 1 + static_cast<int>(random() % 2) : 1);
  }
  return question;
}

bool encloses(double lower, double upper, double value) {
  return lower <= value * (1 + 1e-11) && value * (1 - 1e-11) <= upper;
}

Question aged_chain(std::optional<int> memories, int rounds) {
  return {
      load_network("chain:3",
                   {.p = 0.5, .q = 0.9, .fidelity = 0.95, .memories = memories, .purify = rounds}),
      {.measure = Measure::negativity},
      {.slots = 4, .lifetime = 9, .coherence = 30}};
}

}  // namespace

TEST_CASE("a join of two pairs has the published chance and fidelity") {
  CHECK_THAT(purified_fidelity({.fidelity = 0.9, .purify = 1}), near(0.926396, 1e-6));
  CHECK_THAT(PairCount({.p = 1, .channels = 2, .fidelity = 0.9, .purify = 1}, {}).mean(),
             near(0.875556, 1e-6));
}

TEST_CASE("a link's count has the brute force's distribution, however rare") {
  for (int round = 0; round < 96; ++round) {
    const Link link{.p = std::array{0.4, 1e-9, 1.0, 0.9}[round % 4],
                    .channels = 1 + round % 3,
                    .fidelity = 0.8,
                    .memories = round % 7 == 0 ? std::nullopt : std::optional(round % 7),
                    .purify = round / 4 % 3};
    const Block block{.slots = 3, .lifetime = round < 48 ? 2 : HUGE_VAL};
    std::vector<double> expected(10);
    for (const auto& [pairs, chance] : brute_force_link(link, block))
      expected[pairs.size()] += chance;
    const CountDistribution found = PairCount(link, block).distribution();
    CAPTURE(round);
    for (int pairs = 0; pairs < 10; ++pairs)
      REQUIRE_THAT(found.chance(pairs), near(expected[pairs]));
  }
}

TEST_CASE("with memories and purification, every method agrees with the brute force") {
  std::mt19937_64 random(240);
  int positive = 0;
  for (int round = 0; round < 120; ++round) {
    const Question question = hardware_question(random, round);
    const double expected = brute_force_hardware(question);
    positive += expected > 0 ? 1 : 0;
    for (const MethodInfo& method : methods()) {
      CAPTURE(round, method.name);
      CapacityOptions options{.method = method.method, .threads = 1};
      if (method.method == Method::sample) {
        options.samples = 4000;
        options.confidence = 1 - 1e-6;
      }
      const CapacityResult result = capacity_of(question, options);
      REQUIRE(encloses(result.lower, result.upper, expected));
      if (result.interval) REQUIRE(encloses(result.interval->low, result.interval->high, expected));
      if (!method.must_be_exact && method.method != Method::automatic) continue;
      REQUIRE(result.exact);
      REQUIRE_THAT(result.capacity.value_or(-1), near(expected, 1e-10));
    }
  }
  CHECK(positive > 70);
}

TEST_CASE("a long block's estimate is that of its few outcomes") {
  for (const int rounds : {0, 1}) {
    Question question = aged_chain(2, rounds);
    question.block = {.slots = 24, .lifetime = 40, .coherence = 100};
    for (const std::size_t link : {0, 1}) question.network.set_p(link, link == 0 ? 0.1 : 0.01);
    const CapacityResult exact = capacity_of(question, {Method::exact});
    REQUIRE(exact.exact);
    for (const Policy policy : {Policy::optimal, Policy::greedy, Policy::local}) {
      const CapacityResult found = capacity_of(
          question,
          {.method = Method::sample, .policy = policy, .samples = 200'000, .confidence = 0.999});
      const Interval interval = found.interval.value_or(Interval());
      CHECK(encloses(interval.low, interval.high, exact.lower));
      CHECK(interval.high < 1.2 * interval.low);
    }
  }
}

TEST_CASE("snapshots that are drawn or selected keep to the memories, and have the mean C") {
  const Question question = aged_chain(2, 0);
  const double expected = 4 * brute_force_hardware(question);
  double selected = 0;
  for_each_selected(question, {}, 1, [&](const Snapshot& snapshot, double chance) {
    selected += chance * routing_of(question, snapshot).capacity;
    return true;
  });
  CHECK_THAT(selected, near(expected));
  double drawn = 0;
  for (const double value : snapshot_capacities(question, draw_snapshots(question, 20'000, 1)))
    drawn += value / 20'000;
  CHECK_THAT(drawn, near(expected, 0.02));
  CHECK(full_snapshot_of(question) == Snapshot{1, 1, 0, 0, 1, 1, 0, 0});
  CHECK_THROWS_WITH(parse_snapshot_of(question, "1/1/1/0,1/0/0/0"), has("3 pairs on link 0"));
}

TEST_CASE("a user's policy sees the pairs that the memories keep") {
  const Question question = aged_chain(1, 0);
  const PolicyFunction only_path = [](const Network& network, const Snapshot& snapshot) {
    network.validate(snapshot);
    const bool both = std::ranges::count(snapshot, 1) == 2;
    return both ? std::vector<Path>{{.nodes = {network.source(), network.links()[0].to,
                                               network.target()}}}
                : std::vector<Path>();
  };
  const double expected = brute_force_hardware(question);
  CHECK_THAT(evaluate(question, only_path).policy.capacity.value_or(0), near(expected));
  const PolicyEvaluation sampled =
      evaluate(question, only_path, {.capacity = {.method = Method::sample, .samples = 5000}});
  CHECK_THAT(sampled.policy.capacity.value_or(0), near(expected, 0.03));
  CHECK_THROWS_WITH(evaluate(aged_chain(2, 1), only_path), has("purify"));
}

TEST_CASE("with purification and a coherence time, a snapshot lists its pairs' fidelities") {
  const std::vector<std::string> asked{
      "route",       "chain:3", "--p",       "0.5",        "--q",     "0.9",
      "--fidelity",  "0.95",    "--purify",  "1",          "--slots", "4",
      "--coherence", "30",      "--measure", "negativity", "--json"};
  const auto with = [&](const std::string& snapshot) {
    std::vector<std::string> words = asked;
    words.insert(words.end(), {"--snapshot", snapshot});
    return run_entcap(words);
  };
  const auto swapped = [](double a, double b) {
    return 0.9 * (a * b + (1 - a) * (1 - b) / 3 - 0.5);
  };
  const auto routing = nlohmann::json::parse(with("0.9/0.97,0.99").out);
  CHECK_THAT(routing.at("capacity").get<double>(), near(swapped(0.97, 0.99)));
  CHECK(routing.at("paths").at(0).at("links") == nlohmann::json{0, 1});
  CHECK(nlohmann::json::parse(with("0.9,0").out).at("capacity") == 0);
  CHECK_THAT(with("2,1").err, has("fidelity"));
  CHECK_THAT(with("0.9/0.9/0.9,1").err, has("holds 0 to 2"));

  Link sure = aged_chain({}, 1).network.links()[0];
  sure.p = 1;
  double expected = 0;
  for (const auto& [pairs, chance] : brute_force_link(sure, {.slots = 4, .coherence = 30})) {
    if (pairs.size() == 2) expected = swapped(pairs[0], pairs[0]) + swapped(pairs[1], pairs[1]);
  }
  CHECK_THAT(nlohmann::json::parse(run_entcap(asked).out).at("capacity").get<double>(),
             near(expected));
}
