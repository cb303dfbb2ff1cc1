#include "experiments/averages.hpp"

#include <algorithm>
#include <cmath>

#include "experiments/table.hpp"

namespace entcap::experiments {
namespace {

std::optional<double> value_at(const Plan& plan, const Point& point, const PointResult& outcome,
                               Plotted what) {
  if (what == Plotted::hops) return point.separation.hops;
  if (what == Plotted::distance_km) return point.separation.km;
  if (what == Plotted::share_of_optimum) return outcome.share_of_optimum();
  if (!outcome.result) return std::nullopt;
  const CapacityResult& result = *outcome.result;
  if (what == Plotted::lower) return result.lower;
  if (what == Plotted::upper) return result.upper;
  if (what == Plotted::seconds) return result.seconds;
  if (what == Plotted::full_snapshot_capacity) return result.full_snapshot_capacity;
  if (what == Plotted::capacity || !result.capacity) return result.capacity;
  const std::optional<double> slot_time = plan.settings(point).asked.block.slot_time;
  return slot_time ? std::optional(*result.capacity / *slot_time) : std::nullopt;
}

bool is_averaged(const Plan& plan, std::size_t variable) {
  return std::ranges::count(plan.averaged, variable) > 0;
}

}  // namespace

std::vector<Repeats> fold_repeats(const Plan& plan) {
  std::vector<Repeats> folded;
  std::map<std::vector<std::vector<Cell>>, std::size_t> places;
  for (std::size_t number = 0; number < plan.points.size(); ++number) {
    std::size_t place = number;
    if (!plan.averaged.empty()) {
      std::vector<std::vector<Cell>> others;
      for (std::size_t variable = 0; variable < plan.variables().size(); ++variable) {
        if (!is_averaged(plan, variable))
          others.push_back(plan.choice(plan.points[number], variable).cells);
      }
      place = places.emplace(std::move(others), folded.size()).first->second;
    }
    if (place == folded.size()) folded.emplace_back();
    folded[place].push_back(number);
  }
  return folded;
}

Mean mean_of(const Plan& plan, const std::vector<PointResult>& results, const Repeats& repeats,
             Plotted what) {
  std::vector<double> values;
  for (const std::size_t number : repeats) {
    if (const auto value = value_at(plan, plan.points[number], results[number], what))
      values.push_back(*value);
  }
  if (values.empty()) return {};
  const auto count = static_cast<double>(values.size());
  double mean = 0;
  for (const double value : values) mean += value;
  mean /= count;
  if (values.size() == 1) return {mean, std::nullopt, 1};
  // Squares of tiny capacities would underflow.
  double spread = 0;
  for (const double value : values) spread = std::hypot(spread, value - mean);
  return {mean, spread / std::sqrt(count * (count - 1)), values.size()};
}

Table make_summary(const Experiment& experiment, const std::vector<PointResult>& results) {
  const Plan& plan = experiment.plan();
  check_results(plan, results);
  Table table;
  if (plan.averaged.empty()) return table;
  std::vector<std::size_t> kept;
  for (std::size_t variable = plan.lists_networks ? 0 : 1; variable < plan.variables().size();
       ++variable) {
    if (is_averaged(plan, variable)) continue;
    const std::vector<std::string>& columns = plan.variables()[kept.emplace_back(variable)].columns;
    table.columns.insert(table.columns.end(), columns.begin(), columns.end());
  }
  table.swept = table.columns.size();
  table.columns.insert(table.columns.end(),
                       {"capacity", "std_error", "count", "left_out", "share_of_optimum", "unit"});
  for (const Repeats& repeats : fold_repeats(plan)) {
    const Point& first = plan.points[repeats.front()];
    std::vector<Cell>& row = table.rows.emplace_back();
    for (const std::size_t variable : kept) {
      const std::vector<Cell>& cells = plan.choice(first, variable).cells;
      row.insert(row.end(), cells.begin(), cells.end());
    }
    const Mean capacity = mean_of(plan, results, repeats, Plotted::capacity);
    row.insert(row.end(),
               {cell_of(capacity.value), cell_of(capacity.std_error), capacity.count,
                std::uint64_t{repeats.size() - capacity.count},
                cell_of(mean_of(plan, results, repeats, Plotted::share_of_optimum).value),
                plan.unit(first)});
  }
  return table;
}

}  // namespace entcap::experiments
