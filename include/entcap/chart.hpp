// Line charts as SVG, fit for a paper: series differ by colour, dash and marker alike.
//
//   Chart chart{.x = {.label = "time (s)", .scale = Scale::log},
//               .y = {.label = "relative gap"}};
//   chart.series.push_back({.name = "boxes", .points = {{.x = 1, .y = 0.5}, {.x = 10, .y = 0.1}}});
//   write_atomically("gap.svg", chart_svg(chart));
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace entcap::pictures {

enum class Scale {
  linear,
  log,        ///< A point at or below 0 is left out, and a range runs off the axis.
  automatic,  ///< Logarithmic when the values span more than a factor of 100.
};

struct Axis {
  std::string label;
  Scale scale = Scale::linear;
  /// For x alone: the names at x = 0, 1, 2, ... Points are then not joined, and bands become boxes.
  std::vector<std::string> categories;
  /// Whether a linear axis must show 0.
  bool from_zero = false;
};

struct Span {
  double low = 0;
  double high = 0;
};

struct ChartPoint {
  double x = 0;
  /// The line breaks at a point without one.
  std::optional<double> y;
  /// Shaded, from point to point.
  std::optional<Span> band;
  std::optional<Span> error_bar;
  /// Along x, at the height of `y`.
  std::optional<Span> x_error_bar;
};

struct Series {
  /// A series without a name stays out of the legend.
  std::string name;
  std::vector<ChartPoint> points;
  /// Indices of the colour, and of the dash and marker. By default the series' own index.
  std::optional<std::size_t> colour;
  std::optional<std::size_t> pattern;
  /// Whether a line joins the points.
  bool joined = true;
  /// If not, only a band's edges are drawn, so that wide ones can lie over one another.
  bool filled_bands = true;
  /// A limit to hold the others against: a broad, pale line with no markers, grey by default.
  bool is_reference = false;
};

struct Chart {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series;
  /// What the legend calls bands and error bars, if any is wide enough to see.
  std::string band_name;
  std::string error_bar_name;
};

/// All text is escaped. Values that are not finite are left out.
std::string chart_svg(const Chart& chart);

/// Charts side by side, each under its title. They share their ranges and one legend, and have the
/// axes' names of the first.
std::string panels_svg(const std::vector<Chart>& panels, const std::string& title = "");

/// A value for each pair of names.
struct HeatMap {
  std::string title;
  std::vector<std::string> names;
  /// A square, symmetric table. A pair with no value stays blank.
  std::vector<std::vector<std::optional<double>>> values;
  /// Of the colours.
  Axis scale;
};

/// The names come in an order that puts those with high values between them together. Throws
/// InputError unless there is a row and a column for each name.
std::string heat_map_svg(const HeatMap& map);
/// A picture of each. Those with the same names and the same scale's label share their order and
/// their colours, so that they can be compared.
std::vector<std::string> heat_map_svgs(const std::vector<HeatMap>& maps);

}  // namespace entcap::pictures
