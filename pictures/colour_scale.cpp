#include "pictures/colour_scale.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "pictures/markup.hpp"

namespace entcap::pictures {
namespace {

using Stops = std::array<std::array<double, 3>, 5>;

constexpr Stops warm_stops = {
    {{203, 203, 198}, {250, 190, 90}, {238, 118, 40}, {190, 40, 35}, {100, 0, 35}}};
constexpr Stops cool_stops = {
    {{250, 252, 225}, {165, 218, 185}, {60, 170, 195}, {35, 90, 165}, {12, 25, 85}}};

}  // namespace

std::string ColourScale::colour_at(double share) const {
  const Stops& stops = hue_ == Hue::warm ? warm_stops : cool_stops;
  const double place = share * static_cast<double>(stops.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
  std::string colour = "#";
  for (std::size_t i = 0; i < 3; ++i) {
    colour += fmt::format("{:02x}", std::lround(std::lerp(stops[below][i], stops[below + 1][i],
                                                          place - static_cast<double>(below))));
  }
  return colour;
}

std::string ColourScale::bar(double x, double y, double width, const std::string& name) const {
  constexpr int slices = 60;
  std::string markup = svg_text(x, y + 13, name);
  for (int slice = 0; slice < slices; ++slice) {
    // The slices overlap, so that no seam shows.
    markup += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="11" fill="{}"/>)",
                          x + width * slice / slices, y + 19,
                          width / slices * (slice + 1 < slices ? 2 : 1),
                          colour_at((slice + 0.5) / slices));
  }
  std::vector<Tick> ticks = ruler_.ticks();
  std::erase_if(ticks, [](const Tick& tick) { return tick.label.empty(); });
  double widest = 0;
  for (const Tick& tick : ticks)
    widest = std::max(widest, text_width(tick.label, 12) + text_width(tick.exponent, 9) + 8);
  const auto stride =
      1 + static_cast<std::size_t>(widest * static_cast<double>(ticks.size() - 1) / width);
  for (std::size_t i = 0; i < ticks.size(); i += stride) {
    const double at = x + width * share(ticks[i].value);
    markup += fmt::format(R"(<path d="M{:.1f} {:.1f}v4" stroke="#333"/>)", at, y + 30) +
              tick_label(ticks[i], at, y + 47, R"(text-anchor="middle" font-size="12")");
  }
  return markup;
}

}  // namespace entcap::pictures
