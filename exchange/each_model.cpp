#include "exchange/each_model.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <mutex>

namespace entcap {

void for_each_model(std::size_t count, int threads, const std::atomic<bool>* interrupt,
                    const std::function<void(double)>& progress,
                    const std::function<void(std::size_t)>& work) {
  std::mutex mutex;
  std::size_t done = 0;
  const int cores = tbb::this_task_arena::max_concurrency();
  tbb::task_arena(threads > 0 ? std::min(threads, cores) : cores).execute([&] {
    tbb::parallel_for(std::size_t{0}, count, [&](std::size_t index) {
      if (interrupt != nullptr && interrupt->load()) return;
      work(index);
      if (!progress) return;
      const std::scoped_lock lock(mutex);
      progress(static_cast<double>(++done) / static_cast<double>(count));
    });
  });
}

}  // namespace entcap
