// The sums over paired samples, and the intervals that they give.
#pragma once

#include <array>

#include "capacity/sampling/moments.hpp"
#include "entcap/capacity.hpp"

namespace entcap {

/// Each part is in units of the sampling design's range.
class PairedMoments {
 public:
  struct Sample {
    double policy = 0;
    /// What the optimum is known to add to the policy.
    double loss = 0;
    /// What it may add besides, where it was not proven.
    double doubt = 0;
    /// The optimum's control variates, whose mean is 0.
    double forecast = 0;
  };

  void add(const Sample& sample);
  void operator+=(const PairedMoments& other);

  std::uint64_t count() const { return count_; }
  /// The estimates. The doubt counts by half, and the policy's is the optimum's times the share.
  double optimum() const;
  double share() const;

  Range optimum_interval(const CapacityOptions& options) const;
  Range policy_interval(const CapacityOptions& options) const;
  Range share_interval(const CapacityOptions& options) const;

 private:
  static constexpr std::size_t parts = 4;

  /// Of the sum of each part times its weight, plus `shift`.
  Moments moments_of(const Sample& weights, double shift = 0) const;

  std::uint64_t count_ = 0;
  std::array<double, parts> means_{};
  /// The summed products of deviations from the means.
  std::array<std::array<double, parts>, parts> products_{};
};

}  // namespace entcap
