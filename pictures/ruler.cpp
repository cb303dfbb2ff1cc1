#include "pictures/ruler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "pictures/markup.hpp"

namespace entcap::pictures {
namespace {

/// The least of 1, 2 or 5 times a power of ten that is at least `size`.
double round_step(double size) {
  const double power = std::pow(10, std::floor(std::log10(size)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= size * (1 - 1e-9)) return factor * power;
  }
  return 10 * power;
}

std::string tick_text(double value) {
  return fmt::format("{:.9g}", value);
}

}  // namespace

std::string tick_label(const Tick& tick, double x, double y, std::string_view attributes) {
  if (tick.label.empty()) return "";
  const std::string raised =
      tick.exponent.empty() ? "" : R"(<tspan dy="-5" font-size="10">)" + tick.exponent + "</tspan>";
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}{}</text>\n", x, y, attributes,
                     escape_markup(shortened(tick.label, longest_category)), raised);
}

Ruler::Ruler(const Axis& axis, std::vector<double> values) {
  if (!axis.categories.empty()) {
    low_ = -0.5;
    high_ = static_cast<double>(axis.categories.size()) - 0.5;
    for (const std::string& name : axis.categories) {
      ticks_.push_back({static_cast<double>(ticks_.size()), name});
    }
    return;
  }
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  std::sort(values.begin(), values.end());
  const auto positive = std::upper_bound(values.begin(), values.end(), 0.0);
  log_ = positive != values.end() &&
         (axis.scale == Scale::log ||
          (axis.scale == Scale::automatic && values.back() > 100 * *positive));
  if (log_) {
    fit_log(*positive, values.back());
  } else if (values.empty()) {
    fit_linear(0, 1, false);
  } else {
    const bool whole =
        values.back() > 1 && std::all_of(values.begin(), values.end(),
                                         [](double value) { return value == std::floor(value); });
    fit_linear(axis.from_zero ? std::min(values.front(), 0.0) : values.front(), values.back(),
               whole);
  }
}

void Ruler::fit_linear(double least, double most, bool whole) {
  const double size = std::max(std::abs(least), std::abs(most));
  if (size < 1e-300) {
    most = 1;
  } else if (most - least < 1e-6 * size) {
    least -= 0.1 * size;
    most += 0.1 * size;
  }
  const double step = std::max(round_step((most - least) / 8), whole ? 1.0 : 0.0);
  const auto first = std::llround(std::floor(least / step + 1e-9));
  const auto last = std::llround(std::ceil(most / step - 1e-9));
  low_ = static_cast<double>(first) * step;
  high_ = static_cast<double>(last) * step;
  for (auto index = first; index <= last; ++index) {
    const double value = static_cast<double>(index) * step;
    ticks_.push_back({value, tick_text(value)});
  }
}

void Ruler::fit_log(double least, double most) {
  const double margin =
      std::max(0.03 * (std::log10(most) - std::log10(least)), most < 4 * least ? 0.31 : 0.0);
  low_ = std::log10(least) - margin;
  high_ = std::log10(most) + margin;
  const double decades = high_ - low_;
  const int stride = std::max(1, static_cast<int>(round_step(decades / 9)));
  const bool plain = low_ > -4 && high_ < 5;
  for (int power = static_cast<int>(std::floor(low_)); power <= high_; ++power) {
    for (int factor = 1; factor <= (decades <= 6 ? 9 : 1); ++factor) {
      Tick tick{.value = factor * std::pow(10, power)};
      const double place = power + std::log10(factor);
      if (place < low_ || place > high_ || power % stride != 0) continue;
      if (factor == 1 || (decades < 2.5 && (factor == 2 || factor == 5))) {
        tick.label = plain         ? tick_text(tick.value)
                     : factor == 1 ? "10"
                                   : fmt::format("{}×10", factor);
        if (!plain) tick.exponent = fmt::format("{}{}", power < 0 ? "−" : "", std::abs(power));
      }
      ticks_.push_back(tick);
    }
  }
}

bool Ruler::admits(double value) const {
  return std::isfinite(value) && (!log_ || value > 0);
}

double Ruler::share(double value) const {
  if (!admits(value)) return value > 0 ? 1 : 0;
  return std::clamp(((log_ ? std::log10(value) : value) - low_) / (high_ - low_), 0.0, 1.0);
}

}  // namespace entcap::pictures
