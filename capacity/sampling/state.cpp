#include "capacity/sampling/state.hpp"

#include <algorithm>

#include "capacity/sampling/format_1.hpp"
#include "capacity/sampling/pilot.hpp"

namespace entcap {
namespace {

constexpr double most_for_pilot = 0.5;

/// What a checkpoint of format 1 holds.
struct Format1Sums {
  std::uint64_t blocks = 0;
  Moments moments;
  double doubt = 0;
  std::uint64_t solved = 0;
};

SamplingState after_pilot(const Run& run) {
  Design design = design_sampling(run, run.options.risk ? Draws::of_proven_range : Draws::any);
  const double unit = design.range() + design.step * static_cast<double>(design.strata.size());
  SamplingState state{std::move(design), unit};
  if (!run.problem.traits.one_demand) state.rate_units = run.problem.most_rates();
  return state;
}

/// The stored samples and the new ones are independent and have the same mean, so they can be
/// pooled, in the larger of their units. This is done once, and does not look at the clock.
std::optional<SamplingState> migrate(const Run& run, const Format1Sums& stored) {
  Deadline unhurried(Deadline::never, run.deadline.interrupt());
  const Format1Unit old = format_1_unit(run.until(unhurried));
  SamplingState state = after_pilot(run.until(unhurried));
  if (unhurried.passed()) return std::nullopt;
  // Splitting alone misses shortcuts, so such samples would only spoil the interval.
  if (old.split && state.design.strata.front().shortcuts) return state;
  state.unit = std::max(state.unit, old.scale);
  state.inherited_range_is_proven = !old.split;
  const double factor = old.scale / state.unit;
  const auto& [count, mean, squares] = stored.moments;
  const double doubt = stored.doubt / static_cast<double>(count);
  state.inherited = {{count, factor * mean, factor * factor * squares},
                     {count, factor * (mean + doubt), factor * factor * squares},
                     stored.solved};
  return state;
}

}  // namespace

SampleSums SamplingState::total() const {
  SampleSums sums = inherited;
  sums += done.total;
  return sums;
}

std::string SamplingState::bytes() const {
  return ByteWriter()
      .put(design)
      .put(unit)
      .put(inherited_range_is_proven)
      .put(inherited)
      .put(done)
      .put_list(rate_units)
      .take();
}

SamplingState SamplingState::read(const std::string& bytes, const Problem& problem) {
  ByteReader reader(bytes);
  return {Design::read(reader, problem),
          reader.get<double>(),
          reader.get<bool>(),
          reader.get<SampleSums>(),
          reader.get<SummedBlocks<SampleSums>>(),
          reader.get_list<double>()};
}

std::optional<SamplingState> start_sampling(const Run& run,
                                            const std::optional<Checkpoint::Saved>& saved) {
  if (saved && saved->format == 1) {
    const auto stored = ByteReader(saved->state).get<Format1Sums>();
    if (stored.moments.count > 0) return migrate(run, stored);
  } else if (saved && !saved->state.empty()) {
    SamplingState state = SamplingState::read(saved->state, run.problem);
    if (state.design.range_is_proven() || !run.options.risk) return state;
    throw InputError(
        run.options.checkpoint.string(), 0,
        "the checkpoint's samples were drawn by splitting, which has no proven range; for a risk, "
        "name another file");
  }
  return start_with_pilot(run);
}

SamplingState start_with_pilot(const Run& run) {
  // A run that only the clock ends cannot be repeated anyway, so its pilot may hurry.
  const CapacityOptions& options = run.options;
  const bool repeatable = options.samples || options.gap || !options.checkpoint.empty();
  Deadline piloting(run.deadline,
                    repeatable ? Deadline::never : most_for_pilot * run.deadline.left());
  return after_pilot(run.until(piloting));
}

}  // namespace entcap
