#include "capacity/sampling/two_levels.hpp"

#include <cmath>

#include "solvers/cbc_allowance.hpp"

namespace entcap {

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

}  // namespace entcap
