// The paper's bounds: solve the most likely snapshots, and allow anything for the rest.
#include <algorithm>
#include <map>
#include <mutex>

#include "capacity/method_table.hpp"
#include "capacity/snapshot_sums.hpp"
#include "network/likely_snapshots.hpp"

namespace entcap {
namespace {

/// So little is granted under any limit.
constexpr std::size_t least_memory = std::size_t{16} << 20;
/// About half a second of sorting.
constexpr double most_sorted_entries = 3e6;

/// One thread at a time lists the next batch, while the others solve theirs. The values are added
/// one by one in order, so the run stops at the very snapshot that closes the gap.
class MostLikely {
 public:
  explicit MostLikely(const Run& run)
      : run_(run),
        wanted_(run.options.snapshots.value_or(UINT64_MAX)),
        memory_(run.memory(bounding_memory)),
        likely_(*run.problem.listed_counts()),
        routers_(run, [&run] { return router_for(run); }) {}

  Finding find() {
    Job job = run_.job();
    job.next = [this] { return list_batch(); };
    job.work = [this](std::uint64_t number, int thread) {
      solve(batch(number), routers_[thread]);
      return std::string();
    };
    job.collect = [this](std::uint64_t number, const std::string&) { add_batches(number); };
    run_.team.share(job);

    const bool whole = sums_.count == listed_ && (exhausted_ || !likely_.next());
    const Stop stop = whole || sums_.count == wanted_  ? Stop::finished
                      : closed_                        ? Stop::gap
                      : likely_.memory_use() > memory_ ? Stop::memory_limit
                                                       : Stop::time_limit;
    return {Method::most_likely, stop,        sums_.bounds(run_, whole),
            std::nullopt,        sums_.count, sums_.mean_rates()};
  }

 private:
  struct Batch {
    std::vector<int> pairs;
    std::vector<double> chances;
    std::vector<Range> values;
    /// Those of each snapshot in turn.
    std::vector<double> rates;
    bool collected = false;
  };

  Batch& batch(std::uint64_t number) {
    const std::lock_guard lock(mutex_);
    return batches_[number];
  }

  std::optional<std::uint64_t> list_batch() {
    if (closed_ || exhausted_ || listed_ == wanted_) return std::nullopt;
    if (likely_.memory_use() > memory_) return std::nullopt;
    Batch& fresh = batch(handed_);
    const std::uint64_t stride = clock_stride(run_);
    while (fresh.chances.size() < stride * std::min<std::uint64_t>(stride, 8) &&
           listed_ < wanted_) {
      exhausted_ = !likely_.next();
      if (exhausted_) break;
      fresh.pairs.insert(fresh.pairs.end(), likely_.snapshot().begin(), likely_.snapshot().end());
      fresh.chances.push_back(likely_.probability());
      ++listed_;
    }
    return handed_++;
  }

  void solve(Batch& given, Router& router) const {
    router.restart();
    Snapshot snapshot(run_.problem.network.links().size());
    for (std::size_t i = 0; i < given.chances.size(); ++i) {
      std::copy_n(given.pairs.data() + i * snapshot.size(), snapshot.size(), snapshot.begin());
      given.values.push_back(router.settled_value(snapshot));
      given.rates.resize(given.rates.size() + rate_count(run_));
      if (rate_count(run_) > 0) router.add_rates(1, std::span(given.rates).last(rate_count(run_)));
    }
  }

  void add_batches(std::uint64_t collected) {
    batch(collected).collected = true;
    for (; batch(merged_).collected; ++merged_) {
      const Batch& next = batch(merged_);
      for (std::size_t i = 0; i < next.values.size() && !closed_; ++i) {
        sums_.add(next.chances[i], next.values[i],
                  std::span(next.rates).subspan(i * rate_count(run_), rate_count(run_)));
        closed_ = run_.options.gap && sums_.bounds(run_, false).gap() <= *run_.options.gap;
      }
      const std::lock_guard lock(mutex_);
      batches_.erase(merged_);
    }
    const double share = static_cast<double>(sums_.count) / static_cast<double>(wanted_);
    run_.tell({std::max(share, run_.deadline.used()), sums_.count});
  }

  const Run& run_;
  std::uint64_t wanted_;
  std::size_t memory_;
  LikelySnapshots likely_;
  PerThread<Router> routers_;
  std::mutex mutex_;
  std::map<std::uint64_t, Batch> batches_;
  std::uint64_t listed_ = 0;
  std::uint64_t handed_ = 0;
  std::uint64_t merged_ = 0;
  SnapshotSums sums_;
  bool exhausted_ = false;
  bool closed_ = false;
};

}  // namespace

Finding run_most_likely(const Run& run) {
  // Each count of each link is listed and sorted before the first snapshot.
  const PairCounts* counts = run.problem.listed_counts();
  const double entries = counts != nullptr ? counts->table_size() : HUGE_VAL;
  if (entries > most_sorted_entries)
    return {Method::most_likely, Stop::too_large, {0, run.ceiling}};
  if (entries * LikelySnapshots::bytes_for_an_entry >
      static_cast<double>(std::max(least_memory, run.memory(bounding_memory)))) {
    return {Method::most_likely, Stop::memory_limit, {0, run.ceiling}};
  }
  return MostLikely(run).find();
}

}  // namespace entcap
