#include "pictures/plot.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include "pictures/markup.hpp"

namespace entcap::pictures {
namespace {

/// A series with more points than this is a bare line, but for the points with an error bar.
constexpr std::size_t most_markers = 40;

}  // namespace

/// Within a category, the series stand side by side.
double Plot::x_at(double value, std::size_t series) const {
  if (!has_categories()) return x_at(value);
  const auto count = static_cast<double>(chart_.series.size());
  const double room = 0.8 * frame_.width / static_cast<double>(chart_.x.categories.size());
  return x_at(value) +
         (static_cast<double>(series) - (count - 1) / 2) * std::min(14.0, room / count);
}

Pen Plot::pen_of(std::size_t series) const {
  const Series& own = chart_.series[series];
  if (own.is_reference && !own.colour) return {"#444", own.pattern.value_or(0)};
  return {palette[own.colour.value_or(series) % palette.size()], own.pattern.value_or(series)};
}

std::vector<ChartPoint> Plot::points(std::size_t series) const {
  std::vector<ChartPoint> sorted = chart_.series[series].points;
  std::erase_if(sorted, [&](const ChartPoint& point) { return !x_.admits(point.x); });
  std::ranges::stable_sort(sorted, {}, &ChartPoint::x);
  return sorted;
}

std::string Plot::axes(bool x_labels, bool y_labels, bool upright) const {
  const auto [left, top, width, height] = frame_;
  const double bottom = frame_.bottom();
  std::string grid;
  std::string lines = fmt::format("M{:.1f} {:.1f}V{:.1f}h{:.1f}", left, top, bottom, width);
  std::string labels;
  for (const Tick& tick : y_.ticks()) {
    const double y = y_at(tick.value);
    lines += fmt::format("M{:.1f} {:.1f}h{}", left, y, tick.label.empty() ? -3 : -5);
    if (!tick.label.empty()) grid += fmt::format("M{:.1f} {:.1f}h{:.1f}", left, y, width);
    if (y_labels) labels += tick_label(tick, left - 8, y + 4.5, R"(text-anchor="end")");
  }
  double free_from = -HUGE_VAL;
  for (const Tick& tick : x_.ticks()) {
    const double x = x_at(tick.value);
    lines += fmt::format("M{:.1f} {:.1f}v{}", x, bottom, tick.label.empty() ? 3 : 5);
    if (tick.label.empty()) continue;
    grid += fmt::format("M{:.1f} {:.1f}v{}", x, top, height);
    const double half = (text_width(tick.label, 13) + text_width(tick.exponent, 8)) / 2 + 3;
    if (!x_labels || (!has_categories() && x - half < free_from)) continue;
    free_from = x + half;
    labels += upright ? tick_label(tick, -bottom - 9, x + 4.5,
                                   R"svg(text-anchor="end" transform="rotate(-90)")svg")
                      : tick_label(tick, x, bottom + 20, R"(text-anchor="middle")");
  }
  return fmt::format(
      "<path d=\"{}\" fill=\"none\" stroke=\"#e6e8eb\"/>\n"
      "<path d=\"{}\" fill=\"none\" stroke=\"#333\"/>\n{}",
      grid, lines, labels);
}

/// A band spans each run of points that have one; a point alone gets a narrow box.
std::string Plot::bands(std::size_t series) const {
  std::string markup;
  std::vector<std::pair<double, Span>> run;
  const auto close_run = [&] {
    if (run.empty()) return;
    const bool filled = chart_.series[series].filled_bands || run.size() == 1;
    if (run.size() == 1) {
      run = {{run[0].first - 5, run[0].second}, {run[0].first + 5, run[0].second}};
    }
    std::string path;
    for (const auto& [x, range] : run) {
      path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', x, y_at(range.high));
    }
    for (char step = filled ? 'L' : 'M'; !run.empty(); run.pop_back(), step = 'L') {
      path += fmt::format("{}{:.1f} {:.1f}", step, run.back().first, y_at(run.back().second.low));
    }
    markup += filled ? pen_of(series).band(path) : pen_of(series).edge(path);
  };
  for (const ChartPoint& point : points(series)) {
    if (point.band) run.emplace_back(x_at(point.x, series), *point.band);
    if (!point.band || !is_joined(series)) close_run();
  }
  close_run();
  return markup;
}

std::string Plot::curve(std::size_t series) const {
  const std::vector<ChartPoint> sorted = points(series);
  const Pen pen = pen_of(series);
  std::string path;
  std::string marks;
  std::string ticks;
  bool drawing = false;
  for (const ChartPoint& point : sorted) {
    if (!is_drawn(point)) {
      drawing = false;
      continue;
    }
    const double x = x_at(point.x, series);
    const double y = y_at(point.y.value_or(0));
    const bool barred = is_visible(point.error_bar);
    if (const auto& bar = point.error_bar; bar && barred)
      marks += pen.error_bar(x, y_at(bar->low), y_at(bar->high));
    if (const auto& bar = point.x_error_bar)
      marks += pen.x_error_bar(y, x_at(bar->low), x_at(bar->high));
    path += fmt::format("{}{:.1f} {:.1f}", drawing ? 'L' : 'M', x, y);
    ticks += fmt::format("M{:.1f} {:.1f}h14", x - 7, y);
    if (!is_joined(series) || !drawing || barred || sorted.size() <= most_markers)
      marks += pen.marker(x, y);
    drawing = true;
  }
  if (chart_.series[series].is_reference)
    return pen.broad_line(is_joined(series) && path.find('L') != std::string::npos ? path : ticks);
  return (is_joined(series) && !path.empty() ? pen.line(path) : "") + marks;
}

std::string Plot::series() const {
  std::string markup;
  for (std::size_t index = 0; index < chart_.series.size(); ++index) markup += bands(index);
  for (std::size_t index = 0; index < chart_.series.size(); ++index) markup += curve(index);
  return markup;
}

std::vector<LegendEntry> Plot::series_entries() const {
  std::vector<LegendEntry> entries;
  for (std::size_t index = 0; index < chart_.series.size(); ++index) {
    const Series& series = chart_.series[index];
    if (series.name.empty()) continue;
    const std::vector<ChartPoint> own = points(index);
    const Pen pen = pen_of(index);
    if (std::ranges::any_of(own, [&](const ChartPoint& point) { return is_drawn(point); })) {
      entries.push_back({series.is_reference
                             ? pen.broad_line("M0 0H26")
                             : (is_joined(index) ? pen.line("M0 0H26") : "") + pen.marker(13, 0),
                         series.name});
    } else if (std::ranges::any_of(own, [](const ChartPoint& point) { return !!point.band; })) {
      entries.push_back({series.filled_bands ? pen.band("M0-6H26V6H0") : pen.edge("M0-4H26M0 4H26"),
                         series.name});
    }
  }
  return entries;
}

std::vector<LegendEntry> Plot::range_entries() const {
  std::string band;
  bool any_bar = false;
  const Pen neutral{"#555", 0};
  for (std::size_t index = 0; index < chart_.series.size(); ++index) {
    for (const ChartPoint& point : points(index)) {
      any_bar = any_bar || (is_drawn(point) && is_visible(point.error_bar));
      if (!is_visible(point.band)) continue;
      band = chart_.series[index].filled_bands ? neutral.band("M0-6H26V6H0")
                                               : neutral.edge("M0-4H26M0 4H26");
    }
  }
  std::vector<LegendEntry> entries;
  if (!band.empty() && !chart_.band_name.empty()) entries.push_back({band, chart_.band_name});
  if (any_bar && !chart_.error_bar_name.empty())
    entries.push_back({neutral.error_bar(18, 6, -6), chart_.error_bar_name});
  return entries;
}

}  // namespace entcap::pictures
