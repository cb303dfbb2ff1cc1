// Path values, blocks of slots and several demands, by every method.
#include <cmath>

#include "entcap/methods.hpp"
#include "entcap/network_file.hpp"
#include "tests/capacity/reference.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

/// Rounds 0 to 3 modulo 8 have blocks: plain, with a lifetime, with a coherence time, and with
/// both.
Question question_of_round(std::mt19937_64& random, int round, int demands) {
  const bool block = round % 8 < 4;
  Question question = random_question(
      random, block ? Shape{4, 5, 1} : Shape{5 + round % 2, 8, 1 + round % 3 / 2}, demands);
  if (block) question.block.slots = 2;
  if (block && round % 2 == 1) question.block.lifetime = 1.5;
  if (block && round % 4 >= 2) question.block.coherence = 15;
  return question;
}

bool holds(const CapacityResult& result, double value) {
  return result.lower <= value * (1 + 1e-12) && value * (1 - 1e-12) <= result.upper;
}

}  // namespace

TEST_CASE("every measure, limit, block and number of demands agrees with the brute force") {
  std::mt19937_64 random(51);
  int positive = 0;
  for (int round = 0; round < 240; ++round) {
    const Question question = question_of_round(random, round, 1 + round % 3);
    const double expected = brute_force_total(question);
    positive += expected > 0 ? 1 : 0;
    for (const Method method : {Method::exact, Method::enumerate, Method::automatic, Method::bounds,
                                Method::most_likely}) {
      const CapacityResult result =
          capacity_of(question, {.method = method, .gap = 0, .threads = 1});
      CAPTURE(round, name_of(method));
      REQUIRE(holds(result, expected));
      REQUIRE_THAT(result.lower, near(expected, 1e-9));
      if (!result.exact) continue;
      REQUIRE_THAT(result.capacity.value_or(-1), near(expected));
      double total = 0;
      for (std::size_t k = 0; k < result.rates.size(); ++k)
        total += question.network.demands()[k].weight * result.rates[k].value;
      REQUIRE_THAT(total, near(expected));
    }
  }
  CHECK(positive > 150);
}

TEST_CASE("no bound excludes the value wherever a run stops, and proven intervals hold it") {
  std::mt19937_64 random(52);
  for (int round = 0; round < 64; ++round) {
    Question question = question_of_round(random, round, 1 + round % 3 / 2);
    for (std::size_t link = 0; round % 5 == 0 && link < question.network.links().size(); ++link) {
      question.network.set_p(link, question.network.links()[link].p / 100);
    }
    const double expected = brute_force_total(question);
    CAPTURE(round);
    for (const MethodInfo& info : methods()) {
      REQUIRE(holds(capacity_of(question, {.method = info.method, .time_limit = 0, .threads = 1}),
                    expected));
    }
    REQUIRE(
        holds(capacity_of(question, {.method = Method::most_likely, .snapshots = 5}), expected));
    const CapacityResult sampled = capacity_of(
        question, {.method = Method::sample, .samples = 4000, .threads = 1, .risk = 1e-4});
    const Interval interval = sampled.interval.value_or(Interval{sampled.lower, sampled.upper});
    REQUIRE(holds(sampled, expected));
    REQUIRE((interval.low <= expected * (1 + 1e-12) && expected * (1 - 1e-12) <= interval.high));
  }
}

TEST_CASE(
    "the engine for any value agrees with the one for products, and its bounds hold on the way") {
  for (const Network& network : {paper_network("nsfnet"), grid(4, 4, 0.6, 0.9),
                                 paper_network("abilene-x2"), grid(2, 3, 0.5, 0.8, 20)}) {
    const double expected = capacity(network, {Method::exact}).capacity.value_or(0);
    // A limit that no path meets still takes the question away from the engine for products.
    const Question question{network, {.max_hops = 100}};
    CHECK_THAT(capacity_of(question, {Method::exact}).capacity.value_or(0), near(expected));
    for (const double gap : {0.9, 0.3, 0.02})
      CHECK(holds(capacity_of(question, {.method = Method::bounds, .gap = gap}), expected));
  }
}

TEST_CASE(
    "without decay, K slots are K times the channels, and perfect fidelities make a key rate the "
    "count of pairs") {
  for (const auto& [slots, expected] :
       {std::pair{1, 0.10125}, {2, 0.1771875}, {5, 0.255498046875}}) {
    Network chain = parse_network(
        "source: a\ntarget: d\nlinks: [{from: a, to: b}, {from: b, to: c}, {from: c, to: d}]",
        {.p = 0.5, .q = 0.9});
    CHECK_THAT(capacity_of({chain, {}, {slots}}).capacity.value_or(0), near(expected));
  }
  const Network nsfnet = paper_network("nsfnet");
  const CapacityResult pairs = capacity(nsfnet, {.threads = 1});
  const CapacityResult key = capacity_of({nsfnet, {Measure::bb84}}, {.threads = 1});
  CHECK(key.capacity == pairs.capacity);
  CHECK(key.snapshots_solved == pairs.snapshots_solved);
}

TEST_CASE("a rare key rate gets a narrow interval") {
  Question question{paper_network("surfnet"), {Measure::bb84}};
  for (std::size_t link = 0; link < question.network.links().size(); ++link)
    question.network.set_fidelity(link, 0.99);
  const double value = capacity_of(question, {Method::exact}).capacity.value_or(0);
  const Interval interval =
      capacity_of(question, {.method = Method::sample, .samples = 20'000, .confidence = 0.999})
          .interval.value_or(Interval{});
  CHECK((interval.low <= value && value <= interval.high && interval.high < 1.05 * interval.low));
}

TEST_CASE("a measure that falls as the fidelity rises is refused") {
  const Question question{grid(2, 2, 0.5, 0.9),
                          {.measure = Measure::custom, .function = [](double f) { return 1 - f; }}};
  CHECK_THROWS_WITH(capacity_of(question), has("must not fall"));
}
