// The paper's method: solve every possible snapshot.
#include <fmt/format.h>

#include <algorithm>

#include "capacity/method_table.hpp"
#include "capacity/odometer.hpp"
#include "capacity/ordered_blocks.hpp"
#include "capacity/snapshot_sums.hpp"

namespace entcap {

Finding run_enumerate(const Run& run) {
  const Odometer odometer(run.problem.counts);
  const std::uint64_t count = odometer.count();
  if (count == 0) return {Method::enumerate, Stop::too_large, {0, run.ceiling}};
  const std::uint64_t size = run.options.solver == SnapshotSolver::cbc
                                 ? std::clamp<std::uint64_t>(count / 4096, 4, 64)
                                 : std::clamp<std::uint64_t>(count / 4096, 1024, 1 << 16);
  const std::uint64_t stride = clock_stride(run);
  Routers routers(run);

  SummedBlocks<SnapshotSums> done;
  Checkpoint checkpoint(run,
                        fmt::format("method=enumerate solver={} policy={}",
                                    name_of(run.options.solver), name_of(run.options.policy)),
                        [&] { return ByteWriter().put(done).take(); });
  if (const auto saved = checkpoint.open()) done = ByteReader(saved->state).get<decltype(done)>();

  OrderedBlocks<SnapshotSums> blocks{.count = (count + size - 1) / size};
  blocks.work = [&](std::uint64_t block, int thread) {
    SnapshotSums sums;
    Router& router = routers[thread];
    router.restart();
    std::vector<double> rates(rate_count(run));
    const auto solve = [&](const Snapshot& snapshot, double chance) {
      const Range value = router.settled_value(snapshot);
      if (!rates.empty()) {
        std::ranges::fill(rates, 0);
        router.add_rates(1, rates);
      }
      sums.add(chance, value, rates);
      return (value.exact() && sums.count % stride != 0) || !run.deadline.passed();
    };
    const bool whole = odometer.visit(block * size, std::min(count, (block + 1) * size), solve);
    return whole ? std::optional(sums) : std::nullopt;
  };
  blocks.wants_more = [&](const SnapshotSums& total) {
    run.tell({static_cast<double>(total.count) / static_cast<double>(count), total.count});
    return true;
  };
  blocks.sum(run, done, &checkpoint);
  const SnapshotSums& total = done.total;
  const bool whole = total.count == count;
  return {Method::enumerate,
          whole ? Stop::finished : Stop::time_limit,
          total.bounds(run, whole),
          std::nullopt,
          total.count,
          total.mean_rates()};
}

}  // namespace entcap
