#include "entcap/capacity.hpp"

#include "capacity/fair/fair.hpp"
#include "capacity/job_fields.hpp"
#include "capacity/scaling.hpp"
#include "capacity/total.hpp"
#include "entcap/methods.hpp"

namespace entcap {
namespace {

/// Control variates improve the estimate of the total alone. The rates share in that, and then add
/// up to it.
void match_rates_to_total(const std::vector<Demand>& demands, CapacityResult& result) {
  if (demands.size() == 1) {
    result.rates = {
        scaled({result.capacity.value_or(0), result.interval}, 1 / demands.front().weight)};
    return;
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

CapacityResult compute(const Question& question, const CapacityOptions& options, Team& team) {
  const std::vector<Demand>& demands = question.network.demands();
  const bool fair = question.objective == Objective::fair;
  if (fair && demands.size() > 1) return fair_capacity(question, options, team);
  CapacityResult result = total_capacity(question, options, team);
  result.capacity ? match_rates_to_total(demands, result) : result.rates.clear();
  // With one demand, the fair rate is its rate over its weight, and the total is their product.
  if (fair) scale_capacity(result, 1 / (demands.front().weight * demands.front().weight));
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
