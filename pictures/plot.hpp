// One pair of axes, and the series on it.
#pragma once

#include <string>
#include <vector>

#include "pictures/legend.hpp"
#include "pictures/pen.hpp"
#include "pictures/ruler.hpp"

namespace entcap::pictures {

/// The area within the axes.
struct Frame {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  double bottom() const { return top + height; }
};

class Plot {
 public:
  /// The chart and the rulers must outlive the plot.
  Plot(const Chart& chart, const Ruler& x, const Ruler& y, const Frame& frame)
      : chart_(chart), x_(x), y_(y), frame_(frame) {}

  /// `upright` turns the x labels a quarter.
  std::string axes(bool x_labels, bool y_labels, bool upright) const;
  std::string series() const;
  /// Only for the series of which something is drawn.
  std::vector<LegendEntry> series_entries() const;
  /// For bands and error bars, where they are wide enough to see.
  std::vector<LegendEntry> range_entries() const;

 private:
  bool has_categories() const { return !chart_.x.categories.empty(); }
  bool is_joined(std::size_t series) const {
    return !has_categories() && chart_.series[series].joined;
  }
  bool is_drawn(const ChartPoint& point) const { return point.y && y_.admits(*point.y); }
  bool is_visible(const std::optional<Span>& span) const {
    return span && y_at(span->low) - y_at(span->high) > 1;
  }
  /// A margin keeps the first point off the y axis, unless the chart asks for its origin.
  double x_at(double value) const {
    const double margin = chart_.x.from_zero || has_categories() ? 0 : 10;
    return frame_.left + margin + (frame_.width - 2 * margin) * x_.share(value);
  }
  double y_at(double value) const { return frame_.bottom() - frame_.height * y_.share(value); }
  double x_at(double value, std::size_t series) const;
  Pen pen_of(std::size_t series) const;
  std::vector<ChartPoint> points(std::size_t series) const;
  std::string bands(std::size_t series) const;
  std::string curve(std::size_t series) const;

  const Chart& chart_;
  const Ruler& x_;
  const Ruler& y_;
  Frame frame_;
};

}  // namespace entcap::pictures
