#include "bench/support/timing.hpp"

#include <algorithm>

#include "support/deadline.hpp"

namespace entcap::bench {

double best_seconds(int runs, const std::function<void()>& work) {
  double best = Deadline::never;
  for (int run = 0; run < runs; ++run) {
    const Deadline clock;
    work();
    best = std::min(best, clock.elapsed());
  }
  return best;
}

}  // namespace entcap::bench
