// A network's snapshots, one at a time, from the most likely to the least.
//
//   for (LikelySnapshots likely(counts); likely.next();) {
//     use(likely.snapshot(), likely.probability());
//   }
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <queue>
#include <tuple>
#include <vector>

#include "network/pair_counts.hpp"

namespace entcap {

/// A step costs a few heap operations and a visit to the links that differ from the most likely
/// snapshot, and keeps 48 bytes at most. Ties come in a fixed order. Impossible snapshots are
/// skipped, as are those in which a single link's count has a probability below 1e-323.
class LikelySnapshots {
 public:
  explicit LikelySnapshots(const PairCounts& counts);

  /// The most bytes that the constructor takes for each entry of PairCounts::table_size().
  static constexpr double bytes_for_an_entry = 200;

  /// Moves to the next snapshot; the first call moves to the first. False when none is left.
  bool next();
  const Snapshot& snapshot() const { return snapshot_; }
  /// May underflow to 0 in a large network; the order comes from logarithms, and stays right.
  double probability() const { return probability_; }
  /// The bytes that the snapshots so far have left behind.
  std::size_t memory_use() const;

 private:
  /// A link's departure from its most likely count.
  struct Change {
    std::size_t link = 0;
    int pairs = 0;
    /// The probability relative to the most likely count's, and minus its logarithm.
    long double ratio = 1;
    double cost = 0;
    /// Whether this is the link's cheapest change, and where the next link's changes start.
    bool first = false;
    std::uint32_t next_link = 0;
  };
  /// The snapshot `given_[base]` with one more change, at a later link than all of its own.
  struct Entry {
    double cost = 0;
    std::uint32_t base = 0;
    std::uint32_t change = 0;

    bool operator>(const Entry& other) const {
      return std::tie(cost, base, change) > std::tie(other.cost, other.base, other.change);
    }
  };

  void push(std::uint32_t base, std::uint32_t change);
  void show(std::uint32_t entry);

  /// By link, the links in the order of their cheapest changes; within a link, cheapest first.
  std::vector<Change> changes_;
  Snapshot mode_;
  long double mode_probability_ = 1;
  /// Entry 0 is the most likely snapshot. Deques grow without copying.
  std::deque<Entry> given_;
  std::priority_queue<Entry, std::deque<Entry>, std::greater<>> waiting_;
  Snapshot snapshot_;
  double probability_ = 0;
};

}  // namespace entcap
