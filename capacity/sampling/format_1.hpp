// A checkpoint of format 1 holds sums in a unit that it does not state. Its release found the unit
// again at each start, by the pilot that is repeated here, and must never change.
#pragma once

#include "capacity/run.hpp"

namespace entcap {

struct Format1Unit {
  /// C is this times the mean of the stored samples, which lie between 0 and 1.
  double scale = 1;
  /// Whether they were drawn by splitting, so that they may also lie above 1.
  bool split = false;
};

/// The unit of plain draws.
double format_1_ceiling(const LossGraph& graph, const Snapshot& full, const Deadline& deadline);

/// Valid unless the run's deadline passes.
Format1Unit format_1_unit(const Run& run);

}  // namespace entcap
