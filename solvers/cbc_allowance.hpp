// CBC proves an optimum only to its own tolerances. Whatever rests on such a proof allows for them
// by this one amount.
#pragma once

#include "support/range.hpp"

namespace entcap {

/// The share by which a bound from CBC is raised.
inline constexpr double cbc_allowance = 1e-8;

/// Whether a range is one value, or is open by no more than a proof by CBC leaves it.
inline bool is_settled(const Range& range) {
  return range.width() <= 1.2 * cbc_allowance * range.upper;
}

}  // namespace entcap
