#include "capacity/sampling/moments.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace entcap {
namespace {

/// The root d of d² = k (1 - d / room) (variance + d × room), where `room` is the distance from the
/// mean to the end of the variable's range.
double reach(double room, double variance, double k) {
  if (room <= 0) return 0;
  const double slope = k * std::max(0.0, room - variance / room);
  return (slope + std::sqrt(slope * slope + 4 * (1 + k) * k * variance)) / (2 * (1 + k));
}

}  // namespace

void Moments::operator+=(const Moments& other) {
  if (other.count == 0) return;
  const double step = other.mean - mean;
  const double share = static_cast<double>(other.count) / static_cast<double>(count + other.count);
  squares += other.squares + step * step * static_cast<double>(count) * share;
  mean += step * share;
  count += other.count;
}

Range unit_interval(const Moments& moments, double confidence) {
  if (moments.count < 2) return {0, 1};
  const auto count = static_cast<double>(moments.count);
  const boost::math::students_t errors(count - 1);
  const double quantile = boost::math::quantile(complement(errors, (1 - confidence) / 2));
  const double k = quantile * quantile / count;
  const double mean = std::clamp(moments.mean, 0.0, 1.0);
  return {std::max(0.0, mean - reach(mean, moments.variance(), k) - 0.5 / count),
          std::min(1.0, mean + reach(1 - mean, moments.variance(), k) + 0.5 / count)};
}

Range unit_interval(const Moments& low, const Moments& high, double confidence) {
  return {unit_interval(low, confidence).lower, unit_interval(high, confidence).upper};
}

}  // namespace entcap
