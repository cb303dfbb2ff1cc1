// The methods. Every process of the run's team calls the first three; the rest need a team of one.
#pragma once

#include "capacity/run.hpp"

namespace entcap {

Finding run_exact(const Run& run);
Finding run_enumerate(const Run& run);
Finding run_sample(const Run& run);

Finding run_most_likely(const Run& run);
Finding run_bounds(const Run& run);
Finding run_automatic(const Run& run);

}  // namespace entcap
