// Monte Carlo. A sample's random numbers depend on its number and the seed, and the blocks are
// summed in order, so the digits do not depend on the threads or ranks.
#include "capacity/sampling/sample.hpp"

#include <utility>

#include <fmt/format.h>

#include "capacity/method_table.hpp"
#include "capacity/sampling/proven_interval.hpp"
#include "capacity/sampling/schedule.hpp"
#include "capacity/sampling/two_levels.hpp"
#include "capacity/snapshot_sums.hpp"

namespace entcap {
namespace {

constexpr double cbc_cost = 200'000;

Range interval_of(const SamplingState& state, const CapacityOptions& options) {
  if (!options.risk) {
    const SampleSums sums = state.total();
    return state.unit * unit_interval(sums.low, options.confidence,
                                      std::max(0.0, sums.high.mean - sums.low.mean));
  }
  const Range forecasts = 1 / state.unit * state.design.controls.range();
  const double centre = state.design.centre / state.unit;
  const Range interval =
      proven_interval(state.done.total.low, state.done.total.high,
                      {-forecasts.upper, 1 - forecasts.lower}, {&centre, 1}, *options.risk);
  return state.unit * Range{std::max(0.0, interval.lower), std::max(0.0, interval.upper)};
}

std::optional<SampleSums> sum_samples(const Run& run, const SamplingState& state, Router& router,
                                      std::uint64_t first, std::uint64_t last) {
  const Design& design = state.design;
  const std::uint64_t stride = run.options.solver == SnapshotSolver::cbc
                                   ? 1
                                   : 1 + static_cast<std::uint64_t>(10'000 / design.cost);
  const double most = design.range_is_proven() ? 1 : Deadline::never;
  router.restart();
  std::vector<double> rates(state.rate_units.size());
  SampleSums sums{.rates = std::vector<Moments>(rates.size())};
  DrawScratch scratch;
  for (std::uint64_t number = first; number < last; ++number) {
    Random random(run.options.seed, number);
    Range sample;
    double forecast = 0;
    design.draw(random, scratch, [&](const LazySnapshot& snapshot, double weight) {
      sample += two_level_value(router, snapshot, weight / state.unit, design.step / state.unit,
                                number, random);
      forecast += design.controls.forecast(snapshot) / state.unit;
      if (!rates.empty()) router.add_rates(weight, rates);
      ++sums.solved;
    });
    if (number % stride == 0 && run.deadline.passed()) return std::nullopt;
    for (std::size_t k = 0; k < rates.size(); ++k) {
      sums.rates[k].add(rates[k] > 0 ? std::exchange(rates[k], 0) / state.rate_units[k] : 0);
    }
    sums.low.add(sample.lower - forecast);
    // A loose bound on a snapshot may exceed the design's range, which its value cannot.
    sums.high.add(checked_range(sample.lower, std::min(most, sample.upper)).upper - forecast);
  }
  // The deadline may have cut a search short, and the sums must not depend on the clock.
  return run.deadline.passed() ? std::nullopt : std::optional(sums);
}

std::string settings_of(const CapacityOptions& options) {
  return fmt::format("method=sample solver={} policy={} seed={} samples={}",
                     name_of(options.solver), name_of(options.policy), options.seed,
                     options.samples ? std::to_string(*options.samples) : "open");
}

/// Adds samples to `state` until the options or the deadline say to stop.
Stop add_samples(const Run& run, SamplingState& state, Checkpoint* checkpoint) {
  const CapacityOptions& options = run.options;
  const std::uint64_t wanted = options.samples.value_or(Schedule::most_samples);
  const std::uint64_t inherited = state.inherited.low.count;
  const Schedule schedule(wanted - inherited,
                          options.solver == SnapshotSolver::cbc ? cbc_cost : state.design.cost,
                          state.design.restart_cost);
  Routers routers(run);
  bool closed = false;

  OrderedBlocks<SampleSums> blocks{.count = schedule.blocks()};
  blocks.work = [&](std::uint64_t block, int thread) -> std::optional<SampleSums> {
    if (run.deadline.passed()) return std::nullopt;
    return sum_samples(run, state, routers[thread], inherited + schedule.start(block),
                       inherited + schedule.start(block + 1));
  };
  blocks.wants_more = [&](const SampleSums&) {
    const SampleSums total = state.total();
    double fraction = static_cast<double>(total.low.count) / static_cast<double>(wanted);
    if (options.gap && total.low.count >= least_samples_for_gap) {
      const double gap = interval_of(state, options).gap();
      closed = gap <= *options.gap;
      fraction = std::max(fraction, std::min(1.0, *options.gap * *options.gap / (gap * gap)));
    }
    run.tell({std::max(fraction, run.deadline.used()), total.solved});
    return !closed;
  };
  if (run.team.leads() && state.total().low.count > 0 && !blocks.wants_more({})) blocks.count = 0;
  blocks.sum(run, state.done, checkpoint);
  return state.total().low.count == wanted ? Stop::finished : closed ? Stop::gap : Stop::time_limit;
}

Finding finding_of(const Run& run, const SamplingState& state, Stop stop) {
  const SampleSums total = state.total();
  Finding finding{Method::sample, stop, {0, run.ceiling}, std::nullopt, total.solved};
  if (total.low.count == 0) return finding;
  // What the unproven snapshots leave open counts by half.
  const double mean = (total.low.mean + total.high.mean) / 2;
  const bool allows_for_unseen =
      run.options.risk || (state.design.range_is_proven() && state.inherited_range_is_proven);
  finding.estimate = {state.unit * mean, interval_of(state, run.options), total.low.count,
                      allows_for_unseen};
  for (std::size_t k = 0; k < total.rates.size(); ++k) {
    const Moments& rate = total.rates[k];
    finding.rates.push_back(state.rate_units[k] * rate.mean);
    finding.estimate->rates.push_back(state.rate_units[k] * mean_interval(rate, run.options));
  }
  return finding;
}

}  // namespace

Finding continue_sampling(const Run& run, SamplingState& state) {
  return finding_of(run, state, add_samples(run, state, nullptr));
}

Finding run_sample(const Run& run) {
  std::optional<SamplingState> state;
  // A design without samples may come from a pilot that was cut short, and is not kept.
  Checkpoint checkpoint(run, settings_of(run.options), [&] {
    return state && state->total().low.count > 0 ? state->bytes() : "";
  });
  if (run.team.leads()) state = start_sampling(run, checkpoint.open());
  if (run.team.size() > 1) {
    const std::string bytes = run.team.broadcast(state ? state->bytes() : "");
    if (!run.team.leads() && !bytes.empty()) state = SamplingState::read(bytes, run.problem);
  }
  if (!state) return {Method::sample, Stop::time_limit, {0, run.ceiling}};
  return finding_of(run, *state, add_samples(run, *state, &checkpoint));
}

}  // namespace entcap
