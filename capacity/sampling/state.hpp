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

struct SampleSums {
  Moments moments;
  /// What the snapshots that were not proven may add.
  double doubt = 0;
  std::uint64_t solved = 0;

  void operator+=(const SampleSums& other) {
    moments += other.moments;
    doubt += other.doubt;
    solved += other.solved;
  }
};

struct SamplingState {
  Design design;
  /// The sums count in this unit, which is no less than the design's range.
  double unit = 1;
  bool range_is_proven = true;
  /// The samples that a checkpoint of format 1 brought along. The blocks start after them.
  std::uint64_t inherited = 0;
  SummedBlocks<SampleSums> done;

  std::string bytes() const;
  static SamplingState read(const std::string& bytes, const Problem& problem);
};

/// Goes on from `saved`, or else starts with a pilot. Gives nothing if an interrupt came before a
/// checkpoint of format 1 was understood.
std::optional<SamplingState> start_sampling(const Run& run,
                                            const std::optional<Checkpoint::Saved>& saved);

}  // namespace entcap
