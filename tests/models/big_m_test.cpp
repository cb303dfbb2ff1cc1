// solve() on models with huge coefficients: it is right, or it names the row.
#include <algorithm>
#include <atomic>
#include <cmath>

#include "entcap/error.hpp"
#include "entcap/solve.hpp"
#include "tests/models/big_m_cases.hpp"
#include "tests/support/catch.hpp"

namespace entcap::test {
namespace {

bool is_right(const Solution& solution, const BigMCase& item) {
  if (!item.optimum) return solution.status == SolveStatus::infeasible && !solution.objective;
  const double slack = *item.optimum == 0 ? 1e-12 : 1e-8 * std::abs(*item.optimum);
  const double room =
      (*item.optimum - solution.bound) * (item.model.sense() == Sense::minimize ? 1 : -1);
  return solution.status == SolveStatus::optimal &&
         std::abs(solution.objective.value_or(infinity) - *item.optimum) <= slack &&
         room >= -slack && room <= std::max(100 * slack, 1e-8) &&
         item.model.evaluate(solution.values).feasible();
}

Model two_suppliers(double big) {
  Model model;
  const Variable open1 = model.add_binary("open1"), buy1 = model.add_continuous("buy1");
  const Variable open2 = model.add_binary("open2"), buy2 = model.add_continuous("buy2");
  model.add_constraint(buy1 <= big * open1);
  model.add_constraint(buy2 <= big * open2);
  model.add_constraint(buy1 + buy2 >= 4);
  model.minimize(7 * open1 + 4 * buy1 + 18 * open2 + 3 * buy2);
  return model;
}

TEST_CASE("the cheaper of two suppliers wins, whatever M is") {
  for (const double big : {1e3, 1e8, 1e9, 1e12, 1e20, 1e30, 1e300}) {
    INFO(big);
    const Solution solution = solve(two_suppliers(big));
    CHECK(solution.status == SolveStatus::optimal);
    CHECK_THAT(solution.objective.value_or(0), near(23));
    CHECK_THAT(solution.bound, near(23, 1e-8));
  }
}

TEST_CASE("models with a huge coefficient get the optimum of enumeration, or name the row") {
  std::mt19937_64 random(1);
  for (const BigMFamily& family : big_m_families) {
    for (const double big : {1e4, 1e6, 1e7, 1e8, 1e9, 1e10, 1e12, 1e15, 1e20}) {
      for (int round = 0; round < 12; ++round) {
        INFO(family.name << ", M = " << big << ", round " << round);
        const BigMCase item = family.make(random, big);
        try {
          const Solution solution = solve(item.model);
          CHECK(is_right(solution, item));
        } catch (const InputError& error) {
          CHECK(big >= 1e12);
          CHECK_THAT(error.what(), has("constraint 'switch'") || has("the objective"));
        }
      }
    }
  }
}

TEST_CASE("a row whose constant a huge coefficient has rounded away is named") {
  Model model;
  const Variable x = model.add_continuous("x");
  const Variable on = model.add_binary("on");
  model.add_constraint(x >= 5 - 1e18 * (1 - on), "least run");
  model.minimize(x - 7 * on);
  CHECK_THROWS_WITH(solve(model), has("constraint 'least run'") && has("1e+18") && has("'on'"));
}

TEST_CASE("a huge coefficient is a limit, and no reason to call a model unbounded") {
  Model model;
  const Variable x = model.add_continuous("x");
  const Variable on = model.add_binary("on");
  model.add_constraint(x <= 1e12 * on);
  model.maximize(x - 5 * on);
  CHECK(solve(model).objective == 1e12 - 5);
  model.maximize(x + model.add_continuous("free"));
  CHECK(solve(model).status == SolveStatus::unbounded);
  model.add_constraint(x >= 1);
  model.add_constraint(on <= 0.5);
  CHECK(solve(model).status == SolveStatus::infeasible);
}

TEST_CASE("a start that only the tolerances make feasible is not returned") {
  Model model;
  const Variable x = model.add_continuous("x");
  const Variable on = model.add_binary("on");
  model.add_constraint(x >= 5 - 1e9 * (1 - on));
  model.minimize(x - 7 * on);
  CHECK(solve(model, {}, std::vector{0.0, 1.0}).objective == -2);
}

TEST_CASE("limits end a search with huge coefficients, with a bound that holds") {
  std::mt19937_64 random(2);
  const BigMCase item = big_m_families[2].make(random, 1e9);
  REQUIRE(item.optimum);
  const std::atomic<bool> flag{true};
  const auto check = [&](const SolveOptions& options, SolveStatus status) {
    const Solution solution = solve(item.model, options);
    CHECK(solution.status == status);
    CHECK(solution.bound <= item.optimum);
    CHECK(solution.objective.value_or(infinity) >= item.optimum.value_or(0) - 1e-9);
    return solution.bound;
  };
  check({.time_limit = 0}, SolveStatus::time_limit);
  check({.interrupt = &flag}, SolveStatus::interrupted);
  CHECK(check({.node_limit = 1}, SolveStatus::node_limit) > -infinity);
}

}  // namespace
}  // namespace entcap::test
