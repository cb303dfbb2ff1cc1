// The sums over samples, and the interval that they give.
#pragma once

#include <cstdint>

#include "support/range.hpp"

namespace entcap {

/// Mean and spread, kept as Welford and Chan do, so that a small spread is not rounded away.
struct Moments {
  std::uint64_t count = 0;
  double mean = 0;
  /// The sum of squared deviations from the mean.
  double squares = 0;

  void add(double value) {
    const double step = value - mean;
    mean += step / static_cast<double>(++count);
    squares += step * (value - mean);
  }
  void operator+=(const Moments& other);
  double variance() const { return count > 0 ? squares / static_cast<double>(count) : 0; }
};

/// An interval for the mean of a variable that lies between 0 and 1.
///
/// Each end is the mean of the sample mixed with just so much of 0, or of 1, that the sample's mean
/// is a quantile away under the mixture's own variance. For a variable that is 0 or 1 this is
/// Wilson's interval, but never narrower than the usual one on either side. Unlike that, it allows
/// for outcomes not yet seen. Half a sample's step is added on each side, which keeps the coverage
/// where outcomes are few.
Range unit_interval(const Moments& moments, double confidence);
/// The same if each sample is known only to lie between a low and a high one.
Range unit_interval(const Moments& low, const Moments& high, double confidence);

}  // namespace entcap
