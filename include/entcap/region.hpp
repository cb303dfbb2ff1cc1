// The rate region of two demands: the pairs of long-run rates that some way of routing reaches.
//
//   const entcap::RateRegion region = entcap::rate_region(question);
//   for (const entcap::RegionCorner& corner : region.corners) use(corner.rates, corner.weights);
//
// The region is convex, because the slots can be shared between any two ways of routing. So it
// holds the corners, the lines between them, and all that lies below. entcap/region_output.hpp
// prints and draws it.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "entcap/capacity.hpp"
#include "entcap/question.hpp"

namespace entcap {

struct RegionOptions {
  /// How each run computes. The method is `automatic`, `exact`, `enumerate` or `sample`, the policy
  /// is the optimal one, and there is no checkpoint and no team. Every run has the same seed. The
  /// time limit is for all runs together: 30 seconds unless it is set, or `sample` has `samples`.
  CapacityOptions capacity;
  /// Stop once RateRegion::gap is this small. With 0, the search goes on to the last corner.
  double tolerance = 0;
  /// At least 2.
  std::size_t most_runs = 200;
};

struct RegionCorner {
  /// Per slot, in the order of the demands.
  std::array<Figure, 2> rates;
  /// Routing every slot by the largest total under these weights gives the rates, if ties go the
  /// same way. They add up to 1.
  std::array<double, 2> weights{};
  /// The rates over those that plain time-sharing gives in the same proportion.
  double over_time_sharing = 1;

  bool operator==(const RegionCorner&) const = default;
};

/// One run. No rates in the region have a larger sum under these weights than `total` says.
struct RegionCut {
  std::array<double, 2> weights{};
  CapacityResult total;

  bool operator==(const RegionCut&) const = default;
};

struct RateRegion {
  /// The first demand's rate rises, and the second's falls. Empty if a limit came before `alone`.
  std::vector<RegionCorner> corners;
  /// Each demand's rate with the network to itself. Plain time-sharing gives each slot to one of
  /// the two, and so reaches the line between these.
  std::array<Figure, 2> alone;
  /// In the order of the runs, of which the first two are the demands alone.
  std::vector<RegionCut> cuts;
  /// The corners, scaled by 1 + gap, enclose the whole region. That is certain if no corner or cut
  /// is an estimate. Otherwise the gap includes half of the widest relative interval of a total.
  double gap = 0;
  /// Whether every run was exact, and the gap is 1e-9 at most.
  bool exact = false;
  /// `finished` also when the estimates cannot tell further corners apart; `gap` for the tolerance,
  /// and `too_large` for the most runs.
  Stop stop = Stop::finished;
  double seconds = 0;

  bool operator==(const RateRegion&) const = default;
};

/// The demands' weights and the question's objective play no part. A limit is no error. Throws
/// InputError unless the question has exactly two demands.
RateRegion rate_region(const Question& question, const RegionOptions& options = {});

}  // namespace entcap
