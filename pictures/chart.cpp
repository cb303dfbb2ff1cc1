// Lays out one chart, or several as panels: the frames, the titles and the legend.
#include "entcap/chart.hpp"

#include <algorithm>
#include <cmath>

#include "pictures/markup.hpp"
#include "pictures/plot.hpp"

namespace entcap::pictures {
namespace {

constexpr std::string_view title_style =
    R"(text-anchor="middle" font-size="14" font-weight="bold")";

std::vector<double> x_values(const std::vector<Chart>& charts) {
  std::vector<double> values;
  for (const Chart& chart : charts) {
    for (const Series& series : chart.series) {
      for (const ChartPoint& point : series.points) {
        values.push_back(point.x);
        if (const auto& bar = point.x_error_bar) values.insert(values.end(), {bar->low, bar->high});
      }
    }
  }
  return values;
}

/// A loose lower end runs off the axis rather than squeeze the values into a corner.
void add_y_values(const ChartPoint& point, std::vector<double>& values) {
  if (point.y) values.push_back(*point.y);
  for (const auto& range : {point.band, point.y > 0 ? point.error_bar : std::nullopt}) {
    if (!range) continue;
    values.push_back(range->high);
    values.push_back(range->low > 0 ? std::max(range->low, point.y.value_or(0) / 10) : range->low);
  }
}

std::vector<double> y_values(const std::vector<Chart>& charts) {
  std::vector<double> values;
  for (const Chart& chart : charts) {
    for (const Series& series : chart.series) {
      for (const ChartPoint& point : series.points) add_y_values(point, values);
    }
  }
  return values;
}

double widest_label(const Ruler& ruler) {
  double widest = 0;
  for (const Tick& tick : ruler.ticks()) {
    widest = std::max(widest, text_width(shortened(tick.label, longest_category), 13) +
                                  text_width(tick.exponent, 8));
  }
  return widest;
}

void add_new(const std::vector<LegendEntry>& more, std::vector<LegendEntry>& entries) {
  for (const LegendEntry& entry : more) {
    if (std::ranges::find(entries, entry.text, &LegendEntry::text) == entries.end())
      entries.push_back(entry);
  }
}

/// As many characters as fit into `width` at the size of a title.
std::string fitted(const std::string& text, double width) {
  return shortened(text, static_cast<std::size_t>(width / 7.4));
}

}  // namespace

std::string chart_svg(const Chart& chart) {
  Chart untitled = chart;
  untitled.title.clear();
  return panels_svg({untitled}, chart.title);
}

std::string panels_svg(const std::vector<Chart>& panels, const std::string& title) {
  if (panels.empty()) return panels_svg({Chart()}, title);
  const Chart& first = panels.front();
  const Ruler x(first.x, x_values(panels));
  const Ruler y(first.y, y_values(panels));
  const auto categories = static_cast<double>(first.x.categories.size());
  const double width =
      std::max(panels.size() == 1 ? 520.0 : 290.0,
               categories * std::max(18.0, 8.0 * static_cast<double>(first.series.size())));
  const double height = panels.size() == 1 ? 300 : 250;
  const std::size_t most_columns = width > 480 ? 1 : width > 320 || panels.size() == 4 ? 2 : 3;
  const std::size_t columns = std::min(panels.size(), most_columns);
  const bool upright = (widest_label(x) + 6) * categories > width;
  const double heading = first.title.empty() ? 0 : 26;
  const double left = widest_label(y) + 40;
  const double top = (title.empty() ? 14 : 38) + heading;
  const double x_labels = upright ? widest_label(x) + 12 : 24;
  constexpr double gap = 34;

  std::string body;
  std::vector<LegendEntry> entries;
  std::vector<LegendEntry> ranges;
  double bottom = 0;
  for (std::size_t i = 0; i < panels.size(); ++i) {
    const std::size_t row = i / columns;
    const Frame frame{left + static_cast<double>(i % columns) * (width + gap),
                      top + static_cast<double>(row) * (height + heading + x_labels), width,
                      height};
    const Plot plot(panels[i], x, y, frame);
    body += plot.axes(true, i % columns == 0, upright) + plot.series();
    if (!panels[i].title.empty()) {
      body += svg_text(frame.left + width / 2, frame.top - 9, fitted(panels[i].title, width + gap),
                       R"(text-anchor="middle" font-size="14")");
    }
    add_new(plot.series_entries(), entries);
    add_new(plot.range_entries(), ranges);
    bottom = frame.bottom();
  }
  add_new(ranges, entries);

  const double across = static_cast<double>(columns) * (width + gap) - gap;
  const double label_line = bottom + x_labels + 16;
  body += svg_text(left + across / 2, label_line, first.x.label,
                   R"(text-anchor="middle" font-size="14")");
  body += svg_text(-(top + bottom) / 2, 18, first.y.label,
                   R"svg(text-anchor="middle" font-size="14" transform="rotate(-90)")svg");
  if (!title.empty()) body += svg_text(left + across / 2, 22, fitted(title, across), title_style);
  const Legend legend = draw_legend(entries, left, label_line + 10, across);
  return svg_document(left + across + 32, label_line + legend.height + 16,
                      first.y.label + " against " + first.x.label, body + legend.markup);
}

}  // namespace entcap::pictures
