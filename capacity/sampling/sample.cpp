// Monte Carlo. A sample's random numbers depend on its number and the seed, and the blocks are
// summed in order, so the digits do not depend on the threads or ranks.
#include <fmt/core.h>

#include "capacity/method_table.hpp"
#include "capacity/sampling/schedule.hpp"
#include "capacity/sampling/state.hpp"
#include "capacity/snapshot_sums.hpp"

namespace entcap {
namespace {

/// Stopping at a gap is the more honest, the better the variance is known by then.
constexpr std::uint64_t least_samples_for_gap = 500;
constexpr double cbc_cost = 200'000;

Range interval_of(const SampleSums& sums, double confidence) {
  return unit_interval(sums.moments, confidence,
                       sums.doubt / static_cast<double>(sums.moments.count));
}

std::optional<SampleSums> sum_samples(const Run& run, const SamplingState& state, Router& router,
                                      std::uint64_t first, std::uint64_t last) {
  const std::uint64_t stride = clock_stride(run);
  const Design& design = state.design;
  router.restart();
  SampleSums sums;
  DrawScratch scratch;
  for (std::uint64_t number = first; number < last; ++number) {
    Random random(run.options.seed, number);
    Range sample;
    design.draw(random, scratch, [&](const Snapshot& snapshot, double weight) {
      Effort budget{design.proof_budget};
      sample += weight / state.unit * router.value(snapshot, budget);
      ++sums.solved;
    });
    if ((!sample.exact() || number % stride == 0) && run.deadline.passed()) return std::nullopt;
    sums.moments.add(sample.lower - (design.plain()
                                         ? design.controls.forecast(scratch.snapshot) / state.unit
                                         : 0));
    sums.doubt += sample.width();
  }
  return sums;
}

std::string settings_of(const CapacityOptions& options) {
  return fmt::format("method=sample solver={} policy={} seed={} samples={}",
                     name_of(options.solver), name_of(options.policy), options.seed,
                     options.samples ? std::to_string(*options.samples) : "open");
}

/// Adds samples to `state` until the options or the deadline say to stop.
Stop add_samples(const Run& run, SamplingState& state, Checkpoint& checkpoint) {
  const CapacityOptions& options = run.options;
  const std::uint64_t wanted = options.samples.value_or(Schedule::most_samples);
  const Schedule schedule(wanted - state.inherited,
                          options.solver == SnapshotSolver::cbc ? cbc_cost : state.design.cost);
  Routers routers(run);
  bool closed = false;

  OrderedBlocks<SampleSums> blocks{.count = schedule.blocks()};
  blocks.work = [&](std::uint64_t block, int thread) -> std::optional<SampleSums> {
    if (run.deadline.passed()) return std::nullopt;
    return sum_samples(run, state, routers[thread], state.inherited + schedule.start(block),
                       state.inherited + schedule.start(block + 1));
  };
  blocks.wants_more = [&](const SampleSums& total) {
    double fraction = static_cast<double>(total.moments.count) / static_cast<double>(wanted);
    if (options.gap && total.moments.count >= least_samples_for_gap) {
      const double gap = interval_of(total, options.confidence).gap();
      closed = gap <= *options.gap;
      fraction = std::max(fraction, std::min(1.0, *options.gap * *options.gap / (gap * gap)));
    }
    run.tell({std::max(fraction, run.deadline.used()), total.solved});
    return !closed;
  };
  const SampleSums& total = state.done.total;
  if (run.team.leads() && total.moments.count > 0 && !blocks.wants_more(total)) blocks.count = 0;
  blocks.sum(run, state.done, &checkpoint);
  return total.moments.count == wanted ? Stop::finished : closed ? Stop::gap : Stop::time_limit;
}

}  // namespace

Finding run_sample(const Run& run) {
  std::optional<SamplingState> state;
  // A design without samples may come from a pilot that was cut short, and is not kept.
  Checkpoint checkpoint(run, settings_of(run.options), [&] {
    return state && state->done.total.moments.count > 0 ? state->bytes() : "";
  });
  if (run.team.leads()) state = start_sampling(run, checkpoint.open());
  if (run.team.size() > 1) {
    const std::string bytes = run.team.broadcast(state ? state->bytes() : "");
    if (!run.team.leads() && !bytes.empty()) state = SamplingState::read(bytes, run.problem);
  }
  Finding finding{Method::sample, Stop::time_limit, {0, run.ceiling}};
  if (!state) return finding;

  finding.stop = add_samples(run, *state, checkpoint);
  const SampleSums& total = state->done.total;
  finding.snapshots_solved = total.solved;
  if (total.moments.count > 0) {
    finding.estimate = {state->unit * total.moments.mean,
                        state->unit * interval_of(total, run.options.confidence),
                        total.moments.count, state->range_is_proven};
  }
  return finding;
}

}  // namespace entcap
