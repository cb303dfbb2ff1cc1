#include "capacity/sampling/two_levels.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/cbc_allowance.hpp"

namespace entcap {

double Anchoring::full_share_at(std::uint64_t number) const {
  return number < 2 ? 1 : full_share;
}

double Anchoring::guess(const Range& range, double chance, double known) const {
  // The least that a snapshot counts as is L - (A - L) (1 / π - 1).
  const double rise = anchor * range.width();
  const double room = (range.lower - known) * chance;
  return range.lower + (rise * (1 - chance) <= room ? rise : room / (1 - chance));
}

std::uint64_t second_level_steps(std::uint64_t number) {
  // Eight milliseconds. They grow as the interval narrows, with the root of the samples.
  constexpr double first_steps = 400'000;
  constexpr double samples_at_first = 4096;
  return static_cast<std::uint64_t>(first_steps *
                                    std::sqrt(1 + static_cast<double>(number) / samples_at_first));
}

Range two_level_value(Router& router, const LazySnapshot& snapshot, double weight, double full_step,
                      std::uint64_t number, Random& random, double known) {
  // The threshold is drawn whatever the solver finds, so that later draws do not depend on it.
  const double uniform = random.uniform();
  Effort first{full_step == 0 ? second_level_steps(number) : 0};
  Range range = router.lazy_value(snapshot, first);
  if (known > range.lower) range = checked_range(known, range.upper);
  if (full_step == 0 || is_settled(range)) return weight * range;
  Effort second{second_level_steps(number)};
  const double step = full_step / weight;
  if (range.width() >= step) return weight * intersect(range, router.lazy_value(snapshot, second));

  const Range outcomes{weight * range.lower, weight * range.lower + full_step};
  second.threshold = range.lower + uniform * step;
  if (second.threshold >= range.upper) return Range::exactly(outcomes.lower);
  const Range refined = router.lazy_value(snapshot, second);
  if (refined.lower > second.threshold) return Range::exactly(outcomes.upper);
  return refined.upper <= second.threshold * (1 + 1e-11) ? Range::exactly(outcomes.lower)
                                                         : outcomes;
}

Range anchored_value(Router& router, const LazySnapshot& snapshot, double weight, double full_step,
                     const Anchoring& anchoring, std::uint64_t number, double lot, double known) {
  Effort first;
  const std::optional<Range> rough =
      anchoring.rough ? router.rough_value(snapshot, first) : std::nullopt;
  Range range = rough ? *rough : router.lazy_value(snapshot, first);
  if (!rough && is_settled(range))
    return weight * checked_range(std::max(known, range.lower), range.upper);
  if (known > range.lower) range = checked_range(known, range.upper);
  const double chance =
      std::clamp(weight * range.width() / full_step, anchoring.full_share_at(number), 1.0);
  const double guess = anchoring.guess(range, chance, known);
  if (lot >= chance) return Range::exactly(weight * guess);
  Effort second{second_level_steps(number)};
  const Range found = intersect(range, router.lazy_value(snapshot, second));
  const auto counted = [&](double value) {
    return std::max(known, guess + (value - guess) / chance);
  };
  return weight * Range{counted(found.lower), counted(found.upper)};
}

}  // namespace entcap
