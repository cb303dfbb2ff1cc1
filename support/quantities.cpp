#include "entcap/quantities.hpp"

#include <fmt/format.h>

#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "entcap/error.hpp"

namespace entcap {
namespace {

/// No machine has this many megabytes, and no process fits in so few bytes.
constexpr double too_many_megabytes = 1 << 22;
/// More megabytes than this were probably meant as bytes.
constexpr double doubtful_megabytes = 500'000;

}  // namespace

std::size_t parse_size(const std::string& typed, const std::string& setting,
                       const std::function<void(const std::string&)>& warn) {
  double amount = 0;
  const char* end = std::from_chars(typed.data(), typed.data() + typed.size(), amount).ptr;
  std::string unit;
  for (const char letter : std::string(end)) {
    if (letter != ' ') unit += static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  }
  const bool bare = unit.empty();
  if (bare) unit += amount < too_many_megabytes ? 'M' : 'B';
  const std::size_t power = std::string_view("BKMGT").find(unit.front());
  const std::string rest = unit.substr(1);
  const bool known =
      power != std::string_view::npos && (rest.empty() || rest == "B" || rest == "IB");
  const double bytes = known ? std::ldexp(amount, 10 * static_cast<int>(power)) : 0;
  if (!(bytes >= 1 && bytes < 1e18)) {
    throw InputError(
        fmt::format("{} needs a size such as 500M or 4G, but got '{}'", setting, typed));
  }
  if (!warn) return static_cast<std::size_t>(bytes);
  if (bare && amount >= too_many_megabytes) {
    warn(fmt::format("{} counts megabytes, but {} can only be bytes, and is taken so: write {}B",
                     setting, typed, typed));
  } else if (bare && amount > doubtful_megabytes) {
    warn(fmt::format("{} counts megabytes, so {} is {:.2g} TB; for bytes, write {}B", setting,
                     typed, std::ldexp(amount, -20), typed));
  }
  return static_cast<std::size_t>(bytes);
}

std::string rounded(double value, int digits, int direction) {
  std::string text = fmt::format("{:.{}g}", value, digits);
  const double shown = std::strtod(text.c_str(), nullptr);
  if (direction > 0 ? shown >= value : shown <= value) return text;
  const double last_digit = std::pow(10.0, std::floor(std::log10(std::abs(value))) - digits + 1);
  return fmt::format("{:.{}g}", shown + direction * last_digit, digits);
}

std::string grouped(std::uint64_t count) {
  std::string text = std::to_string(count);
  for (std::size_t at = text.size(); at > 3;) text.insert(at -= 3, 1, ',');
  return text;
}

}  // namespace entcap
