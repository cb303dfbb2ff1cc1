// Monte Carlo. A sample's random numbers depend on its number and the seed, and the blocks are
// summed in order, so the digits do not depend on the threads or ranks.
#include <fmt/core.h>

#include "capacity/methods.hpp"
#include "capacity/ordered_blocks.hpp"
#include "capacity/sampling/design.hpp"
#include "capacity/sampling/moments.hpp"
#include "capacity/sampling/schedule.hpp"
#include "capacity/snapshot_sums.hpp"

namespace entcap {
namespace {

/// Stopping at a gap is the more honest, the better the variance is known by then.
constexpr std::uint64_t least_samples_for_gap = 500;
constexpr double most_for_pilot = 0.5;
constexpr double cbc_cost = 200'000;

struct SampleSums {
  Moments moments;
  /// What the snapshots that were not proven may add.
  double doubt = 0;
  std::uint64_t solved = 0;

  void operator+=(const SampleSums& other) {
    moments += other.moments;
    doubt += other.doubt;
    solved += other.solved;
  }

  Range interval(double confidence) const {
    return unit_interval(moments, confidence, doubt / static_cast<double>(moments.count));
  }
};

std::optional<SampleSums> sum_samples(const Run& run, const Design& design, Router& router,
                                      std::uint64_t first, std::uint64_t last) {
  const std::uint64_t stride = clock_stride(run);
  SampleSums sums;
  DrawScratch scratch;
  for (std::uint64_t number = first; number < last; ++number) {
    Random random(run.options.seed, number);
    Range sample;
    design.draw(random, scratch, [&](const Snapshot& snapshot, double factor) {
      std::uint64_t budget = design.proof_budget;
      sample += factor * router.value(snapshot, budget);
      ++sums.solved;
    });
    if ((!sample.exact() || number % stride == 0) && run.deadline.passed()) return std::nullopt;
    sums.moments.add(sample.lower -
                     (design.plain() ? design.controls.forecast(scratch.snapshot) : 0));
    sums.doubt += sample.width();
  }
  return sums;
}

std::string settings_of(const CapacityOptions& options) {
  return fmt::format("method=sample solver={} policy={} seed={} samples={}",
                     name_of(options.solver), name_of(options.policy), options.seed,
                     options.samples ? std::to_string(*options.samples) : "open");
}

}  // namespace

Finding run_sample(const Run& run) {
  const CapacityOptions& options = run.options;
  // A checkpoint's samples are in the units of the whole pilot's design, so there it runs to its
  // end. A run that only the clock ends cannot be repeated anyway, so its pilot may hurry.
  const bool repeatable = options.samples || options.gap || run.team.size() > 1;
  Deadline unhurried;
  Deadline piloting(run.deadline,
                    repeatable ? Deadline::never : most_for_pilot * run.deadline.left());
  const Design design =
      design_sampling(run.until(options.checkpoint.empty() ? piloting : unhurried));
  const std::uint64_t wanted = options.samples.value_or(Schedule::most_samples);
  const Schedule schedule(wanted, options.solver == SnapshotSolver::cbc ? cbc_cost : design.cost);
  Routers routers(run);
  bool closed = false;

  OrderedBlocks<SampleSums> blocks{.count = schedule.blocks(), .settings = settings_of(options)};
  blocks.work = [&](std::uint64_t block, int thread) -> std::optional<SampleSums> {
    if (run.deadline.passed()) return std::nullopt;
    return sum_samples(run, design, routers[thread], schedule.start(block),
                       schedule.start(block + 1));
  };
  blocks.wants_more = [&](const SampleSums& total) {
    double fraction = static_cast<double>(total.moments.count) / static_cast<double>(wanted);
    if (options.gap && total.moments.count >= least_samples_for_gap) {
      const double gap = total.interval(options.confidence).gap();
      closed = gap <= *options.gap;
      fraction = std::max(fraction, std::min(1.0, *options.gap * *options.gap / (gap * gap)));
    }
    run.tell({std::max(fraction, run.deadline.used()), total.solved});
    return !closed;
  };
  const SampleSums total = blocks.sum(run);

  const std::uint64_t count = total.moments.count;
  Finding finding{Method::sample,
                  count == wanted ? Stop::finished
                  : closed        ? Stop::gap
                                  : Stop::time_limit,
                  {0, run.ceiling},
                  std::nullopt,
                  total.solved};
  if (count > 0) {
    finding.estimate = {design.scale * total.moments.mean,
                        design.scale * total.interval(options.confidence), count};
  }
  return finding;
}

}  // namespace entcap
