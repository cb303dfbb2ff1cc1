#pragma once

#include <functional>

namespace entcap::bench {

/// The shortest wall-clock time of `runs` calls, in seconds. Other load only ever adds to a time.
double best_seconds(int runs, const std::function<void()>& work);

}  // namespace entcap::bench
