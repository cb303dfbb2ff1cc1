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

  void operator+=(const SampleSums& other) {
    low += other.low;
    high += other.high;
    solved += other.solved;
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
