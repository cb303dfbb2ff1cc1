#include "cli/figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace entcap::cli {
namespace {

/// `direction` is 1 to round up, and -1 to round down.
std::string rounded(double value, int digits, int direction) {
  std::string text = fmt::format("{:.{}g}", value, digits);
  const double shown = std::strtod(text.c_str(), nullptr);
  if (direction > 0 ? shown >= value : shown <= value) return text;
  const double last_digit = std::pow(10.0, std::floor(std::log10(std::abs(value))) - digits + 1);
  return fmt::format("{:.{}g}", shown + direction * last_digit, digits);
}

}  // namespace

std::string grouped(std::uint64_t count) {
  std::string text = std::to_string(count);
  for (std::size_t at = text.size(); at > 3;) text.insert(at -= 3, ",");
  return text;
}

int digits_for(double low, double high) {
  constexpr int most = 13;
  if (!(high > low)) return most;
  const double size = std::max(std::abs(low), std::abs(high));
  return std::clamp(static_cast<int>(std::log10(size / (high - low))) + 3, 3, most);
}

std::string range_text(double low, double high) {
  const int digits = digits_for(low, high);
  return rounded(low, digits, -1) + " to " + rounded(high, digits, 1);
}

}  // namespace entcap::cli
