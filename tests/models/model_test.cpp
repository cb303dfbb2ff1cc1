// The modelling layer, and CBC on general models.
#include <array>
#include <atomic>
#include <cmath>
#include <csignal>
#include <future>
#include <thread>

#include "entcap/error.hpp"
#include "entcap/solve.hpp"
#include "tests/models/cases.hpp"
#include "tests/support/catch.hpp"

namespace entcap::test {
namespace {

/// Small integers, and one continuous variable that equals a weighted sum of them.
Model random_integer_program(std::mt19937_64& random) {
  const auto small = [&] { return static_cast<double>(random() % 9) - 4; };
  const double step = random() % 2 == 0 ? 1 : 0.37;
  Model model;
  Expression objective = small();
  std::vector<Expression> rows(4);
  for (int i = 0; i < 6; ++i) {
    const Variable x = model.add_integer("x", i == 0 ? -1 : 0, 1);
    objective += step * small() * x;
    for (Expression& row : rows) row += small() * x;
  }
  const Variable sum = model.add_continuous("sum", -infinity, infinity);
  model.add_constraint(sum == rows[0] / 8);
  model.add_constraint(rows[1] <= small());
  model.add_constraint(rows[2] >= small());
  if (random() % 2 == 0) model.add_constraint(rows[3] == small());
  if (random() % 2 == 0) objective += sum;
  model.maximize(objective * std::pow(10, 3 * small()));
  return model;
}

std::optional<double> best_by_enumeration(const Model& model) {
  std::optional<double> best;
  for (int code = 0; code < 96; ++code) {
    std::vector<double> point(7);
    point[0] = (code >> 5) - 1;
    for (int i = 1; i < 6; ++i) point[i] = (code >> (i - 1)) & 1;
    point[6] = -model.constraints()[0].body.evaluate(point);
    const Evaluation result = model.evaluate(point, 1e-12);
    if (result.feasible()) best = std::max(best.value_or(-infinity), result.objective);
  }
  return best;
}

/// A market split problem, which takes branch and bound hours. Its optimum is 0, by construction.
Model market_split() {
  std::mt19937_64 random(1);
  Model model;
  std::vector<Variable> items;
  items.reserve(50);
  for (int i = 0; i < 50; ++i) items.push_back(model.add_binary("item"));
  Expression misses;
  for (int row = 0; row < 6; ++row) {
    Expression sum;
    for (const Variable item : items) {
      const auto weight = static_cast<double>(random() % 100);
      sum += weight * (item - (item.index() % 2 == 0 ? 1 : 0));
    }
    const Variable miss = model.add_continuous("miss");
    model.add_constraint(sum + miss == 0);
    misses += miss;
  }
  model.minimize(misses);
  return model;
}

TEST_CASE("expressions follow the rules of algebra") {
  Model model;
  const Variable x = model.add_continuous("x");
  const Variable y = model.add_continuous("y");
  Expression e = (2 * x - y + 1) * (x + 3) - x / 4 + -y;
  const std::vector<double> at{5, 7};
  CHECK(e.evaluate(at) == 4 * 8 - 1.25 - 7);
  e += e;
  CHECK(e.evaluate(at) == 47.5);
  CHECK_THROWS_WITH(x * y * x, has("degree"));
  CHECK_THROWS_WITH(x / 0, has("divided by 0"));
  CHECK_THROWS_AS(e.evaluate(std::vector<double>{1}), InputError);
}

TEST_CASE("a model merges terms, keeps tiny ones, and moves constants to the sides") {
  Model model;
  const Variable x = model.add_continuous("x");
  const Variable y = model.add_integer("y", -1.5, 2.5);
  model.add_constraint(y + x + 1e-300 * x * y + 2 <= y - x + 5);
  const Row& row = model.constraints()[0];
  CHECK(row.body.terms() == std::vector<Term>{{0, 2}});
  CHECK(row.body.products() == std::vector<Product>{{0, 1, 1e-300}});
  CHECK(row.upper == 3);
  CHECK(model.variables()[1] == Column{"y", -1, 2, true});
  CHECK_FALSE(model.is_linear());
  CHECK_FALSE(model.find_variable("z"));
}

TEST_CASE("a model refuses what would make it invalid") {
  Model model;
  Model other;
  const Variable x = model.add_binary("x");
  const Variable stranger = other.add_binary("stranger");
  CHECK_THROWS_WITH(x + stranger, has("two models"));
  CHECK_THROWS_WITH(model.add_constraint(stranger <= 1, "c"), has("another model"));
  CHECK_THROWS_WITH(model.maximize(std::nan("") * x), has("not finite"));
  CHECK_THROWS_WITH(model.add_continuous("v", 2, 1), has("'v'"));
  CHECK_THROWS_AS(model.add_integer("n", 0.2, 0.8), InputError);
  CHECK_THROWS_AS(model.add_constraint({2, x, 1}), InputError);
  CHECK_THROWS_AS(model.variable(1), InputError);
  CHECK(model.variables().size() == 1);
  CHECK(model.constraints().empty());
}

TEST_CASE("copies of a model share the variables from before they diverged, and no others") {
  Model model;
  const Variable shared = model.add_binary("shared");
  Model copy = model;
  const Variable own = model.add_binary("own");
  const Variable copied = copy.add_binary("copied");
  REQUIRE(own.index() == copied.index());
  CHECK_THROWS_WITH(copy.add_constraint(own <= 0, "c"), has("'c'") && has("another copy"));
  CHECK_THROWS_AS(model.maximize(copied), InputError);
  CHECK_THROWS_AS(model.maximize(own - copied), InputError);
  CHECK_THROWS_AS(model.maximize(shared * copied), InputError);
  model.maximize(copy.variable(0) + 2 * own);
  copy.maximize(shared + 3 * copied);
  CHECK_THROWS_AS(copy.maximize(model.objective()), InputError);
  CHECK(solve(copy).value(shared + copied) == 2);
  CHECK_THROWS_WITH(solve(copy).value(own), has("another model"));

  // A later variable of one copy does not vouch for an earlier one of the other.
  const Variable later = copy.add_binary("later");
  CHECK_THROWS_AS(copy.maximize(own + later), InputError);

  const Model saved = model;
  const Variable undone = model.add_binary("undone");
  model = saved;
  const Variable redone = model.add_binary("redone");
  CHECK_THROWS_AS(model.maximize(undone), InputError);
  Model moved = std::move(model);
  moved.maximize(shared + own + redone + moved.add_binary("last"));
  CHECK(solve(moved).objective == 4);
}

TEST_CASE("evaluation names what a candidate breaks") {
  Model model;
  const Variable n = model.add_integer("n", 0, 3);
  const Variable y = model.add_continuous("y", 0, 1);
  model.add_constraint(n * y <= 2, "area");
  model.maximize(n + y + 10);
  const Evaluation result = model.evaluate(std::vector{2.5, 2.0});
  CHECK(result.objective == 14.5);
  REQUIRE(result.violations.size() == 3);
  CHECK(model.describe(result.violations[0]) == "variable 'n' is 0.5 away from a whole number");
  CHECK(model.describe(result.violations[1]) == "variable 'y' is 1 away from its bounds");
  CHECK(model.describe(result.violations[2]) == "constraint 'area' is violated by 3");
  CHECK(model.evaluate(std::vector{2.0, 1.0}).feasible());
  CHECK_FALSE(model.evaluate(std::vector{2.0, std::nan("")}).feasible());
}

TEST_CASE("CBC agrees with enumeration, at any scale of the objective and on several threads") {
  const auto mistakes = [](std::uint64_t seed) {
    std::mt19937_64 random(seed);
    int count = 0;
    for (int round = 0; round < 250; ++round) {
      const Model model = random_integer_program(random);
      const Solution solution = solve(model);
      const std::optional<double> best = best_by_enumeration(model);
      double slack = 0;
      for (const Term& term : model.objective().terms()) slack += 1e-9 * std::abs(term.coefficient);
      const bool right =
          best ? solution.status == SolveStatus::optimal &&
                     std::abs(solution.objective.value_or(infinity) - *best) <= slack &&
                     std::abs(solution.bound - *best) <= slack
               : solution.status == SolveStatus::infeasible && !solution.objective;
      count += right ? 0 : 1;
    }
    return count;
  };
  std::array runs{std::async(std::launch::async, mistakes, 1),
                  std::async(std::launch::async, mistakes, 2),
                  std::async(std::launch::async, mistakes, 3)};
  for (auto& run : runs) CHECK(run.get() == 0);
}

TEST_CASE("the model whose optimum CBC's preprocessing loses") {
  Model model;
  std::vector<Variable> x;
  x.reserve(8);
  for (int i = 0; i < 8; ++i) x.push_back(model.add_binary("x"));
  model.add_constraint(-3 * x[1] + 3 * x[3] + x[4] == 0);
  model.add_constraint(-2 * x[0] + 2 * x[4] + 3 * x[7] <= 2);
  model.minimize(7 * x[0] - 3 * x[1] + 9 * x[2] + x[4] - x[5] + 9 * x[6] - 2 * x[7]);
  CHECK(solve(model).objective == -4);
}

TEST_CASE("a solve says why there is no optimum") {
  Model model;
  CHECK(solve(model).objective == 0);
  const Variable x = model.add_continuous("x");
  const Variable n = model.add_integer("n", 0, 5);
  model.maximize(x + n);
  CHECK(solve(model).status == SolveStatus::unbounded);
  CHECK(solve(model).bound == infinity);
  model.add_constraint(2 * n == 3);
  const Solution none = solve(model);
  CHECK(none.status == SolveStatus::infeasible);
  CHECK_THROWS_WITH(none.value(x), has("no solution"));
  CHECK_THROWS_WITH(solve(model, {}, std::vector{0.0, 1.0}), has("start is not feasible"));
  model.add_constraint(x * n <= 1);
  CHECK_THROWS_WITH(solve(model), has("quadratic"));

  Model impossible;
  impossible.add_constraint(Expression(1) <= 0);
  CHECK(solve(impossible).status == SolveStatus::infeasible);
}

TEST_CASE("an unbounded model with small coefficients is not called infeasible") {
  Model model;
  const Variable x = model.add_continuous("x", 0, 1e6);
  const Variable y = model.add_continuous("y");
  const Variable z = model.add_continuous("z", -infinity, infinity);
  model.add_constraint(6e-5 * y + 9e-5 * z >= 23);
  model.add_constraint(7e-5 * x <= 13);
  model.minimize(3e-5 * x - 2e-5 * y + 7e-5 * z);
  CHECK(solve(model).status == SolveStatus::unbounded);
}

TEST_CASE("rows and columns of very different sizes") {
  Model model;
  const Variable x = model.add_continuous("x");
  const Variable n = model.add_integer("n");
  model.add_constraint(1e-12 * n <= 7.5e-12);
  model.add_constraint(1e-7 * x + n <= 10);
  model.maximize(1e-8 * x + n);
  const Solution solution = solve(model);
  CHECK(solution.value(n) == 7);
  CHECK_THAT(solution.value(x), near(3e7, 1e-8));
}

TEST_CASE("limits and interrupts end a hard solve with a bound that holds") {
  const Model model = market_split();
  std::atomic<bool> flag{false};
  const auto handler = std::signal(SIGINT, SIG_IGN);
  const auto check = [&](const SolveOptions& options, SolveStatus status) {
    const Solution solution = solve(model, options);
    CHECK(solution.status == status);
    CHECK(solution.bound <= 1e-6);
    if (solution.objective) CHECK(model.evaluate(solution.values).feasible());
    return solution.bound;
  };
  check({.time_limit = 0}, SolveStatus::time_limit);
  check({.time_limit = 0.05}, SolveStatus::time_limit);
  CHECK(check({.node_limit = 100}, SolveStatus::node_limit) > -1e-6);
  std::thread interrupter([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    flag = true;
  });
  check({.interrupt = &flag}, SolveStatus::interrupted);
  interrupter.join();
  CHECK(std::signal(SIGINT, handler) == SIG_IGN);
}

}  // namespace
}  // namespace entcap::test
