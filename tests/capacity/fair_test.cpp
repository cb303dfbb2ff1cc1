// The fair rate of several demands.
#include <cmath>

#include "capacity/fair/mixture.hpp"
#include "entcap/methods.hpp"
#include "entcap/network_file.hpp"
#include "tests/capacity/reference.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

Question fair_question(const std::string& yaml) {
  return {.network = parse_network(yaml), .objective = Objective::fair};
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

TEST_CASE("policies that differ only by rounding do not spoil the mixture") {
  const Question question = fair_question(R"(
nodes: [{id: a, q: 0.5}, {id: b, q: 0.9}, {id: c, q: 0.5}, {id: d, q: 0.9}, {id: e, q: 1}]
demands: [{source: e, target: d}, {source: c, target: e}, {source: a, target: b}, {source: b, target: d}]
links: [{from: e, to: d, p: 1, channels: 3}, {from: b, to: a, p: 0.5}, {from: c, to: a, p: 0.5},
        {from: d, to: b, p: 0.3, channels: 5}, {from: c, to: b, p: 0.79}])");
  // From a separate brute force, with SciPy's LP solver.
  CHECK_THAT(capacity_of(question, {Method::exact}).capacity.value_or(0),
             near(0.532594666281, 1e-10));

  std::mt19937_64 random(5);
  for (int round = 0; round < 300; ++round) {
    std::vector<std::vector<double>> points(4, std::vector<double>(4));
    for (std::vector<double>& point : points) {
      for (double& rate : point) rate = static_cast<double>(1 + random() % 9) / 7;
    }
    const std::vector<double> weights(4, 1);
    const double fair = best_mixture(points, weights).fair_rate;
    for (int copy = 0; copy < 12; ++copy) {
      points.push_back(points[random() % 4]);
      for (double& rate : points.back()) rate *= 1 - 1e-15 * static_cast<double>(random() % 9);
    }
    std::ranges::shuffle(points, random);
    CAPTURE(round);
    REQUIRE_THAT(best_mixture(points, weights).fair_rate, near(fair, 1e-11));
  }
}

TEST_CASE("a demand that needs next to no time still gets it") {
  const std::vector<Weights> points{{1, 0, 0}, {0, 1e20, 0}, {0, 0, 3}};
  const Mixture mixture = best_mixture(points, Weights{1, 1, 1});
  CHECK_THAT(mixture.fair_rate, near(0.75));
  CHECK_THAT(mixture.shares[1], near(0.75e-20));
}

TEST_CASE("a demand that has no price still gets the pairs that the others leave") {
  const Question question = fair_question(R"(
defaults: {q: 1}
nodes: [{id: a, q: 0.5}]
demands: [{source: d, target: c, weight: 100}, {source: e, target: c}]
links: [{from: e, to: b, p: 0.87}, {from: b, to: a, p: 0.5}, {from: e, to: c, p: 1, channels: 5},
        {from: b, to: d, p: 0.5}, {from: c, to: a, p: 0.5}])");
  const double left = brute_force_total(reweighted(question, {1, 1e-3})) / 1e-3 - 0.443125 / 1e-3;
  for (const Method method : {Method::exact, Method::enumerate}) {
    const CapacityResult result = capacity_of(question, {method});
    REQUIRE(result.exact);
    CHECK_THAT(result.rates[0].value, near(0.443125, 1e-10));
    CHECK_THAT(result.rates[1].value, near(left, 1e-8));
  }
  const CapacityResult sampled = capacity_of(question, {.method = Method::sample, .samples = 4000});
  CHECK_THAT(sampled.rates[1].value, near(left, 0.02));
}

TEST_CASE("the fair rate is exactly 0 by every method if no demand has a path of any value") {
  const Question question = fair_question(R"(
defaults: {q: 1, p: 0.5, fidelity: 0.8}
demands: [{source: a, target: b, min_fidelity: 0.9}, {source: b, target: c, min_fidelity: 0.9}]
links: [{from: a, to: b}, {from: b, to: c}])");
  for (const MethodInfo& info : methods()) {
    CAPTURE(info.name);
    const CapacityResult result = capacity_of(question, {info.method});
    CHECK(result.exact);
    CHECK(result.capacity == 0.0);
  }
}

TEST_CASE("bounds on a policy's fair rate hold wherever an interrupt comes") {
  Question question = crossing_grid();
  for (std::size_t link = 0; link < 3; ++link) question.network.set_channels(link, 2);
  const double truth =
      capacity_of(question, {.method = Method::enumerate, .policy = Policy::greedy})
          .capacity.value_or(0);
  for (const double moment : {0.0, 0.5, 0.9}) {
    std::atomic<bool> interrupt = false;
    CapacityOptions options{.policy = Policy::greedy, .time_limit = 600, .threads = 1};
    options.interrupt = &interrupt;
    options.progress = [&](const Progress& progress) {
      if (static_cast<double>(progress.snapshots_solved) >= moment * 4096 * 27 / 8)
        interrupt = true;
    };
    const CapacityResult result = capacity_of(question, options);
    CAPTURE(moment);
    CHECK(result.lower <= truth);
    CHECK(result.upper >= truth);
  }
}

TEST_CASE("a few likely snapshots that starve a demand end the search for a fair rate") {
  const Question question = fair_question(R"(
defaults: {q: 0.01}
demands: [{source: a, target: c}, {source: c, target: d}]
links: [{from: a, to: b, p: 0.9}, {from: b, to: c, p: 0.9}, {from: c, to: d, p: 0.1}])");
  const CapacityResult result =
      capacity_of(question, {.method = Method::most_likely, .snapshots = 1});
  CHECK(result.stop != Stop::time_limit);
  CHECK(result.upper >= 0.01 * 0.9 * 0.9);
}
