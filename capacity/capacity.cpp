#include "entcap/capacity.hpp"

#include "capacity/fair/fair.hpp"
#include "capacity/job_fields.hpp"
#include "capacity/total.hpp"
#include "entcap/methods.hpp"

namespace entcap {
namespace {

void scale(Figure& figure, double factor) {
  figure.value *= factor;
  if (!figure.interval) return;
  figure.interval->low *= factor;
  figure.interval->high *= factor;
}

/// Control variates improve the estimate of the total alone. The rates share in that, and then add
/// up to it.
void match_rates_to_total(const std::vector<Demand>& demands, CapacityResult& result) {
  if (demands.size() == 1) {
    result.rates = {{result.capacity.value_or(0), result.interval}};
    return scale(result.rates.front(), 1 / demands.front().weight);
  }
  result.rates.resize(demands.size());
  double total = 0;
  for (std::size_t k = 0; k < demands.size(); ++k)
    total += demands[k].weight * result.rates[k].value;
  if (!result.interval || total == 0) return;
  for (Figure& rate : result.rates) {
    rate.value *= result.capacity.value_or(0) / total;
    if (!rate.interval) continue;
    rate.interval->low = std::min(rate.interval->low, rate.value);
    rate.interval->high = std::max(rate.interval->high, rate.value);
  }
}

/// With one demand, the fair rate is its rate over its weight.
void divide_by_weight_twice(CapacityResult& result, double weight) {
  const double factor = 1 / (weight * weight);
  Figure figure{result.capacity.value_or(0), result.interval};
  scale(figure, factor);
  if (result.capacity) result.capacity = figure.value;
  result.interval = figure.interval;
  result.lower *= factor;
  result.upper *= factor;
  if (result.full_snapshot_capacity) *result.full_snapshot_capacity *= factor;
}

CapacityResult compute(const Question& question, const CapacityOptions& options, Team& team) {
  const std::vector<Demand>& demands = question.network.demands();
  const bool fair = question.objective == Objective::fair;
  if (fair && demands.size() > 1) return fair_capacity(question, options, team);
  CapacityResult result = total_capacity(question, options, team);
  result.capacity ? match_rates_to_total(demands, result) : result.rates.clear();
  if (fair) divide_by_weight_twice(result, demands.front().weight);
  return result;
}

}  // namespace

CapacityResult capacity(const Network& network, const CapacityOptions& options) {
  return capacity_of({network}, options);
}

CapacityResult capacity_of(const Question& question, const CapacityOptions& options) {
  Team alone;
  Team& team = options.team != nullptr ? *options.team : alone;
  CapacityResult result;
  // An exception anywhere in here, as from a bad checkpoint on the leader, reaches every process.
  team.run_together([&] {
    question.validate();
    check_options(options);
    if (team.size() > 1) team.require_same(job_fields(question, options));
    result = compute(question, options, team);
  });
  return result;
}

}  // namespace entcap
