#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "entcap/chart.hpp"
#include "entcap/region_output.hpp"
#include "output/fields.hpp"
#include "pictures/markup.hpp"

namespace entcap {
namespace {

using namespace pictures;

/// A smaller gap would hide under the line through the corners.
constexpr double visible_gap = 0.003;

std::optional<Span> bar_of(const Figure& rate) {
  if (!rate.interval) return std::nullopt;
  return Span{rate.interval->low, rate.interval->high};
}

ChartPoint point_at(const Figure& first, const Figure& second) {
  return {.x = first.value,
          .y = second.value,
          .error_bar = bar_of(second),
          .x_error_bar = bar_of(first)};
}

/// From the second axis over the corners to the first, and shaded below.
Series boundary(const RateRegion& region) {
  Series series{.name = "best routing"};
  series.points.push_back({.x = 0, .y = region.corners.front().rates[1].value});
  for (const RegionCorner& corner : region.corners) {
    series.points.push_back(point_at(corner.rates[0], corner.rates[1]));
  }
  series.points.push_back({.x = series.points.back().x, .y = 0});
  for (ChartPoint& point : series.points) point.band = Span{0, point.y.value_or(0)};
  return series;
}

/// The top of an estimate's interval, and else the certain bound.
double most_of(const RegionCut& cut) {
  return cut.total.interval ? cut.total.interval->high : cut.total.upper;
}

/// The box of the first two runs, which are the demands alone, less what each other run rules out.
Series outer_limit(const RateRegion& region) {
  using Vertex = std::array<double, 2>;
  const double width = most_of(region.cuts.at(0));
  const double height = most_of(region.cuts.at(1));
  std::vector<Vertex> outline{{0, height}, {width, height}, {width, 0}};
  for (const RegionCut& cut : region.cuts) {
    if (cut.weights[0] == 0 || cut.weights[1] == 0) continue;
    const double total = most_of(cut);
    const auto excess = [&](const Vertex& at) {
      return cut.weights[0] * at[0] + cut.weights[1] * at[1] - total;
    };
    std::vector<Vertex> kept;
    for (std::size_t i = 0; i < outline.size(); ++i) {
      if (i > 0 && (excess(outline[i - 1]) > 0) != (excess(outline[i]) > 0)) {
        const double share = excess(outline[i - 1]) / (excess(outline[i - 1]) - excess(outline[i]));
        kept.push_back({std::lerp(outline[i - 1][0], outline[i][0], share),
                        std::lerp(outline[i - 1][1], outline[i][1], share)});
      }
      if (excess(outline[i]) <= 0) kept.push_back(outline[i]);
    }
    outline = std::move(kept);
  }
  Series series{.name = "the most that is not ruled out"};
  for (const Vertex& vertex : outline) series.points.push_back({.x = vertex[0], .y = vertex[1]});
  return series;
}

}  // namespace

std::string region_svg(const Question& question, const RateRegion& region) {
  const Network& network = question.network;
  const auto axis = [&](std::size_t index) {
    const Demand& demand = network.demands().at(index);
    return Axis{.label = fmt::format("{} – {}", shortened(network.nodes()[demand.source].id, 18),
                                     shortened(network.nodes()[demand.target].id, 18)),
                .from_zero = true};
  };
  Chart chart{.title = fmt::format("Rate region ({})", rate_unit_of(question.value.measure)),
              .x = axis(0),
              .y = axis(1),
              .band_name = "rates within reach",
              .error_bar_name = "confidence interval"};
  if (region.corners.empty()) return chart_svg(chart);
  chart.series = {boundary(region),
                  {.name = "time-sharing",
                   .points = {point_at({}, region.alone[1]), point_at(region.alone[0], {})}}};
  if (region.gap > visible_gap) chart.series.push_back(outer_limit(region));
  return chart_svg(chart);
}

}  // namespace entcap
