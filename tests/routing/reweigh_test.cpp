// A router whose demands get new weights between snapshots.
#include <cmath>
#include <numeric>

#include "solvers/router.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

TEST_CASE("a reweighed router answers as a new one with those weights") {
  std::mt19937_64 random(31);
  std::uniform_real_distribution<double> uniform(-1, 1);
  const Deadline never;
  for (int round = 0; round < 60; ++round) {
    const Question question = random_question(random, {10, 18, 20, false}, 4);
    const auto router = make_solver(question, SnapshotSolver::paths, never);
    std::vector<double> weights(question.network.demands().size(), 1);
    for (int draw = 0; draw < 10; ++draw) {
      for (double& weight : weights)
        weight *= std::exp(uniform(random) * (draw % 4 == 3 ? 9 : 0.1));
      std::vector<double> given = weights;
      if (draw == 5) given.front() = 0;
      router->reweigh(given);
      const Snapshot snapshot = random_snapshot(random, question.network, 0.9);
      const Range found = router->settled_value(snapshot);
      std::vector<double> rates(given.size());
      router->add_rates(1, rates);
      std::vector<double> positive = given;
      positive.front() += 1e-200;
      const Question fresh = reweighted(question, positive);
      const double expected =
          make_solver(fresh, SnapshotSolver::paths, never)->settled_value(snapshot).lower;
      CAPTURE(round, draw);
      if (expected < 1e-100) continue;
      REQUIRE_THAT(found.lower, near(expected, 1e-9));
      REQUIRE(found.gap() < 1e-9);
      REQUIRE_THAT(std::inner_product(rates.begin(), rates.end(), given.begin(), 0.0),
                   near(expected, 1e-9));
    }
  }
}
