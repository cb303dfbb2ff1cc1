// The marks of one series of a chart.
#pragma once

#include <fmt/format.h>

#include <array>
#include <string>
#include <string_view>

namespace entcap::pictures {

inline constexpr std::array<std::string_view, 5> dashes = {"none", "7 4", "2 3", "9 3 2 3", "13 4"};
/// A circle, a square, a triangle, a diamond and a triangle on its tip, around the pen. The circle
/// is the largest, so that it shows under a series of the same values.
inline constexpr std::array<std::string_view, 5> markers = {
    "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0z", "m-2.8-2.8h5.6v5.6h-5.6z",
    "m0-4.6l4.2 7.4h-8.4z", "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z", "m0 4.6l4.2-7.4h-8.4z"};

struct Pen {
  std::string_view colour;
  std::size_t pattern;

  std::string line(std::string_view path) const {
    return fmt::format(
        R"(<path d="{}" fill="none" stroke="{}" stroke-width="1.8" stroke-dasharray="{}"/>)"
        "\n",
        path, colour, dashes[pattern % dashes.size()]);
  }
  std::string broad_line(std::string_view path) const {
    return fmt::format(
        R"(<path d="{}" fill="none" stroke="{}" stroke-width="4.5" stroke-opacity="0.4" )"
        R"(stroke-dasharray="{}"/>)"
        "\n",
        path, colour, dashes[pattern % dashes.size()]);
  }
  std::string marker(double x, double y) const {
    return fmt::format("<path d=\"M{:.1f} {:.1f}{}\" fill=\"{}\"/>\n", x, y,
                       markers[pattern % markers.size()], colour);
  }
  std::string band(std::string_view path) const {
    return fmt::format(R"(<path d="{0}z" fill="{1}" fill-opacity="0.16" stroke="{1}" )"
                       R"(stroke-opacity="0.4" stroke-width="0.7"/>)"
                       "\n",
                       path, colour);
  }
  std::string edge(std::string_view path) const {
    return fmt::format(
        R"(<path d="{}" fill="none" stroke="{}" stroke-width="0.9" stroke-dasharray="{}"/>)"
        "\n",
        path, colour, dashes[pattern % dashes.size()]);
  }
  std::string error_bar(double x, double low, double high) const {
    return fmt::format(
        "<path d=\"M{0:.1f} {1:.1f}h8m-4 0V{2:.1f}m-4 0h8\" fill=\"none\" stroke=\"{3}\"/>\n",
        x - 4, low, high, colour);
  }
  std::string x_error_bar(double y, double low, double high) const {
    return fmt::format(
        "<path d=\"M{1:.1f} {0:.1f}v8m0-4H{2:.1f}m0-4v8\" fill=\"none\" stroke=\"{3}\"/>\n", y - 4,
        low, high, colour);
  }
};

}  // namespace entcap::pictures
