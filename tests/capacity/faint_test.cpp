// Demands whose values lie many orders apart, and schedules that a user can follow.
#include <algorithm>
#include <cmath>

#include "entcap/capacity.hpp"
#include "entcap/network_source.hpp"
#include "tests/capacity/reference.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

Network fault(const std::string& name) {
  return load_network(source_file("tests/networks/faults/" + name + ".yaml"));
}

/// What `route` gives each demand over all snapshots, under a schedule whose weights are each
/// multiplied by 1 + `push` × their place, which breaks any tie one way or the other.
std::vector<double> rates_by_route(const Question& question, const CapacityResult& result,
                                   double push) {
  std::vector<double> rates(question.network.demands().size());
  for (auto [share, weights] : result.schedule) {
    for (std::size_t k = 0; k < weights.size(); ++k)
      weights[k] *= 1 + push * static_cast<double>(k);
    const Question weighted = reweighted(question, weights);
    for_each_snapshot(
        question.network, [&, share = share](const Snapshot& snapshot, double chance) {
          for (const Path& path : routing_of(weighted, snapshot).paths)
            rates[path.demand] += share * chance * path.count * path.gain * path.quality;
        });
  }
  return rates;
}

void check_schedule(const Question& question, const CapacityResult& result) {
  REQUIRE(result.exact);
  for (const double push : {-1e-10, 1e-10}) {
    const std::vector<double> rates = rates_by_route(question, result, push);
    for (std::size_t k = 0; k < rates.size(); ++k)
      REQUIRE_THAT(rates[k], near(result.rates[k].value, 1e-8));
  }
}

}  // namespace

TEST_CASE("a faint demand gets its own rate by every method and solver") {
  for (const auto& [name, rate] :
       {std::pair{"faint-demand", 2.56e-16}, {"faint-shared", 1.28e-16}}) {
    for (const SnapshotSolver solver : {SnapshotSolver::paths, SnapshotSolver::cbc}) {
      for (const Method method : {Method::exact, Method::enumerate}) {
        CAPTURE(name, name_of(solver), name_of(method));
        CHECK_THAT(capacity(fault(name), {method, solver}).rates.at(0).value, near(rate));
      }
    }
    const Figure sampled =
        capacity(fault(name), {.method = Method::sample, .samples = 20'000, .risk = 1e-9})
            .rates.at(0);
    CHECK(sampled.interval.value_or(Interval{}).low <= rate);
    CHECK(sampled.interval.value_or(Interval{}).high >= rate);
    CHECK_THAT(sampled.value, near(rate, 0.05));
  }
}

TEST_CASE("a demand of tiny weight gets the best of what costs the other nothing") {
  std::mt19937_64 random(211);
  int served = 0;
  for (int round = 0; round < 60; ++round) {
    Question question = random_question(random, {5, 7, 1 + round % 2, false}, 2);
    question.value = {};
    for (std::size_t node = 0; node < 5; ++node)
      question.network.set_q(node, node % 2 == 0 ? 0.5 : 1);
    // All gains are powers of two, so a weight of 1e-4 is too small to displace a path.
    const double first = brute_force_total(reweighted(question, {1, 1e-300}));
    const double second = (brute_force_total(reweighted(question, {1, 1e-4})) - first) / 1e-4;
    served += second > 0 ? 1 : 0;
    for (const Method method : {Method::exact, Method::enumerate}) {
      const CapacityResult result =
          capacity_of(reweighted(question, {1, 1e-30}), {.method = method, .threads = 1});
      CAPTURE(round, name_of(method));
      REQUIRE(std::abs(result.rates.at(0).value - first) < 1e-10);
      REQUIRE(std::abs(result.rates.at(1).value - second) < 1e-8);
    }
  }
  CHECK(served > 30);
}

TEST_CASE("the fair rate converges however far apart the values and the weights lie") {
  const auto fair = [](const char* name, const PathValue& value) {
    const CapacityResult result = capacity_of({fault(name), value, {}, Objective::fair});
    CHECK(result.exact);
    return result.capacity.value_or(0);
  };
  CHECK_THAT(fair("fair-far", {}), near(6.8201e-10, 1e-5));
  CHECK_THAT(fair("fair-weights", {Measure::negativity}), near(0.0278415, 1e-9));
}

TEST_CASE("following a schedule with route gives its rates, whatever breaks ties") {
  const Question stored{fault("fair-schedule"), {.min_fidelity = 0.9}, {}, Objective::fair};
  const CapacityResult result = capacity_of(stored);
  CHECK_THAT(result.capacity.value_or(0), near(0.3314, 1e-4));
  check_schedule(stored, result);

  std::mt19937_64 random(212);
  for (int round = 0; round < 60; ++round) {
    Question question = random_question(random, {5, 7, 1, false}, 2 + round % 3);
    question.value = {};
    for (std::size_t node = 0; node < 5; ++node)
      question.network.set_q(node, round % 4 == 0 ? 1e-4 : 0.9);
    std::vector<double> weights(question.network.demands().size(), 1);
    for (double& weight : weights) weight = round % 5 == 0 ? std::pow(1e-5, random() % 4) : 1;
    question = reweighted(question, weights);
    question.objective = Objective::fair;
    CAPTURE(round);
    const CapacityResult fair = capacity_of(question, {.method = Method::exact, .threads = 1});
    if (fair.capacity != 0.0) check_schedule(question, fair);
  }
}

TEST_CASE("CBC takes any question, and agrees with the brute force") {
  std::mt19937_64 random(213);
  for (int round = 0; round < 12; ++round) {
    const Question question = random_question(random, {5, 7, 1}, 1 + round % 3);
    const CapacityResult result = capacity_of(question, {Method::exact, SnapshotSolver::cbc});
    CAPTURE(round);
    REQUIRE(result.exact);
    REQUIRE(std::abs(result.capacity.value_or(-1) - brute_force_total(question)) < 1e-7);
  }
  CHECK(route(fault("cbc-weight"), {1}, {SnapshotSolver::cbc}).capacity == 2);
  // Only CBC needs a list of paths, so this shows that it was asked.
  CHECK_THROWS_WITH(
      capacity_of({grid(7, 7, 0.9, 0.9), {.max_hops = 40}}, {Method::bounds, SnapshotSolver::cbc}),
      has("too many paths"));
}
