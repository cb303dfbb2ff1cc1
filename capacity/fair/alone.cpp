#include "capacity/fair/alone.hpp"

#include <algorithm>
#include <cmath>

#include "capacity/bounds/quick.hpp"
#include "capacity/total.hpp"

namespace entcap {

Question question_alone(const Question& question, std::size_t demand) {
  Question alone = question;
  alone.objective = Objective::total;
  // A user with no q is one that no other demand's path can pass.
  for (std::size_t node = 0; node < alone.network.nodes().size(); ++node) {
    if (!alone.network.nodes()[node].q) alone.network.set_q(node, 0);
  }
  Demand only = question.network.demands()[demand];
  only.weight = 1;
  alone.network.clear_demands();
  alone.network.add_demand(only);
  return alone;
}

std::vector<Alone> bounds_alone(const Question& question, const Deadline& deadline) {
  const std::vector<Demand>& demands = question.network.demands();
  std::vector<Alone> bounds;
  for (std::size_t k = 0; k < demands.size(); ++k) {
    const Deadline own(deadline, deadline.left() / static_cast<double>(demands.size() - k));
    const Problem problem(question_alone(question, k), {.time_limit = own.left()});
    const auto service = [&](const Range& range) {
      const CapacityResult result = result_of({.bounds = range}, problem, {}, {});
      return 1 / demands[k].weight * Range{result.lower, result.upper};
    };
    Range most{0, problem.most_rates().front()};
    Range mean = most;
    if (!problem.worthless() && !deadline.passed()) {
      mean = intersect(mean, quick_bounds(problem, own));
      // With no steps for a proof, this costs what one sample does.
      const CapacityOptions brief{.time_limit = 0};
      if (!own.passed())
        most.upper = std::min(most.upper, solve_full_snapshot(problem, brief, own).upper);
    }
    bounds.push_back({service(mean), service(most).upper});
  }
  return bounds;
}

Range fair_bounds_from(const std::vector<Alone>& alone) {
  double slots = 0;
  double upper = HUGE_VAL;
  for (const auto& [mean, most] : alone) {
    slots += mean.lower > 0 ? 1 / mean.lower : HUGE_VAL;
    upper = std::min(upper, mean.upper);
  }
  return checked_range(1 / slots, upper);
}

}  // namespace entcap
