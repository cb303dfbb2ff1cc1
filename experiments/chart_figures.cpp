// One figure of lines. Each variable that varies is on the x axis, tells lines apart, or gets a
// panel for each value.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "entcap/chart.hpp"
#include "experiments/ceiling_curves.hpp"
#include "experiments/figures.hpp"
#include "experiments/sweep_view.hpp"

namespace entcap::experiments {
namespace {

using namespace pictures;

constexpr std::size_t most_series = 9;
constexpr std::size_t most_panels = 12;
/// With more names than this, the x axis shows ranks.
constexpr std::size_t most_categories = 48;
/// Unless bands are asked for, bounds with a larger gap are not drawn around a value.
constexpr double widest_band = 0.15;

/// Puts the points of each series in falling order, at x = 1, 2, ...
void rank(Chart& chart) {
  const auto height = [](const ChartPoint& point) {
    return point.y.value_or(point.band.value_or(Span()).low);
  };
  chart.x = {.label = chart.x.label + ", ranked from the highest value"};
  for (Series& series : chart.series) {
    std::stable_sort(series.points.begin(), series.points.end(),
                     [&](const auto& a, const auto& b) { return height(a) > height(b); });
    double place = 0;
    for (ChartPoint& point : series.points) point.x = ++place;
  }
}

double gap_of(const ChartPoint& point) {
  return point.band && point.band->high > 0 ? 1 - point.band->low / point.band->high : 0;
}

class ChartMaker {
 public:
  ChartMaker(const SweepView& view, const FigureRequest& request) : view_(view), request_(request) {
    assign_the_rest();
    std::erase_if(
        members_ = request_.x ? view.all : parted_by_distance(), [&](const Repeats& repeats) {
          const Point& point = view.plan.points[repeats.front()];
          return shows_shares() && view.plan.settings(point).capacity.policy == Policy::optimal;
        });
    number(colours_, without_policy());
    if (const auto policy = view.policy(); policy && without_policy() != request_.lines)
      number(patterns_, {*policy});
    if (request_.x && !view.is_numeric(*request_.x)) number(categories_, {*request_.x});
  }

  Gallery draw() {
    Gallery gallery;
    std::vector<Chart> panels;
    for (const Group& group : view_.grouped(members_, request_.panels)) {
      Chart chart = panel_of(group);
      if (!chart.series.empty()) panels.push_back(std::move(chart));
    }
    if (panels.empty()) return gallery;
    gallery.notes = ceilings_.notes();
    if (panels.size() > most_panels) {
      gallery.notes.push_back(fmt::format("Of {} panels against {}, the first {} are drawn.",
                                          panels.size(), x_name(), most_panels));
      panels.resize(most_panels);
    }
    finish(panels);
    const std::string y = shows_shares() ? "share" : name_of(request_.y);
    gallery.figures.push_back(
        {y + "-vs-" + x_name(), caption(), panels_svg(panels, request_.title)});
    return gallery;
  }

 private:
  using Numbering = std::map<std::string, std::size_t>;

  bool shows_shares() const { return request_.y == Plotted::share_of_optimum; }
  std::string x_name() const {
    return request_.x ? view_.plan.variables()[*request_.x].name : name_of(request_.x_distance);
  }

  Variables without_policy() const {
    Variables rest = request_.lines;
    std::erase(rest, view_.policy());
    return rest;
  }

  /// Repeats at different distances belong to different points of the chart.
  std::vector<Repeats> parted_by_distance() const {
    std::vector<Repeats> parted;
    for (const Repeats& repeats : view_.all) {
      std::map<std::optional<double>, Repeats> by_distance;
      for (const std::size_t point : repeats) by_distance[x_of({point})].push_back(point);
      for (auto& [distance, part] : by_distance) parted.push_back(std::move(part));
    }
    return parted;
  }

  /// Over all points, so that a line keeps its look from panel to panel and from figure to figure.
  void number(Numbering& numbering, const Variables& variables) const {
    for (const Group& group : view_.grouped(view_.all, variables))
      numbering.emplace(group.label, numbering.size());
  }

