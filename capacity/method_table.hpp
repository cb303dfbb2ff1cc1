// The one table of methods. The options' checks and defaults, `auto`, the program's help and the
// tests of every method all read it.
#pragma once

#include "capacity/run.hpp"
#include "entcap/methods.hpp"
#include "network/needs.hpp"

namespace entcap {

struct MethodEntry {
  MethodInfo info;
  /// Every process of the run's team calls a resumable method; the others get a team of one.
  /// Null for `automatic`, which is the scheduler's choice among the others.
  Finding (*run)(const Run&);
  /// Where these are not met, `fallback` runs in its place. Without one, the question is refused.
  Needs needs;
  std::optional<Method> fallback;
  /// The gap at which it stops, unless the options set a gap or a count.
  std::optional<double> default_gap;
  /// Whether its bounds are final, so that no others are added to them.
  bool own_bounds_only = false;
};

/// The entry of `method`, or of its fallback if `traits` lack what it needs.
const MethodEntry& entry_for(Method method, const Traits& traits);

Finding run_exact(const Run& run);
Finding run_enumerate(const Run& run);
Finding run_bounds(const Run& run);
Finding run_most_likely(const Run& run);
Finding run_sample(const Run& run);

}  // namespace entcap
