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

/// What two ranges of one number say together. Ends that rounding has crossed are put in order.
inline Range intersect(const Range& a, const Range& b) {
  const double lower = std::max(a.lower, b.lower);
  const double upper = std::min(a.upper, b.upper);
  return {std::min(lower, upper), std::max(lower, upper)};
}

}  // namespace entcap
