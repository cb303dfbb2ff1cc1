#pragma once

#include <algorithm>

namespace entcap {

/// Bounds on a number that is not negative.
struct Range {
  double lower = 0;
  double upper = 0;

  static Range exactly(double value) { return {value, value}; }
  bool exact() const { return lower == upper; }
  double width() const { return upper - lower; }
  /// (upper - lower) / upper.
  double gap() const { return upper > 0 ? width() / upper : 0; }

  Range& operator+=(const Range& other) {
    lower += other.lower;
    upper += other.upper;
    return *this;
  }
  friend Range operator*(double factor, const Range& a) {
    return {factor * a.lower, factor * a.upper};
  }
  friend Range operator*(const Range& a, const Range& b) {
    return {a.lower * b.lower, a.upper * b.upper};
  }
};

/// Throws Error: one of the two bounds is wrong, and with it whatever would be built on them.
[[noreturn]] void report_crossed_bounds(double lower, double upper);

/// Two bounds on one number. Rounding, and CBC's tolerances, can cross them slightly, and they then
/// change places. Bounds that cross by more are an internal error.
inline Range checked_range(double lower, double upper) {
  if (lower <= upper) return {lower, upper};
  constexpr double relative_rounding = 1e-7;
  constexpr double underflow = 1e-290;
  if (!(lower <= upper * (1 + relative_rounding) + underflow)) report_crossed_bounds(lower, upper);
  return {upper, lower};
}

/// What two ranges of one number say together.
inline Range intersect(const Range& a, const Range& b) {
  return checked_range(std::max(a.lower, b.lower), std::min(a.upper, b.upper));
}

}  // namespace entcap
