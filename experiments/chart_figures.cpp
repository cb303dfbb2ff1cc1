// For each variable on the x axis, the others are split between those that tell a chart's lines
// apart and those that get a chart for each value.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <numeric>
#include <set>
#include <unordered_map>

#include "entcap/chart.hpp"
#include "experiments/figures.hpp"

namespace entcap::experiments {
namespace {

using namespace pictures;

constexpr std::size_t most_series = 9;
constexpr std::size_t most_charts_for_a_variable = 12;
/// With more names than this, the x axis shows ranks.
constexpr std::size_t most_categories = 48;
constexpr std::size_t no_variable = -1;

/// Numbers names in the order in which they first come.
class Numbering {
 public:
  std::size_t operator()(const std::string& name) {
    const auto [found, is_new] = numbers_.emplace(name, names_.size());
    if (is_new) names_.push_back(name);
    return found->second;
  }
  const std::vector<std::string>& names() const { return names_; }

 private:
  std::unordered_map<std::string, std::size_t> numbers_;
  std::vector<std::string> names_;
};

/// Which variables do what in the charts against `x`.
struct Roles {
  std::size_t x = 0;
  std::vector<std::size_t> lines;
  std::vector<std::size_t> charts;
};

std::string file_word(const std::string& name) {
  std::string word;
  for (const char letter : name.substr(0, 40)) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < 0x80 && (std::isalnum(byte) != 0 || letter == '_')) {
      word += static_cast<char>(std::tolower(byte));
    } else if (!word.ends_with('-')) {
      word += '-';
    }
  }
  return word.substr(0, word.find_last_not_of('-') + 1);
}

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

/// An exact point needs its thin band only to carry on the band of a neighbour.
void drop_idle_bands(Series& series, bool joined) {
  const auto is_wide = [](const ChartPoint& point) {
    return point.band && point.band->high - point.band->low > 1e-6 * point.band->high;
  };
  if (joined && std::any_of(series.points.begin(), series.points.end(), is_wide)) return;
  for (ChartPoint& point : series.points) {
    if (point.y && !is_wide(point)) point.band.reset();
  }
}

class Painter {
 public:
  Painter(const Plan& plan, const std::vector<PointResult>& results)
      : plan_(plan), variables_(plan.variables()), results_(results) {
    for (std::size_t variable = 0; variable < variables_.size(); ++variable) {
      std::set<std::string> labels;
      for (const Subject& subject : plan.subjects) {
        for (const Choice& choice : subject.variables[variable].choices)
          labels.insert(choice.label());
      }
      sizes_.push_back(labels.size());
      if (variables_[variable].name == "policy" && labels.size() > 1) policy_ = variable;
    }
  }

  Gallery paint() {
    for (const std::size_t x : x_variables()) draw_against(assign_roles(x));
    return std::move(gallery_);
  }

 private:
  bool is_numeric(std::size_t variable) const {
    const std::string& name = variables_[variable].name;
    return variables_[variable].choices.front().number() && name != "seed" && name != "demand_seed";
  }

  /// Every number that varies, and names that are too many for a legend; else the most varied.
  std::vector<std::size_t> x_variables() const {
    std::vector<std::size_t> chosen;
    std::size_t widest = 0;
    for (std::size_t variable = 0; variable < sizes_.size(); ++variable) {
      if (sizes_[variable] > (is_numeric(variable) ? 1 : most_series)) chosen.push_back(variable);
      if (variable != policy_ && sizes_[variable] > sizes_[widest]) widest = variable;
    }
    // The finest sweep makes the best curves, so it comes first.
    std::stable_sort(chosen.begin(), chosen.end(), [&](auto a, auto b) {
      return std::pair(is_numeric(a), sizes_[a]) > std::pair(is_numeric(b), sizes_[b]);
    });
    return chosen.empty() ? std::vector{widest} : chosen;
  }

