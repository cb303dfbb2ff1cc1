#include "entcap/chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "pictures/legend.hpp"
#include "pictures/markup.hpp"
#include "pictures/ruler.hpp"

namespace entcap::pictures {
namespace {

constexpr double plot_height = 300;
constexpr std::size_t longest_category = 36;
/// A series with more points than this is a bare line.
constexpr std::size_t most_markers = 40;

constexpr std::array<std::string_view, 5> dashes = {"none", "7 4", "2 3", "9 3 2 3", "13 4"};
/// A circle, a square, a triangle, a diamond and a triangle on its tip, around the pen. The circle
/// is the largest, so that it shows under a series of the same values.
constexpr std::array<std::string_view, 5> markers = {
    "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0z", "m-2.8-2.8h5.6v5.6h-5.6z",
    "m0-4.6l4.2 7.4h-8.4z", "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z", "m0 4.6l4.2-7.4h-8.4z"};

struct Style {
  std::string_view colour;
  std::size_t pattern;

  std::string line(std::string_view path) const {
    return fmt::format(
        R"(<path d="{}" fill="none" stroke="{}" stroke-width="1.8" stroke-dasharray="{}"/>)"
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

std::vector<double> x_values(const Chart& chart) {
  std::vector<double> values;
  for (const Series& series : chart.series) {
    for (const ChartPoint& point : series.points) {
      values.push_back(point.x);
      if (const auto& bar = point.x_error_bar) values.insert(values.end(), {bar->low, bar->high});
    }
  }
  return values;
}

/// A loose lower end runs off the axis rather than squeeze the values into a corner.
std::vector<double> y_values(const Chart& chart) {
  std::vector<double> values;
  for (const Series& series : chart.series) {
    for (const ChartPoint& point : series.points) {
      if (point.y) values.push_back(*point.y);
      for (const auto& range : {point.band, point.error_bar}) {
        if (!range) continue;
        values.push_back(range->high);
        values.push_back(range->low > 0 ? std::max(range->low, point.y.value_or(0) / 10)
                                        : range->low);
      }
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

std::string tick_label(const Tick& tick, double x, double y, std::string_view attributes) {
  if (tick.label.empty()) return "";
  const std::string raised =
      tick.exponent.empty() ? "" : R"(<tspan dy="-5" font-size="10">)" + tick.exponent + "</tspan>";
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}{}</text>\n", x, y, attributes,
                     escape_markup(shortened(tick.label, longest_category)), raised);
}

class Plot {
 public:
  explicit Plot(const Chart& chart)
      : chart_(chart),
        x_(chart.x, x_values(chart)),
        y_(chart.y, y_values(chart)),
        joined_(chart.x.categories.empty()),
        left_(widest_label(y_) + 40),
        top_(chart.title.empty() ? 14 : 38),
        width_(
            std::max(520.0, static_cast<double>(chart.x.categories.size()) *
                                std::max(18.0, 8.0 * static_cast<double>(chart.series.size())))) {
    const auto labels = std::count_if(x_.ticks().begin(), x_.ticks().end(),
                                      [](const Tick& tick) { return !tick.label.empty(); });
    upright_ = (widest_label(x_) + 6) * static_cast<double>(labels) > width_;
  }

  std::string svg() const {
    std::string body = axes();
    for (std::size_t series = 0; series < chart_.series.size(); ++series) body += bands(series);
    for (std::size_t series = 0; series < chart_.series.size(); ++series) body += curve(series);
    const double label_line = bottom() + 40 + (upright_ ? widest_label(x_) - 12 : 0);
    const double middle = left_ + width_ / 2;
    body += svg_text(middle, label_line, chart_.x.label, R"(text-anchor="middle" font-size="14")");
    body += svg_text(-top_ - plot_height / 2, 18, chart_.y.label,
                     R"svg(text-anchor="middle" font-size="14" transform="rotate(-90)")svg");
    if (!chart_.title.empty()) {
      body += svg_text(middle, 22, shortened(chart_.title, 70),
                       R"(text-anchor="middle" font-size="14" font-weight="bold")");
    }
    const Legend legend = draw_legend(legend_entries(), left_, label_line + 10, width_);
    return svg_document(left_ + width_ + 32, label_line + legend.height + 16,
                        chart_.y.label + " against " + chart_.x.label, body + legend.markup);
  }

 private:
  double bottom() const { return top_ + plot_height; }
  double x_at(double value) const { return left_ + width_ * x_.share(value); }
  double y_at(double value) const { return bottom() - plot_height * y_.share(value); }

  /// Within a category, the series stand side by side.
  double x_at(double value, std::size_t series) const {
    if (joined_) return x_at(value);
    const auto count = static_cast<double>(chart_.series.size());
    const double room = 0.8 * width_ / static_cast<double>(chart_.x.categories.size());
    return x_at(value) +
           (static_cast<double>(series) - (count - 1) / 2) * std::min(14.0, room / count);
  }

  Style style(std::size_t index) const {
    const Series& series = chart_.series[index];
    return {palette[series.colour.value_or(index) % palette.size()],
            series.pattern.value_or(index)};
  }

  std::vector<ChartPoint> points(std::size_t series) const {
    std::vector<ChartPoint> sorted = chart_.series[series].points;
    std::erase_if(sorted, [&](const ChartPoint& point) { return !x_.admits(point.x); });
    std::stable_sort(sorted.begin(), sorted.end(),
                     [](const ChartPoint& a, const ChartPoint& b) { return a.x < b.x; });
    return sorted;
  }

  std::string axes() const {
    std::string grid;
    std::string frame = fmt::format("M{:.1f} {:.1f}V{:.1f}h{:.1f}", left_, top_, bottom(), width_);
    std::string labels;
    for (const Tick& tick : y_.ticks()) {
      const double y = y_at(tick.value);
      frame += fmt::format("M{:.1f} {:.1f}h{}", left_, y, tick.label.empty() ? -3 : -5);
      if (!tick.label.empty()) grid += fmt::format("M{:.1f} {:.1f}h{:.1f}", left_, y, width_);
      labels += tick_label(tick, left_ - 8, y + 4.5, R"(text-anchor="end")");
    }
    for (const Tick& tick : x_.ticks()) {
      const double x = x_at(tick.value);
      frame += fmt::format("M{:.1f} {:.1f}v{}", x, bottom(), tick.label.empty() ? 3 : 5);
      if (!tick.label.empty()) grid += fmt::format("M{:.1f} {:.1f}v{}", x, top_, plot_height);
      labels += upright_ ? tick_label(tick, -bottom() - 9, x + 4.5,
                                      R"svg(text-anchor="end" transform="rotate(-90)")svg")
                         : tick_label(tick, x, bottom() + 20, R"(text-anchor="middle")");
    }
    return fmt::format(
        "<path d=\"{}\" fill=\"none\" stroke=\"#e6e8eb\"/>\n"
        "<path d=\"{}\" fill=\"none\" stroke=\"#333\"/>\n{}",
        grid, frame, labels);
  }

  /// A band spans each run of points that have one; a point alone gets a narrow box.
  std::string bands(std::size_t series) const {
    std::string markup;
    std::vector<std::pair<double, Span>> run;
    const auto close_run = [&] {
      if (run.size() == 1) {
        run = {{run[0].first - 5, run[0].second}, {run[0].first + 5, run[0].second}};
      }
      std::string path;
      for (const auto& [x, range] : run) {
        path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', x, y_at(range.high));
      }
      for (; !run.empty(); run.pop_back()) {
        path += fmt::format("L{:.1f} {:.1f}", run.back().first, y_at(run.back().second.low));
      }
      if (!path.empty()) markup += style(series).band(path);
    };
    for (const ChartPoint& point : points(series)) {
      if (point.band) run.emplace_back(x_at(point.x, series), *point.band);
      if (!point.band || !joined_) close_run();
    }
    close_run();
    return markup;
  }

  std::string curve(std::size_t series) const {
    const std::vector<ChartPoint> sorted = points(series);
    const Style pen = style(series);
    std::string path;
    std::string marks;
    bool drawing = false;
    for (const ChartPoint& point : sorted) {
      const double x = x_at(point.x, series);
      if (const auto& bar = point.error_bar)
        marks += pen.error_bar(x, y_at(bar->low), y_at(bar->high));
      if (!point.y || !y_.admits(*point.y)) {
        drawing = false;
        continue;
      }
      const double y = y_at(*point.y);
      if (const auto& bar = point.x_error_bar)
        marks += pen.x_error_bar(y, x_at(bar->low), x_at(bar->high));
      path += fmt::format("{}{:.1f} {:.1f}", drawing ? 'L' : 'M', x, y);
      if (!joined_ || !drawing || sorted.size() <= most_markers) marks += pen.marker(x, y);
      drawing = true;
    }
    return (joined_ && !path.empty() ? pen.line(path) : "") + marks;
  }

  bool is_visible(const std::optional<Span>& span) const {
    return span && y_at(span->low) - y_at(span->high) > 1;
  }

  std::vector<LegendEntry> legend_entries() const {
    std::vector<LegendEntry> entries;
    bool any_band = false;
    bool any_bar = false;
    for (std::size_t index = 0; index < chart_.series.size(); ++index) {
      const Series& series = chart_.series[index];
      for (const ChartPoint& point : series.points) {
        any_band = any_band || is_visible(point.band);
        any_bar = any_bar || is_visible(point.error_bar);
      }
      if (series.name.empty()) continue;
      const Style pen = style(index);
      entries.push_back({(joined_ ? pen.line("M0 0H26") : "") + pen.marker(13, 0), series.name});
    }
    const Style neutral{"#555", 0};
    if (any_band && !chart_.band_name.empty()) {
      entries.push_back({neutral.band("M0-6H26V6H0"), chart_.band_name});
    }
    if (any_bar && !chart_.error_bar_name.empty()) {
      entries.push_back({neutral.error_bar(18, 6, -6), chart_.error_bar_name});
    }
    return entries;
  }

  const Chart& chart_;
  Ruler x_;
  Ruler y_;
  bool joined_;
  double left_;
  double top_;
  double width_;
  /// Whether the x labels are turned a quarter, for want of room.
  bool upright_ = false;
};

}  // namespace

std::string chart_svg(const Chart& chart) {
  return Plot(chart).svg();
}

}  // namespace entcap::pictures
