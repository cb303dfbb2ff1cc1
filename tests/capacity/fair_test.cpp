// The fair rate of several demands.
#include <cmath>

#include "entcap/methods.hpp"
#include "tests/capacity/reference.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

Question reweighted(Question question, const std::vector<double>& weights) {
  const std::vector<Demand> demands = question.network.demands();
  question.network.clear_demands();
  for (Demand demand : demands) {
    demand.weight = weights[question.network.demands().size()];
    question.network.add_demand(demand);
  }
  question.objective = Objective::total;
  return question;
}

/// The least total over the prices of two demands. It is convex in them, so thirds narrow it down.
double brute_force_fair(const Question& question) {
  const std::vector<Demand>& demands = question.network.demands();
  const auto total = [&](double share) {
    return brute_force_total(
        reweighted(question, {share / demands[0].weight, (1 - share) / demands[1].weight}));
  };
  double low = 1e-15;
  double high = 1 - 1e-15;
  for (int step = 0; step < 75; ++step) {
    const double first = (2 * low + high) / 3;
    const double second = (low + 2 * high) / 3;
    total(first) < total(second) ? high = second : low = first;
  }
  return total(low);
}

Question crossing_grid() {
  Question question{grid(3, 3, 0.7, 0.9), {}, {}, Objective::fair};
  question.network.set_q(0, 0.9);
  question.network.set_q(8, 0.9);
  question.network.add_demand({2, 3, 2});
  return question;
}

}  // namespace

TEST_CASE(
    "the fair rate agrees with the brute force by every method, and its schedule reaches it") {
  std::mt19937_64 random(61);
  int positive = 0;
  for (int round = 0; round < 30; ++round) {
    Question question = random_question(random, {5, 7, 1 + round % 4 / 3, round % 3 == 0}, 2);
    question.objective = Objective::fair;
    const double expected = brute_force_fair(question);
    positive += expected > 1e-9 ? 1 : 0;
    for (const MethodInfo& info : methods()) {
      const CapacityResult result = capacity_of(
          question, {.method = info.method, .samples = 500, .threads = 1, .risk = 1e-4});
      CAPTURE(round, info.name);
      REQUIRE((result.lower <= expected * (1 + 1e-9) + 1e-12 &&
               expected <= result.upper * (1 + 1e-9) + 1e-12));
      if (result.interval)
        REQUIRE(
            (result.interval->low <= expected + 1e-9 && expected <= result.interval->high + 1e-9));
      if (!info.must_be_exact) continue;
      REQUIRE(result.exact);
      REQUIRE(std::abs(result.capacity.value_or(-1) - expected) < 1e-9 * expected + 1e-12);
      std::vector<double> reached(2);
      for (const WeightedShare& part : result.schedule) {
        const CapacityResult total =
            capacity_of(reweighted(question, part.weights), {.method = info.method, .threads = 1});
        for (std::size_t k = 0; k < 2; ++k) reached[k] += part.share * total.rates.at(k).value;
      }
      for (std::size_t k = 0; k < 2; ++k)
        REQUIRE(reached[k] >= expected * question.network.demands()[k].weight * (1 - 1e-8) - 1e-12);
    }
  }
  CHECK(positive > 15);
}

TEST_CASE("three demands get a fair rate that no prices beat") {
  std::mt19937_64 random(62);
  for (int round = 0; round < 10; ++round) {
    Question question = random_question(random, {6, 9, 1, false}, 3);
    question.value = {};
    question.objective = Objective::fair;
    const CapacityResult result = capacity_of(question, {.method = Method::exact, .threads = 1});
    REQUIRE(result.exact);
    // Each policy of the schedule must be optimal for its weights, and one of them closes the gap.
    double least = HUGE_VAL;
    for (const WeightedShare& part : result.schedule)
      least = std::min(least, brute_force_total(reweighted(question, part.weights)));
    CHECK(least >= result.capacity.value_or(0) * (1 - 1e-9));
    for (std::size_t k = 0; k < 3; ++k)
      CHECK(result.rates[k].value >=
            result.capacity.value_or(1) * question.network.demands()[k].weight * (1 - 1e-12));
    CHECK(result.upper - result.lower <= 1e-9 * result.upper + 1e-290);
  }
}

TEST_CASE("intervals of a sampled fair rate keep their coverage over 200 seeds") {
  const Question question = crossing_grid();
  const double value = capacity_of(question, {Method::exact}).capacity.value_or(0);
  int covered = 0;
  double widths = 0;
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    const CapacityResult result = capacity_of(
        question, {.method = Method::sample, .samples = 1000, .seed = seed, .threads = 1});
    const Interval interval = result.interval.value_or(Interval{});
    covered += interval.low <= value && value <= interval.high ? 1 : 0;
    widths += interval.high - interval.low;
  }
  CHECK(covered >= 186);
  CHECK(widths / 200 < 0.3 * value);
}

TEST_CASE("a checkpoint keeps the work on a total and on a fair rate") {
  const Scratch scratch;
  for (const Objective objective : {Objective::total, Objective::fair}) {
    for (const Method method : {Method::exact, Method::enumerate, Method::sample}) {
      Question question = crossing_grid();
      question.objective = objective;
      CapacityOptions options{.method = method, .samples = 2000};
      options.checkpoint = scratch.path(std::string(name_of(objective)).append(name_of(method)));
      const CapacityResult first = capacity_of(question, options);
      options.time_limit = 0;
      const CapacityResult again = capacity_of(question, options);
      CAPTURE(name_of(objective), name_of(method));
      CHECK_THAT(again.capacity.value_or(-1), near(first.capacity.value_or(-2), 1e-12));
      question.value.max_hops = 5;
      CHECK_THROWS_WITH(capacity_of(question, options), has("another network"));
    }
  }
}

TEST_CASE("greedy's fair rate is what its routing happens to give") {
  const Question question = crossing_grid();
  const CapacityResult result = capacity_of(question, {.policy = Policy::greedy});
  REQUIRE(result.exact);
  CHECK_THAT(result.capacity.value_or(0),
             near(std::min(result.rates[0].value, result.rates[1].value / 2)));
  CHECK(result.capacity < capacity_of(question).capacity);
}
