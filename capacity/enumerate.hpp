// A sum over every possible snapshot, on threads and ranks, with a checkpoint.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "capacity/odometer.hpp"
#include "capacity/ordered_blocks.hpp"
#include "capacity/snapshot_sums.hpp"

namespace entcap {

/// Adds to `done` the blocks that it lacks. `start_block(sums, thread)` returns a function that
/// adds a snapshot of a given chance to `sums`, and says whether it was proven. `slow` is for a
/// router that takes milliseconds, and `settings` are those of Checkpoint beyond the options'.
template <class Sums, class StartBlock>
Stop sum_all_snapshots(const Run& run, SummedBlocks<Sums>& done, bool slow,
                       std::string_view settings, const StartBlock& start_block) {
  const PairCounts* counts = run.problem.listed_counts();
  if (counts == nullptr) return Stop::too_large;
  const Odometer odometer(*counts);
  const std::uint64_t count = odometer.count();
  if (count == 0) return Stop::too_large;
  // Some thousands of blocks, each of a millisecond to a second. Checkpoints count in these sizes.
  const std::uint64_t size = slow ? std::clamp<std::uint64_t>(count / 4096, 4, 64)
                                  : std::clamp<std::uint64_t>(count / 4096, 1024, 1 << 16);
  const std::uint64_t stride = slow ? 1 : clock_stride(run);
  Checkpoint checkpoint(
      run,
      fmt::format("method=enumerate solver={} policy={}{}", name_of(run.options.solver),
                  name_of(run.options.policy), settings),
      [&] { return ByteWriter().put(done).take(); });
  if (const auto saved = checkpoint.open()) ByteReader(saved->state).into(done);

  OrderedBlocks<Sums> blocks{.count = (count + size - 1) / size};
  blocks.work = [&](std::uint64_t block, int thread) {
    Sums sums;
    auto add = start_block(sums, thread);
    std::uint64_t seen = 0;
    const auto solve = [&](const Snapshot& snapshot, double chance) {
      return (add(snapshot, chance) && ++seen % stride != 0) || !run.deadline.passed();
    };
    const bool whole = odometer.visit(block * size, std::min(count, (block + 1) * size), solve);
    return whole ? std::optional(sums) : std::nullopt;
  };
  blocks.wants_more = [&](const Sums&) {
    const std::uint64_t seen = std::min(count, (done.count + 1) * size);
    run.tell({static_cast<double>(seen) / static_cast<double>(count), seen});
    return true;
  };
  blocks.sum(run, done, &checkpoint);
  return done.count == blocks.count ? Stop::finished : Stop::time_limit;
}

}  // namespace entcap
