// What a run keeps of its samples.
#pragma once

#include <cstdint>
#include <vector>

#include <algorithm>
#include "capacity/sampling/histogram.hpp"
#include "capacity/sampling/moments.hpp"
#include "capacity/sampling/worst_snapshots.hpp"

namespace entcap {

/// Where a snapshot was not proven, a sample's value is known only to lie in a range.
struct ValueSums {
  Moments low;
  Moments high;

  void operator+=(const ValueSums& other) {
    low += other.low;
    high += other.high;
  }
  /// What the unproven snapshots leave open counts by half.
  double mean() const { return (low.mean + high.mean) / 2; }
};

struct SampleSums {
  std::uint64_t count = 0;
  std::uint64_t solved = 0;
  /// Each in its unit, and over only those samples in which it was not 0, which are often few.
  std::vector<ValueSums> values;
  Histogram histogram;
  WorstSnapshots worst;
  /// Numbers that the samples leave one after the other. A total keeps only the latest.
  std::vector<double> records;

  static constexpr std::ptrdiff_t most_records = 1 << 15;

  /// Over all samples, or over all that Sample::add_repeated() has taken.
  ValueSums of(std::size_t value) const {
    ValueSums sums = value < values.size() ? values[value] : ValueSums();
    const Moments zeros{count - std::min(count, sums.low.count)};
    sums += {zeros, zeros};
    return sums;
  }
  void operator+=(const SampleSums& other) {
    count += other.count;
    solved += other.solved;
    values.resize(other.values.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] += other.values[i];
    histogram += other.histogram;
    worst += other.worst;
    records.insert(records.end(), other.records.begin(), other.records.end());
    records.erase(records.begin(), records.end() - std::min(std::ssize(records), most_records));
  }
  static auto members(auto& self) {
    return std::tie(self.count, self.solved, self.values, self.histogram, self.worst, self.records);
  }
};

}  // namespace entcap