  /// Whether points that differ only in this variable lie at different distances.
  bool moves_the_users(std::size_t variable) const {
    if (request_.x || variable == 0) return false;
    Variables others = view_.varying();
    std::erase(others, variable);
    return std::ranges::any_of(view_.grouped(view_.all, others), [&](const Group& group) {
      return std::ranges::any_of(group.members, [&](const Repeats& repeats) {
        return x_of(repeats) != x_of(group.members.front());
      });
    });
  }

  /// Taking the largest first leaves the fewest panels.
  void assign_the_rest() {
    Variables rest = view_.varying();
    std::stable_partition(rest.begin(), rest.end(),
                          [&](std::size_t i) { return i == view_.policy(); });
    const bool lines_are_chosen = !request_.lines.empty();
    std::size_t lines = 1;
    for (const std::size_t variable : rest) {
      const auto has = [&](const Variables& roles) {
        return std::ranges::count(roles, variable) > 0;
      };
      if (variable == request_.x || has(request_.lines) || has(request_.panels) ||
          moves_the_users(variable))
        continue;
      const bool fits = !lines_are_chosen && lines * view_.size(variable) <= most_series;
      if (fits) lines *= view_.size(variable);
      (fits ? request_.lines : request_.panels).push_back(variable);
    }
    std::stable_partition(request_.lines.begin(), request_.lines.end(),
                          [&](std::size_t i) { return i != view_.policy(); });
  }

  std::optional<double> x_of(const Repeats& repeats) const {
    if (!request_.x) return view_.mean(repeats, request_.x_distance).value;
    if (categories_.empty()) return view_.choice(repeats, *request_.x).number();
    return categories_.at(view_.label(repeats, {*request_.x}));
  }

  ChartPoint point_of(const Repeats& repeats) const {
    const Mean mean = view_.mean(repeats, request_.y);
    const double scale = shows_shares() ? 100 : 1;
    ChartPoint point{.y = mean.value ? std::optional(scale * *mean.value) : std::nullopt};
    if (mean.value && mean.std_error) {
      point.error_bar = {scale * (*mean.value - *mean.std_error),
                         scale * (*mean.value + *mean.std_error)};
    }
    const std::optional<CapacityResult>& result = view_.results[repeats.front()].result;
    if (!view_.plan.averaged.empty() || !result) return point;
    const auto span_of = [](const std::optional<Interval>& interval, double factor) {
      return interval ? std::optional(Span{factor * interval->low, factor * interval->high})
                      : std::nullopt;
    };
    if (shows_shares() && result->paired_share)
      point.error_bar = span_of(result->paired_share->interval, scale);
    const auto slot_time =
        view_.plan.settings(view_.plan.points[repeats.front()]).asked.block.slot_time;
    if (request_.y == Plotted::capacity || (request_.y == Plotted::per_second && slot_time)) {
      const double factor = request_.y == Plotted::capacity ? 1 : 1 / slot_time.value_or(1);
      point.error_bar = span_of(result->interval, factor);
      point.band = {factor * result->lower, factor * result->upper};
    }
    return point;
  }

  /// An exact point needs its thin band only to carry on the band of a neighbour.
  void choose_bands(Series& series) {
    const auto widest = [&](bool with_value) {
      double gap = 0;
      for (const ChartPoint& point : series.points) {
        if (point.y.has_value() == with_value) gap = std::max(gap, gap_of(point));
      }
      return gap;
    };
    const bool too_wide = !request_.bands && widest(true) > widest_band;
    hid_bands_ = hid_bands_ || too_wide;
    const bool carried =
        series.joined && categories_.empty() && std::max(widest(true), widest(false)) > 1e-6;
    for (ChartPoint& point : series.points) {
      const bool idle = !carried && gap_of(point) <= 1e-6;
      if (request_.bands == false || (point.y && (too_wide || idle))) point.band.reset();
    }
  }

