#include "output/figures.hpp"

#include <algorithm>
#include <cmath>

#include "entcap/quantities.hpp"

namespace entcap {

int digits_for(double low, double high) {
  constexpr int most = 13;
  if (!(high > low)) return most;
  const double size = std::max(std::abs(low), std::abs(high));
  const int whole_digits = static_cast<int>(std::log10(size)) + 1;
  return std::clamp(std::max(whole_digits, static_cast<int>(std::log10(size / (high - low))) + 3),
                    3, most);
}

std::string range_text(double low, double high) {
  const int digits = digits_for(low, high);
  return rounded(low, digits, -1) + " to " + rounded(high, digits, 1);
}

}  // namespace entcap
