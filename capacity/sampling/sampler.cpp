#include "capacity/sampling/sampler.hpp"

#include <fmt/format.h>

#include <utility>

#include "capacity/sampling/proven_interval.hpp"
#include "capacity/sampling/schedule.hpp"
#include "capacity/sampling/two_levels.hpp"
#include "capacity/snapshot_sums.hpp"

namespace entcap {
namespace {

/// Stopping at a gap is the more honest, the better the variance is known by then.
constexpr std::uint64_t least_samples_for_gap = 500;
/// A fifth of a millisecond, beside which a look at the clock costs nothing.
constexpr double steps_between_looks = 10'000;

Range with_cut_off(const Range& interval, double unit) {
  return unit * Range{interval.lower, interval.upper + cut_off_share};
}

Range likely_interval(const ValueSums& sums, double confidence) {
  return unit_interval(sums.low, sums.high, confidence);
}

std::optional<SampleSums> sum_block(const Run& run, const SamplingState& state, Observer& observer,
                                    std::uint64_t first, std::uint64_t last, double cost) {
  const std::uint64_t stride = 1 + static_cast<std::uint64_t>(steps_between_looks / cost);
  SampleSums sums{last - first, 0, std::vector<ValueSums>(state.units.size())};
  observer.restart(sums);
  DrawScratch scratch;
  for (std::uint64_t number = first; number < last; ++number) {
    Sample sample(state, run.options.seed, number, scratch, sums);
    observer.observe(sample);
    if (number % stride == 0 && run.deadline.passed()) return std::nullopt;
  }
  // The deadline may have cut a search short, and the sums must not depend on the clock.
  return run.deadline.passed() ? std::nullopt : std::optional(std::move(sums));
}

/// The blocks from `first` up to `end`.
struct Stage {
  std::uint64_t first = 0;
  std::uint64_t end = 0;
};

Stage stage_of(std::uint64_t block, const Stages& stages) {
  Stage stage;
  while (stage.end <= block)
    stage = {stage.end, stage.end + std::max(stages.least_blocks, stage.end / 8)};
  return stage;
}

/// Sums `blocks` stage by stage, while the leader has not `closed` the run.
void sum_in_stages(const Run& run, const Stages& stages, OrderedBlocks<SampleSums> blocks,
                   const bool& closed, SamplingState& state, Checkpoint& checkpoint) {
  const std::uint64_t all = blocks.count;
  blocks.wants_more = [&, wants_more = blocks.wants_more](const SampleSums& total) {
    if (state.done.count + 1 == blocks.count) state.steering = stages.conclude();
    return wants_more(total);
  };
  while (true) {
    const bool more = state.done.count < all && !closed && !run.deadline.passed();
    const std::string news = run.team.broadcast(
        ByteWriter().put(more).put(state.done.count).put_text(state.steering).take());
    ByteReader reader(news);
    if (!reader.get<bool>()) return;
    const Stage stage = stage_of(reader.get<std::uint64_t>(), stages);
    blocks.count = std::min(stage.end, all);
    stages.follow(std::string(reader.get_text()), blocks.count - stage.first);
    blocks.sum(run, state.done, &checkpoint);
  }
}

}  // namespace

Range Sample::value_of(Router& router, const LazySnapshot& snapshot, double weight, double known) {
  if (design.anchoring.used())
    return anchored_value(router, snapshot, weight, design.step, design.anchoring, number_, lot_,
                          known);
  return two_level_value(router, snapshot, weight, design.step, number_, random, known);
}

Range Sample::within_range(const Range& total) const {
  if (!design.range_is_proven()) return total;
  return {std::min(design.unit(), total.lower), std::min(design.unit(), total.upper)};
}

void Sample::add_rates(std::size_t first, std::span<double> rates) {
  for (double& rate : rates) {
    add(first, Range::exactly(std::min(std::exchange(rate, 0), units_[first])));
    ++first;
  }
}

void Sample::add_full_rates(std::size_t first, std::span<double> rates) {
  if (!design.anchoring.used()) return add_rates(first, rates);
  for (double& rate : rates) {
    const double seen = std::min(std::exchange(rate, 0), units_[first]);
    if (is_full() && units_[first] != 0) add_repeated(first, Range::exactly(seen));
    ++first;
  }
}

Stop Sampler::sample(const Run& run) {
  const std::string settings =
      fmt::format("method=sample solver={} policy={} seed={} samples={}{}",
                  name_of(options_.solver), name_of(options_.policy), options_.seed,
                  options_.samples ? std::to_string(*options_.samples) : "open", subject_.settings);
  // A design without samples may come from a pilot that was cut short, and is not kept.
  Checkpoint checkpoint(run, settings,
                        [&] { return state_ && count() > 0 ? state_->bytes() : ""; });
  if (run.team.leads() && count() == 0) {
    const std::optional<SavedState> saved = checkpoint.open();
    state_ = subject_.design && !saved ? SamplingState{*subject_.design}
                                       : start_sampling(run, subject_.draws, saved);
  }
  const auto share_state = [&] {
    if (run.team.size() == 1) return;
    const std::string bytes = run.team.broadcast(run.team.leads() && state_ ? state_->bytes() : "");
    if (!run.team.leads() && !bytes.empty()) state_ = SamplingState::read(bytes, run.problem);
  };
  share_state();
  if (!state_) return Stop::time_limit;
  const Stop stop = add_samples(run, *state_, checkpoint);
  share_state();
  return ByteReader(run.team.broadcast(ByteWriter().put(stop).take())).get<Stop>();
}

Stop Sampler::add_samples(const Run& run, SamplingState& state, Checkpoint& checkpoint) const {
  const Observers kind = subject_.observers(run, state.design);
  if (state.units.empty()) state.units = kind.units;
  const std::uint64_t wanted = options_.samples.value_or(Schedule::most_samples);
  const Schedule schedule(wanted - state.older, kind.cost,
                          state.design.restart_cost + static_cast<double>(state.units.size()));
  std::optional<double> wanted_gap = subject_.gap ? options_.gap : std::nullopt;
  if (subject_.gap && options_.method == Method::automatic && !options_.samples)
    wanted_gap = wanted_gap.value_or(ample_gap);
  PerThread<Observer> observers(run, kind.make);
  bool closed = false;

  OrderedBlocks<SampleSums> blocks{.count = schedule.blocks()};
  blocks.work = [&](std::uint64_t block, int thread) -> std::optional<SampleSums> {
    if (run.deadline.passed()) return std::nullopt;
    return sum_block(run, state, observers[thread], state.older + schedule.start(block),
                     state.older + schedule.start(block + 1), kind.cost);
  };
  blocks.wants_more = [&](const SampleSums& total) {
    double fraction = static_cast<double>(count()) / static_cast<double>(wanted);
    if (wanted_gap && count() >= least_samples_for_gap) {
      const double gap = subject_.gap();
      closed = gap <= *wanted_gap;
      fraction = std::max(fraction, closed ? 1 : *wanted_gap * *wanted_gap / (gap * gap));
    }
    closed = closed || (subject_.enough && subject_.enough());
    run.tell({std::max(fraction, run.deadline.used()), total.solved});
    return !closed;
  };
  if (run.team.leads() && count() > 0) blocks.wants_more(state.done.total);
  if (subject_.stages) {
    sum_in_stages(run, *subject_.stages, blocks, closed, state, checkpoint);
  } else {
    // Units that were found past the deadline need not be those of the other processes.
    if (closed || run.deadline.passed()) blocks.count = 0;
    blocks.sum(run, state.done, &checkpoint);
  }
  return count() == wanted ? Stop::finished : closed ? Stop::gap : Stop::time_limit;
}

const SamplingState& Sampler::state() const {
  if (!state_) throw Error("internal error: an estimate was asked of no sample");
  return *state_;
}

ValueSums Sampler::own_sums(std::size_t value) const {
  const bool of_full = value >= subject_.first_of_full && state().design.anchoring.used();
  return of_full && unit(value) != 0 ? sums().values[value] : sums().of(value);
}

ValueSums Sampler::sums_of(std::size_t value) const {
  ValueSums pooled = state().foreign.of(value);
  pooled += own_sums(value);
  return pooled;
}

Range Sampler::interval(std::size_t value, double share) const {
  if (options_.risk) {
    const auto [low, high] = own_sums(value);
    return with_cut_off(proven_unit_interval(low, high, share * *options_.risk), unit(value));
  }
  return with_cut_off(likely_interval(sums_of(value), options_.confidence), unit(value));
}

Range Sampler::controlled_interval(std::size_t value) const {
  return controlled_interval(value, design().controls, design().centre);
}

Range Sampler::controlled_interval(std::size_t value, const Controls& controls, double centre,
                                   double explained) const {
  if (!options_.risk) {
    ValueSums pooled = sums_of(value);
    for (Moments* end : {&pooled.low, &pooled.high})
      end->squares = std::max(0.0, end->squares - explained);
    return with_cut_off(likely_interval(pooled, options_.confidence), unit(value));
  }
  const Range forecasts = 1 / unit(value) * controls.range();
  centre /= unit(value);
  const auto [low, high] = sums().of(value);
  const Range proven = proven_interval(low, high, {-forecasts.upper, 1 - forecasts.lower},
                                       {&centre, 1}, *options_.risk);
  return with_cut_off({std::max(0.0, proven.lower), std::max(0.0, proven.upper)}, unit(value));
}

bool Sampler::allows_for_unseen() const {
  return options_.risk || (state().design.range_is_proven() && state().foreign_range_is_proven);
}

Finding Sampler::finding(const Run& run, double estimate, const Range& range,
                         std::size_t first_rate) const {
  Finding found{.method = Method::sample,
                .bounds = {0, run.ceiling},
                .snapshots_solved = state().foreign.solved + sums().solved};
  Estimate& total = found.estimate.emplace(Estimate{estimate, range, count(), allows_for_unseen()});
  for (std::size_t k = 0; k < rate_count(run); ++k) {
    found.rates.push_back(mean(first_rate + k));
    total.rates.push_back(interval(first_rate + k));
  }
  return found;
}

}  // namespace entcap
