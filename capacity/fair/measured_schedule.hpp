// An interval for the fair rate r, and a schedule, from samples that are routed near given prices.
//
// Each sample is routed under those prices with one of them raised: that of the demand which is
// furthest behind. The shares of the samples are the schedule, and their means are its rates.
//
// Under any prices the mean of the best total is at least r. So is the average of those means over
// the samples, whose interval gives the upper end.
//
// Let p be the true prices, and m the average of the services' means, each given the samples before
// it. Then p · m ≤ r. The noise in p · (the samples' mean) is one martingale, whose deviation is at
// most Σ p × the services' deviations. So the least of the services' lower ends is a lower end for
// r, at the confidence of one of them. A proven interval shares its risk among them instead.
#pragma once

#include <optional>
#include <vector>

#include "capacity/fair/price_search.hpp"

namespace entcap {

struct FairEstimate {
  double fair_rate = 0;
  Range interval;
  std::uint64_t samples = 0;
  /// By demand.
  Weights rates;
  std::vector<Range> rate_intervals;
  std::vector<WeightedShare> schedule;
  bool allows_for_unseen = true;
};

/// Leaves `options` this share of their interval's chance to miss.
inline void share_miss(CapacityOptions& options, double share) {
  options.confidence = 1 - share * (1 - options.confidence);
  if (options.risk) *options.risk *= share;
}

struct MeasuredSchedule {
  Stop stop = Stop::time_limit;
  std::uint64_t snapshots_solved = 0;
  std::optional<FairEstimate> estimate;
};

/// The run's weights are those for the prices found. It stops as its options say, or at
/// `most_samples`, and gives the same result on every process. No snapshot gives a demand more than
/// `most_services`, in the unit of the run's problem.
MeasuredSchedule measure_schedule(const Run& run, const Weights& own_weights,
                                  const Weights& most_services, const FoundPrices& found,
                                  std::uint64_t most_samples);

}  // namespace entcap
