// The paper's method: solve every possible snapshot.
#include <fmt/core.h>

#include <algorithm>

#include "capacity/method_table.hpp"
#include "capacity/ordered_blocks.hpp"
#include "capacity/snapshot_sums.hpp"

namespace entcap {
namespace {

/// Years of work for one core.
constexpr std::uint64_t most_snapshots = 1'000'000'000'000'000;

/// Numbers the snapshots of positive probability, the last link fastest.
class Odometer {
 public:
  explicit Odometer(const PairCounts& counts) {
    for (std::size_t link = 0; link < counts.size(); ++link) {
      const factoring::Pairs* pairs = factoring::make_pairs(arena_, counts[link]);
      wheels_.push_back(pairs);
      if (count_ > most_snapshots / size(*pairs)) {
        count_ = 0;
        return;
      }
      count_ *= size(*pairs);
    }
  }

  /// 0 if there are too many.
  std::uint64_t count() const { return count_; }

  /// Calls `visit(snapshot, probability)` for the numbers from `first` to before `last`, while it
  /// returns true. Says whether it got through.
  template <class Visit>
  bool visit(std::uint64_t first, std::uint64_t last, const Visit& visit) const {
    const std::size_t links = wheels_.size();
    Snapshot snapshot(links);
    std::uint64_t rest = first;
    for (std::size_t i = links; i-- > 0; rest /= size(*wheels_[i])) {
      snapshot[i] = wheels_[i]->least + static_cast<int>(rest % size(*wheels_[i]));
    }
    std::vector<double> chance(links + 1, 1);
    for (std::size_t changed = 0; first < last; ++first) {
      for (std::size_t i = changed; i < links; ++i) {
        chance[i + 1] = chance[i] * wheels_[i]->chance(snapshot[i]);
      }
      if (!visit(snapshot, chance[links])) return false;
      for (changed = links; changed > 0;) {
        --changed;
        if (snapshot[changed]++ < wheels_[changed]->most) break;
        snapshot[changed] = wheels_[changed]->least;
      }
    }
    return true;
  }

 private:
  static std::uint64_t size(const factoring::Pairs& pairs) { return pairs.most - pairs.least + 1; }

  factoring::Arena arena_;
  std::vector<const factoring::Pairs*> wheels_;
  std::uint64_t count_ = 1;
};

}  // namespace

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
