// Plantings for several demands, and under limits.
#include "capacity/sampling/planting_mixture.hpp"

#include <cmath>
#include <numeric>

#include "capacity/sampling/design.hpp"
#include "capacity/sampling/moments.hpp"
#include "solvers/router.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

TEST_CASE("no path is worth more than its tilted cost allows, or lies outside its demand's graph") {
  std::mt19937_64 random(5);
  const Deadline never;
  int tilted = 0;
  for (int round = 0; round < 300; ++round) {
    Question question = random_question(random, {12, 20, 1}, 1 + round % 3);
    if (round % 5 == 0) {
      question.value.measure = Measure::custom;
      question.value.function = [](double f) { return f > 0.9 ? 1 : f > 0.7 ? 0.6 : 0; };
    }
    const Valuation valuation(question.network, question.value);
    const auto router = make_solver(question, SnapshotSolver::paths, never);
    for (int draw = 0; draw < 5; ++draw) {
      const Snapshot snapshot = random_snapshot(random, question.network, 0.7);
      for (const Path& path : router->routing(snapshot, 0).paths) {
        const DemandGraph graph(question.network, valuation, path.demand);
        const Tilt tilt{graph.most_noise() > 0 ? draw * draw : 0.0,
                        graph.most_hops() > 0 ? draw % 3 : 0.0};
        tilted += tilt.noise > 0 && tilt.hops > 0 ? 1 : 0;
        const LossGraph costs = graph.costs(tilt);
        Loss cost = 0;
        CAPTURE(round, draw);
        for (const std::size_t link : path.links) {
          REQUIRE(costs.links[link].from != costs.links[link].to);
          cost += costs.links[link].loss;
        }
        REQUIRE(cost <= graph.dearest(costs));
        REQUIRE(path.gain * path.quality <=
                graph.worth_of_gain(tilt) * costs.scale.gain(cost) * (1 + 1e-12));
      }
    }
  }
  CHECK(tilted > 20);
}

TEST_CASE("a mixture of plantings is unbiased, keeps to its ranges, and can be stored") {
  constexpr int samples = 6000;
  std::mt19937_64 seeds(6);
  const Deadline never;
  int with_plain = 0;
  int without = 0;
  for (int round = 0; round < 60; ++round) {
    Question question = random_question(seeds, {6, 8, 2}, 1 + round % 3);
    for (std::size_t i = 0; i < question.network.links().size(); ++i) {
      if (seeds() % 3 != 0) question.network.set_p(i, question.network.links()[i].p / 10);
    }
    const Problem problem(question, Problem::Form::as_asked, {});
    const Design plain(problem, HUGE_VAL);
    const std::vector<Demand>& demands = problem.network.demands();
    const double threshold = round % 2 == 0 ? 2 : 0.3;
    std::vector<PlantingMixture::Part> parts;
    for (std::size_t k = round % 4 == 1 ? 1 : 0; k < demands.size(); ++k) {
      auto part = PlantingMixture::best_part(problem, k, *plain.sampler, {&threshold, 1}, never);
      if (part) parts.push_back(std::move(*part));
    }
    if (parts.empty()) continue;
    const std::string bytes =
        ByteWriter().put(plain.with(PlantingMixture::of(parts, problem))).take();
    ByteReader reader(bytes);
    const Design design = Design::read(reader, problem, 4);
    ++(design.plain() ? with_plain : without);
    const std::vector<double> most = design.most_rates(problem);
    const auto router = problem.router(SnapshotSolver::paths, Policy::optimal, never);
    DrawScratch scratch;
    Moments moments;
    double largest = 0;
    for (int i = 0; i < samples; ++i) {
      Random random(round, i);
      double value = 0;
      std::vector<double> rates(demands.size());
      design.draw(random, scratch, [&](const LazySnapshot& drawn, double weight) {
        value += weight * router->settled_value(drawn.whole(scratch.whole)).lower;
        router->add_rates(weight, rates);
      });
      moments.add(value / design.range());
      largest = std::max(largest, value / design.range());
      for (std::size_t k = 0; k < rates.size(); ++k)
        largest = std::max(largest, rates[k] > 0 ? rates[k] / most[k] : 0);
    }
    CAPTURE(round);
    REQUIRE(largest <= 1 + 1e-9);
    REQUIRE(std::abs(moments.mean - brute_force_total(question) / design.range()) <
            4.5 * std::sqrt(moments.variance() / samples) + 2.0 / samples);
  }
  CHECK(with_plain > 3);
  CHECK(without > 15);
}
