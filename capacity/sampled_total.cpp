#include "capacity/sampled_total.hpp"

#include "capacity/method_table.hpp"
#include "capacity/snapshot_sums.hpp"

namespace entcap {
namespace {

/// The values of a sample: the total less its forecast, and then the rates.
constexpr std::size_t total_value = 0;
constexpr std::size_t first_rate_value = 1;

class TotalObserver final : public Observer {
 public:
  explicit TotalObserver(const Run& run) : router_(router_for(run)), rates_(rate_count(run)) {}

  void restart(SampleSums&) override { router_->restart(); }

  void observe(Sample& sample) override {
    Range total;
    double forecast = 0;
    sample.draw([&](const LazySnapshot& snapshot, double weight) {
      total += sample.value_of(*router_, snapshot, weight);
      forecast += sample.design.controls.forecast(snapshot);
      if (!rates_.empty() && sample.is_full()) router_->add_rates(weight, rates_);
    });
    total = sample.within_range(total);
    sample.add(total_value, {total.lower - forecast, total.upper - forecast});
    sample.add_full_rates(first_rate_value, rates_);
  }

 private:
  std::unique_ptr<Router> router_;
  std::vector<double> rates_;
};

Observers total_observers(const Run& run, const Design& design) {
  std::vector<double> units =
      rate_count(run) > 0 ? design.most_rates(run.problem) : std::vector<double>();
  units.insert(units.begin(), design.unit());
  return {units, run.options.solver == SnapshotSolver::cbc ? cost_of_a_slow_router : design.cost,
          [&run] { return std::make_unique<TotalObserver>(run); }};
}

}  // namespace

SampledTotal::SampledTotal(const CapacityOptions& options)
    : sampler_(options, {.observers = total_observers,
                         .gap = [this] { return sampler_.controlled_interval(total_value).gap(); },
                         .first_of_full = first_rate_value}) {}

Finding SampledTotal::sample(const Run& run) {
  const Stop stop = sampler_.sample(run);
  if (!has_estimate()) return {Method::sample, stop, {0, run.ceiling}};
  Finding found = sampler_.finding(run, sampler_.mean(total_value),
                                   sampler_.controlled_interval(total_value), first_rate_value);
  found.stop = stop;
  return found;
}

Finding run_sample(const Run& run) {
  return SampledTotal(run.options).sample(run);
}

}  // namespace entcap
