#include "output/direct_output.hpp"

#include <fmt/format.h>

#include <cmath>

#include "entcap/ceilings.hpp"
#include "entcap/mention.hpp"
#include "network/link_model.hpp"
#include "network/valuation.hpp"
#include "output/fields.hpp"

namespace entcap {

CapacityResult as_rate(const Question& question, CapacityResult result) {
  return divided(std::move(result), capacity_per_rate(question));
}

std::string verdict_on_direct(const Question& question, const CapacityResult& rate, double direct) {
  const Measure measure = question.value.measure;
  if (measure == Measure::negativity || measure == Measure::custom)
    return fmt::format("{} cannot be compared with it", unit_of(measure));
  const Interval likely = rate.interval.value_or(Interval{rate.lower, rate.upper});
  const bool beats = likely.low > direct;
  if (!beats && likely.high > direct)
    return fmt::format("the rate's {} open whether it beats that",
                       rate.interval ? "interval leaves" : "bounds leave");
  const double ratio = rate.capacity.value_or(beats ? rate.lower : rate.upper) / direct;
  const std::string_view sense = rate.exact      ? ""
                                 : rate.capacity ? "about "
                                 : beats         ? "at least "
                                                 : "at most ";
  const std::string times =
      std::isnormal(ratio) ? fmt::format(" ({}{:.4g} times as much)", sense, ratio) : "";
  // A noisy pair is worth less than an ebit, so a count of them can only fall short.
  if (beats && measure == Measure::pairs &&
      (has_ages(question.block) || !is_noiseless(question.network))) {
    return fmt::format("there are more pairs{}, but noisy ones: compare with {}", times,
                       mention("measure", "bb84"));
  }
  const bool certain = beats ? rate.lower > direct : rate.upper <= direct;
  return fmt::format("{}the rate {} it{}", certain ? "" : "by its interval, ",
                     beats ? "beats" : "does not beat", times);
}

}  // namespace entcap
