// A sampling run as its checkpoint and its ranks know it: the sums, and all that gives them their
// meaning.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "capacity/checkpoint.hpp"
#include "capacity/ordered_blocks.hpp"
#include "capacity/sampling/pilot.hpp"
#include "capacity/sampling/sums.hpp"

namespace entcap {

struct SamplingState {
  Design design;
  /// By value: the unit of its sums, which no sample exceeds.
  std::vector<double> units;
  /// The samples of an older release are a finished batch, and the blocks start after this many.
  std::uint64_t older = 0;
  /// Those of them whose design is not known. A proven interval leaves them out.
  SampleSums foreign;
  bool foreign_range_is_proven = true;
  SummedBlocks<SampleSums> done;
  /// What the subject has concluded from the finished blocks, and routes the next ones by.
  std::string steering;

  std::uint64_t count() const { return foreign.count + done.total.count; }
  std::string bytes() const;
  static SamplingState read(const std::string& bytes, const Problem& problem,
                            int format = checkpoint_format);
};

/// Goes on from `saved`, or else starts with a pilot, and with no units. Gives nothing if an
/// interrupt came before a checkpoint of format 1 was understood.
std::optional<SamplingState> start_sampling(const Run& run, Draws draws,
                                            const std::optional<SavedState>& saved);

}  // namespace entcap
