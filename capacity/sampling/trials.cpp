#include "capacity/sampling/trials.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace entcap {
namespace {

/// Designs are compared by the interval that they would give after this many draws.
constexpr std::uint64_t nominal_draws = 10'000;
/// In search steps.
constexpr double cost_of_a_level = 40;
constexpr double cost_of_a_density = 10;

}  // namespace

Moments Trial::moments() const {
  Moments sums;
  for (const double value : values) sums.add(value / design.range());
  return sums;
}

double Trial::width() const {
  const Moments seen = moments();
  const std::shared_ptr<const PlantingMixture>& mixture = design.strata.front().mixture;
  const double draws = mixture ? mixture->draws() : static_cast<double>(design.strata.size());
  const auto samples = static_cast<std::uint64_t>(std::round(nominal_draws / draws));
  const Moments nominal{samples, seen.mean, seen.variance() * static_cast<double>(samples)};
  return design.range() * unit_interval(nominal, 0.95).width();
}

Trials::Trials(const Run& run)
    : run_(run),
      router_(run.problem.router(SnapshotSolver::paths, run.options.policy, run.deadline)) {}

double Trials::drawing_steps(const Design& design) const {
  const auto links = static_cast<double>(run_.problem.counts.size());
  double steps = 10 + std::min<double>(links, lazy_links) / 2;
  for (const Stratum& stratum : design.strata) {
    if (!stratum.plain()) steps += stratum.shortcuts ? links : links / 50;
    if (stratum.mixture) steps += cost_of_a_density * static_cast<double>(stratum.mixture->size());
    if (stratum.splitting)
      steps += cost_of_a_level * static_cast<double>(stratum.splitting->levels());
  }
  return steps;
}

Trial Trials::try_out(Design design) {
  Trial trial{std::move(design)};
  DrawScratch scratch;
  Effort effort;
  router_->restart();
  std::vector<double> rates(run_.problem.traits.one_demand ? 0
                                                           : run_.problem.network.demands().size());
  trial.served.resize(rates.size());
  // With several demands, a pilot must not outweigh a short run.
  const std::size_t size =
      run_.problem.traits.one_demand
          ? most_samples
          : std::clamp<std::uint64_t>(run_.options.samples.value_or(UINT64_MAX) / 4, 64,
                                      most_samples);
  for (std::size_t i = 0; i < size && !run_.deadline.passed(); ++i) {
    if (i >= least_samples && effort.spent > most_steps) break;
    double sample = 0;
    draw(trial.design, i, scratch, [&](const LazySnapshot& snapshot, double weight) {
      sample += weight * router_->lazy_value(snapshot, effort).lower;
      if (!rates.empty()) router_->add_rates(1, rates);
    });
    for (std::size_t k = 0; k < rates.size(); ++k)
      trial.served[k] += std::exchange(rates[k], 0) > 0 ? 1 : 0;
    trial.values.push_back(sample);
    effort.spent += static_cast<std::uint64_t>(drawing_steps(trial.design));
  }
  trial.steps = effort.spent;
  return trial;
}

}  // namespace entcap
