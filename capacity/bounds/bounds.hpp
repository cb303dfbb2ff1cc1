#pragma once

#include "capacity/run.hpp"

namespace entcap {

/// Bounds that are still wider than `gap` after so many seconds are given up.
struct Patience {
  double seconds = Deadline::never;
  double gap = 1;
};

Finding run_bounds(const Run& run, const Patience& patience);

}  // namespace entcap
