#include "capacity/sampling/state.hpp"

#include <algorithm>

#include "capacity/sampling/format_1.hpp"

namespace entcap {
namespace {

/// Of the time. A better design could not make up for more.
constexpr double most_for_pilot = 0.5;

/// What a checkpoint of format 1 holds.
struct Format1Sums {
  std::uint64_t blocks = 0;
  Moments moments;
  double doubt = 0;
  std::uint64_t solved = 0;
};

/// The stored samples and the new ones are independent and have the same mean, so they can be
/// pooled, in the larger of their units. This is done once, and does not look at the clock.
std::optional<SamplingState> from_format_1(const Run& run, Draws draws, const Format1Sums& stored) {
  Deadline unhurried(Deadline::never, run.deadline.interrupt());
  const Format1Unit old = format_1_unit(run.until(unhurried));
  SamplingState state{design_sampling(run.until(unhurried), draws)};
  if (unhurried.passed()) return std::nullopt;
  // Splitting alone misses shortcuts, so such samples would only spoil the interval.
  if (old.split && state.design.strata.front().shortcuts) return state;
  state.units = {std::max(state.design.unit(), old.scale)};
  state.foreign_range_is_proven = !old.split;
  const double factor = old.scale / state.units.front();
  const auto& [count, mean, squares] = stored.moments;
  const Moments low{count, factor * mean, factor * factor * squares};
  const Moments high{count, factor * (mean + stored.doubt / static_cast<double>(count)),
                     low.squares};
  state.foreign = {count, stored.solved, {{low, high}}};
  state.older = count;
  return state;
}

/// The total, and then each demand's rate.
SampleSums format_2_sums(ByteReader& reader) {
  const auto total = reader.get<ValueSums>();
  SampleSums sums{total.low.count, reader.get<std::uint64_t>(), {total}};
  for (const Moments& rate : reader.get<std::vector<Moments>>())
    sums.values.push_back({rate, rate});
  return sums;
}

SamplingState from_format_2(const std::string& bytes, const Problem& problem) {
  ByteReader reader(bytes);
  SamplingState state{Design::read(reader, problem, 2), {reader.get<double>()}};
  reader.into(state.foreign_range_is_proven);
  state.foreign = format_2_sums(reader);
  [[maybe_unused]] const auto blocks = reader.get<std::uint64_t>();
  state.done.total = format_2_sums(reader);
  for (const double unit : reader.get<std::vector<double>>()) state.units.push_back(unit);
  state.older = state.count();
  return state;
}

/// Formats 2 and 3 have a design for a link of each age. Their samples are pooled with those of a
/// new design, in the larger of the two units.
SamplingState with_merged_ages(const Run& run, Draws draws, const SavedState& saved) {
  const Problem by_age(*run.problem.aged, Problem::Form::by_age, run.options);
  SamplingState state = saved.format == 2 ? from_format_2(saved.state, by_age)
                                          : SamplingState::read(saved.state, by_age, saved.format);
  state.foreign += state.done.total;
  state.foreign_range_is_proven = state.foreign_range_is_proven && state.design.range_is_proven();
  state.older = state.foreign.count;
  state.done = {};
  Deadline unhurried(Deadline::never, run.deadline.interrupt());
  state.design =
      design_sampling(run.until(unhurried), state.units.size() == 1 ? draws : Draws::plain);
  const double factor = std::min(1.0, state.units.front() / state.design.unit());
  state.units.front() /= factor;
  for (Moments* moments : {&state.foreign.values.front().low, &state.foreign.values.front().high})
    *moments = {moments->count, factor * moments->mean, factor * factor * moments->squares};
  return state;
}

}  // namespace

std::string SamplingState::bytes() const {
  ByteWriter writer;
  writer.put(design).put(units).put(older).put(foreign).put(foreign_range_is_proven).put(done);
  writer.put_text(steering);
  return writer.take();
}

SamplingState SamplingState::read(const std::string& bytes, const Problem& problem, int format) {
  ByteReader reader(bytes);
  SamplingState state{Design::read(reader, problem, format)};
  const auto read_sums = [&](SampleSums& sums) {
    reader.into(sums.count).into(sums.solved).into(sums.values);
    reader.into(sums.histogram).into(sums.worst);
    if (format > 3) reader.into(sums.records);
  };
  reader.into(state.units).into(state.older);
  read_sums(state.foreign);
  reader.into(state.foreign_range_is_proven).into(state.done.count);
  read_sums(state.done.total);
  if (format > 3) state.steering = reader.get_text();
  return state;
}

std::optional<SamplingState> start_sampling(const Run& run, Draws draws,
                                            const std::optional<SavedState>& saved) {
  const CapacityOptions& options = run.options;
  if (options.risk) draws = std::min(draws, Draws::of_proven_range);
  if (saved && saved->format == 1) {
    const auto stored = ByteReader(saved->state).get<Format1Sums>();
    if (stored.moments.count > 0) return from_format_1(run, draws, stored);
  } else if (saved && !saved->state.empty()) {
    const std::optional<Question>& aged = run.problem.aged;
    if (saved->format < 4 && aged && aged->network.links().size() == run.problem.counts.size())
      return with_merged_ages(run, draws, *saved);
    SamplingState state = saved->format == 2
                              ? from_format_2(saved->state, run.problem)
                              : SamplingState::read(saved->state, run.problem, saved->format);
    if (state.design.range_is_proven() || !options.risk) return state;
    throw InputError(
        options.checkpoint.string(), 0,
        "the checkpoint's samples were drawn by splitting, which has no proven range; for a risk, "
        "name another file");
  }
  // A run that only the clock ends cannot be repeated anyway, so its pilot may hurry.
  const bool repeatable = options.samples || options.gap || !options.checkpoint.empty();
  Deadline piloting(run.deadline,
                    repeatable ? Deadline::never : most_for_pilot * run.deadline.left());
  return SamplingState{design_sampling(run.until(piloting), draws)};
}

}  // namespace entcap
