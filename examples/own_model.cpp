// A linear model of one's own, solved by CBC: what should a small workshop make?
#include <entcap/solve.hpp>
#include <iostream>

int main() {
  entcap::Model model("workshop");
  const auto chairs = model.add_integer("chairs");
  const auto tables = model.add_integer("tables", 0, 3);
  const auto overtime = model.add_binary("overtime");
  model.add_constraint(2 * chairs + 4 * tables <= 12 + 4 * overtime, "hours");
  model.add_constraint(3 * chairs + 4 * tables <= 18, "wood");
  model.maximize(25 * chairs + 60 * tables - 20 * overtime);

  const entcap::Solution solution = entcap::solve(model, {.time_limit = 10});
  if (solution.status != entcap::SolveStatus::optimal) return 1;
  std::cout << "profit " << solution.value(model.objective()) << '\n'
            << solution.value(chairs) << " chairs, " << solution.value(tables) << " tables, "
            << (solution.value(overtime) == 1 ? "with" : "without") << " overtime\n";
}
