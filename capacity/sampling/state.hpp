// A sampling run as its checkpoint and its ranks know it: the sums, and all that gives them their
// meaning.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "capacity/checkpoint.hpp"
#include "capacity/ordered_blocks.hpp"
#include "capacity/sampling/design.hpp"
#include "capacity/sampling/moments.hpp"

namespace entcap {

/// A sample whose snapshots were not all proven is known only to lie in a range.
struct SampleSums {
  Moments low;
  Moments high;
  std::uint64_t solved = 0;
  /// With several demands: each one's rate, as a share of the most that a snapshot can give it.
  std::vector<Moments> rates;

  void operator+=(const SampleSums& other) {
    low += other.low;
    high += other.high;
    solved += other.solved;
    rates.resize(std::max(rates.size(), other.rates.size()));
    for (std::size_t k = 0; k < other.rates.size(); ++k) rates[k] += other.rates[k];
  }
  void write(ByteWriter& writer) const { writer.put(low).put(high).put(solved).put_list(rates); }
  static SampleSums read(ByteReader& reader) {
    return {reader.get<Moments>(), reader.get<Moments>(), reader.get<std::uint64_t>(),
            reader.get_list<Moments>()};
  }
};

struct SamplingState {
  Design design;
  /// The sums count in this unit, which is no less than the design's range.
  double unit = 1;
  bool inherited_range_is_proven = true;
  /// The samples that a checkpoint of format 1 brought along. The blocks start after them. Their
  /// control variates are not known, so a proven interval leaves them out.
  SampleSums inherited;
  SummedBlocks<SampleSums> done;
  /// The units of the rates.
  std::vector<double> rate_units;

  SampleSums total() const;
  std::string bytes() const;
  static SamplingState read(const std::string& bytes, const Problem& problem);
};

SamplingState start_with_pilot(const Run& run);

/// Goes on from `saved`, or else starts with a pilot. Gives nothing if an interrupt came before a
/// checkpoint of format 1 was understood.
std::optional<SamplingState> start_sampling(const Run& run,
                                            const std::optional<Checkpoint::Saved>& saved);

}  // namespace entcap
