#include "capacity/sampling/state.hpp"

#include <algorithm>

#include "capacity/sampling/format_1.hpp"
#include "capacity/sampling/pilot.hpp"

namespace entcap {
namespace {

constexpr double most_for_pilot = 0.5;

SamplingState after_pilot(const Run& run) {
  Design design = design_sampling(run);
  const double unit = design.range();
  const bool proven = design.range_is_proven();
  return {std::move(design), unit, proven};
}

/// The stored samples and the new ones are independent and have the same mean, so they can be
/// pooled, in the larger of their units. This is done once, and does not look at the clock.
std::optional<SamplingState> migrate(const Run& run, SampleSums stored) {
  Deadline unhurried(Deadline::never, run.deadline.interrupt());
  const Format1Unit old = format_1_unit(run.until(unhurried));
  SamplingState state = after_pilot(run.until(unhurried));
  if (unhurried.passed()) return std::nullopt;
  // Splitting alone misses shortcuts, so such samples would only spoil the interval.
  if (old.split && state.design.strata.front().shortcuts) return state;
  state.unit = std::max(state.unit, old.scale);
  state.range_is_proven = state.range_is_proven && !old.split;
  const double factor = old.scale / state.unit;
  stored.moments.mean *= factor;
  stored.moments.squares *= factor * factor;
  stored.doubt *= factor;
  state.inherited = stored.moments.count;
  state.done.total = stored;
  return state;
}

}  // namespace

std::string SamplingState::bytes() const {
  return ByteWriter().put(design).put(unit).put(range_is_proven).put(inherited).put(done).take();
}

SamplingState SamplingState::read(const std::string& bytes, const Problem& problem) {
  ByteReader reader(bytes);
  return {Design::read(reader, problem), reader.get<double>(), reader.get<bool>(),
          reader.get<std::uint64_t>(), reader.get<SummedBlocks<SampleSums>>()};
}

std::optional<SamplingState> start_sampling(const Run& run,
                                            const std::optional<Checkpoint::Saved>& saved) {
  if (saved && saved->format == 1) {
    const SampleSums stored = ByteReader(saved->state).get<SummedBlocks<SampleSums>>().total;
    if (stored.moments.count > 0) return migrate(run, stored);
  } else if (saved && !saved->state.empty()) {
    return SamplingState::read(saved->state, run.problem);
  }
  // A run that only the clock ends cannot be repeated anyway, so its pilot may hurry.
  const CapacityOptions& options = run.options;
  const bool repeatable = options.samples || options.gap || !options.checkpoint.empty();
  Deadline piloting(run.deadline,
                    repeatable ? Deadline::never : most_for_pilot * run.deadline.left());
  return after_pilot(run.until(piloting));
}

}  // namespace entcap
