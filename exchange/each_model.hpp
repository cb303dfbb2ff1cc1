#pragma once

#include <atomic>
#include <cstddef>
#include <functional>

namespace entcap {

/// Runs `work` for each index below `count` on `threads` threads (0 for every core), until the
/// interrupt flag is set. The first exception ends the run and is passed on.
void for_each_model(std::size_t count, int threads, const std::atomic<bool>* interrupt,
                    const std::function<void(double)>& progress,
                    const std::function<void(std::size_t)>& work);

}  // namespace entcap