  Roles assign_roles(std::size_t x) const {
    Roles roles{.x = x};
    std::size_t lines = policy_ == no_variable ? 1 : sizes_[policy_];
    // Taking the largest first leaves the fewest charts.
    std::vector<std::size_t> order(sizes_.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](auto a, auto b) { return sizes_[a] > sizes_[b]; });
    for (const std::size_t variable : order) {
      if (variable == x || variable == policy_ || sizes_[variable] == 1) continue;
      const bool fits = lines * sizes_[variable] <= most_series;
      if (fits) lines *= sizes_[variable];
      (fits ? roles.lines : roles.charts).push_back(variable);
    }
    return roles;
  }

  std::string label(std::size_t point, std::size_t variable) const {
    return variable == no_variable ? "" : plan_.choice(plan_.points[point], variable).label();
  }

  std::string label(std::size_t point, const std::vector<std::size_t>& variables) const {
    std::string words;
    for (const std::size_t variable : variables) {
      if (!words.empty()) words += ", ";
      if (variables_[variable].choices.front().number()) words += variables_[variable].name + " = ";
      words += label(point, variable);
    }
    return words;
  }

  CapacityOptions options(std::size_t point) const {
    return plan_.settings(plan_.points[point]).capacity;
  }

  ChartPoint capacity_point(std::size_t point) const {
    const auto& result = results_[point].result;
    if (!result) return {};
    ChartPoint drawn{.y = result->capacity};
    if (const auto& interval = result->interval) drawn.error_bar = {interval->low, interval->high};
    // A sampled policy's bounds are so wide that they would bury the optimum's.
    if (!result->interval || options(point).policy == Policy::optimal) {
      drawn.band = {result->lower, result->upper};
    }
    return drawn;
  }

  ChartPoint share_point(std::size_t point) const {
    const auto share = results_[point].share_of_optimum();
    return share ? ChartPoint{.y = 100 * *share} : ChartPoint();
  }

  std::string capacity_label(const std::vector<std::size_t>& points) const {
    std::set<std::string> units;
    for (const std::size_t point : points) units.insert(plan_.unit(plan_.points[point]));
    return fmt::format("capacity ({})",
                       units.size() == 1 ? *units.begin() : "each measure's unit per slot");
  }

  /// Colour tells the other variables apart and the pattern the policy; both, if it is alone.
  Chart make_chart(const Roles& roles, const std::vector<std::size_t>& points, bool shares) const {
    const Variable& x = variables_[roles.x];
    Chart chart{.title = label(points.front(), roles.charts),
                .x = {.label = x.title, .scale = x.logarithmic ? Scale::log : Scale::linear},
                .y = {.label = shares ? "share of the optimum (%)" : capacity_label(points),
                      .scale = shares ? Scale::linear : Scale::automatic,
                      .from_zero = true},
                .band_name = "certified bounds",
                .error_bar_name = "confidence interval"};
    Numbering categories;
    Numbering colours;
    Numbering policies;
    std::map<std::pair<std::size_t, std::size_t>, Series> lines;
    for (const std::size_t point : points) {
      const std::string others = label(point, roles.lines);
      const std::string policy = label(point, policy_);
      const std::size_t colour = colours(others);
      const std::size_t pattern = policies(policy);
      if (shares && options(point).policy == Policy::optimal) continue;
      Series& series = lines[{colour, pattern}];
      series.name =
          fmt::format("{}{}{}", others, others.empty() || policy.empty() ? "" : ", ", policy);
      series.colour = roles.lines.empty() ? pattern : colour;
      series.pattern = policy.empty() ? colour : pattern;
      ChartPoint& drawn =
          series.points.emplace_back(shares ? share_point(point) : capacity_point(point));
      drawn.x = is_numeric(roles.x)
                    ? plan_.choice(plan_.points[point], roles.x).number().value_or(0)
                    : static_cast<double>(categories(label(point, roles.x)));
      if (drawn.x <= 0) chart.x.scale = Scale::linear;
    }
    chart.x.categories = categories.names();
    for (auto& [place, series] : lines) {
      drop_idle_bands(series, is_numeric(roles.x));
      chart.series.push_back(std::move(series));
    }
    if (chart.x.categories.size() > most_categories) rank(chart);
    return chart;
  }

  void add(const Chart& chart, const std::string& stem, const std::string& subject) {
    const auto has_values = [](const Series& series) {
      return std::any_of(series.points.begin(), series.points.end(),
                         [](const ChartPoint& point) { return point.y || point.band; });
    };
    if (std::none_of(chart.series.begin(), chart.series.end(), has_values)) return;
    std::string file = stem + ".svg";
    for (int copy = 2; !files_.insert(file).second; ++copy)
      file = fmt::format("{}-{}.svg", stem, copy);
    gallery_.figures.push_back(
        {file, subject + (chart.title.empty() ? "." : ", for " + chart.title + "."),
         chart_svg(chart)});
  }

  void draw_against(const Roles& roles) {
    Numbering titles;
    std::map<std::size_t, std::vector<std::size_t>> groups;
    for (std::size_t point = 0; point < results_.size(); ++point) {
      groups[titles(label(point, roles.charts))].push_back(point);
    }
    const std::string& name = variables_[roles.x].name;
    for (const auto& [number, points] : groups) {
      if (number == most_charts_for_a_variable) {
        gallery_.notes.push_back(fmt::format("Of {} charts against {}, the first {} are drawn.",
                                             groups.size(), name, number));
        break;
      }
      add(make_chart(roles, points, false), "capacity-vs-" + file_word(name),
          "Capacity against " + name);
      add(make_chart(roles, points, true), "share-vs-" + file_word(name),
          "Share of the optimal capacity against " + name);
    }
  }

  const Plan& plan_;
  const std::vector<Variable>& variables_;
  const std::vector<PointResult>& results_;
  /// How many different values each variable takes.
  std::vector<std::size_t> sizes_;
  std::size_t policy_ = no_variable;
  std::set<std::string> files_;
  Gallery gallery_;
};

}  // namespace

Gallery draw_charts(const Plan& plan, const std::vector<PointResult>& results) {
  return Painter(plan, results).paint();
}

}  // namespace entcap::experiments