  /// Colour tells the other variables apart and the pattern the policy; both, if it is alone.
  Series series_of(const Group& group, std::optional<CeilingName> ceiling = {}) {
    const Repeats& first = group.members.front();
    const std::size_t colour = colours_.at(view_.label(first, without_policy()));
    const std::size_t pattern =
        patterns_.empty() ? colour : patterns_.at(view_.label(first, {view_.policy().value_or(0)}));
    Series series{group.label, {}, without_policy().empty() ? pattern : colour, pattern};
    std::set<double> places;
    for (const Repeats& repeats : group.members) {
      const std::optional<double> x = x_of(repeats);
      if (!x) continue;
      series.points
          .emplace_back(ceiling ? ChartPoint{.y = ceilings_.height(repeats, *ceiling)}
                                : point_of(repeats))
          .x = *x;
      series.joined = places.insert(*x).second && series.joined;
    }
    // Pairs of users that happen to lie in a row make no curve.
    if (!request_.x && !variables_of_pairs(view_.plan.variables()).empty() && places.size() > 12)
      series.joined = false;
    choose_bands(series);
    return series;
  }

  Chart panel_of(const Group& panel) {
    Chart chart{.title = panel.label};
    const std::vector<Group> lines = view_.grouped(panel.members, request_.lines);
    for (const Group& line : lines) {
      Series series = series_of(line);
      if (std::ranges::any_of(series.points, [](const ChartPoint& at) { return at.y || at.band; }))
        chart.series.push_back(std::move(series));
    }
    const auto is_wide = [](const Series& series) {
      return std::ranges::any_of(series.points,
                                 [](const ChartPoint& at) { return gap_of(at) > widest_band; });
    };
    if (std::ranges::count_if(chart.series, is_wide) > 1) {
      for (Series& series : chart.series) series.filled_bands = false;
    }
    for (const CeilingName name : request_.ceilings) {
      std::vector<Series> curves;
      curves.reserve(lines.size());
      for (const Group& line : lines) curves.push_back(series_of(line, name));
      CeilingCurves::add(std::move(curves), name, chart);
    }
    return chart;
  }

  Axis x_axis(const std::vector<Chart>& panels) const {
    if (!request_.x) {
      return {view_.axis_label(request_.x_distance, members_),
              request_.log_x == true ? Scale::log : Scale::linear};
    }
    const Variable& variable = view_.plan.variables()[*request_.x];
    bool positive = true;
    for (const Chart& chart : panels) {
      for (const Series& series : chart.series)
        positive = positive && std::ranges::all_of(series.points,
                                                   [](const ChartPoint& at) { return at.x > 0; });
    }
    Axis axis{variable.title, request_.log_x.value_or(variable.logarithmic && positive)
                                  ? Scale::log
                                  : Scale::linear};
    if (!categories_.empty()) {
      for (const Group& group : view_.grouped(view_.all, {*request_.x}))
        axis.categories.push_back(view_.choice(group.members.front(), *request_.x).label());
    }
    return axis;
  }

  void finish(std::vector<Chart>& panels) const {
    const Axis x = x_axis(panels);
    const Scale usual = shows_shares() ? Scale::linear : Scale::automatic;
    const Axis y{.label = view_.axis_label(request_.y, members_),
                 .scale = !request_.log_y   ? usual
                          : *request_.log_y ? Scale::log
                                            : Scale::linear,
                 .from_zero = !shows_shares()};
    for (Chart& chart : panels) {
      chart.x = x;
      chart.y = y;
      chart.band_name = "certain bounds";
      chart.error_bar_name =
          view_.plan.averaged.empty() ? "confidence interval" : "± 1 standard error";
      if (categories_.size() > most_categories) rank(chart);
    }
  }

  std::string caption() const {
    std::string y = name_of(request_.y);
    std::ranges::replace(y, '_', ' ');
    y.front() = static_cast<char>(std::toupper(y.front()));
    std::vector<std::string> averaged;
    for (const std::size_t variable : view_.plan.averaged)
      averaged.push_back(view_.plan.variables()[variable].name);
    return fmt::format("{} against {}{}{}.{}", y, x_name(),
                       averaged.empty() ? "" : ", as the mean over ", fmt::join(averaged, " and "),
                       hid_bands_ ? " Wide certain bounds are in the table, and not drawn." : "");
  }

  const SweepView& view_;
  FigureRequest request_;
  CeilingCurves ceilings_{view_, request_};
  std::vector<Repeats> members_;
  Numbering colours_;
  Numbering patterns_;
  Numbering categories_;
  bool hid_bands_ = false;
};

}  // namespace

Gallery draw_chart(const SweepView& view, const FigureRequest& request) {
  return ChartMaker(view, request).draw();
}

}  // namespace entcap::experiments
