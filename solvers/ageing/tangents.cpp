#include "solvers/ageing/tangents.hpp"

#include <cmath>

namespace entcap::ageing {
namespace {

/// Far more than the lines, so that the tables' own error is small beside theirs.
constexpr int cells = 1024;
/// For that error, and for the curvature and the least slope, which come from differences.
constexpr double margin = 1.05;
/// Short enough for a slope, and long enough to keep its digits.
constexpr double small_step = 1e-4;

}  // namespace

Tangents::Tangents(const AgedGraph& graph) : graph_(graph), raised_(graph.demands()) {
  for (const AgedGraph::Reach& reach : graph.reach) {
    if (reach.most_gain > 0) least_noise_ = std::min(least_noise_, reach.least_noise);
  }
  by_slope_ = {{0, least_noise_ == HUGE_VAL ? 0 : measure(least_noise_)}};
  if (!graph.convex || by_slope_.front().measure == 0) return;
  end_ = end_of([&](double noise) { return measure(noise); });
  least_slope_ = fall(end_ - 2 * small_step, small_step) / margin;
  constexpr int parts = 64;
  const double part = (end_ - 2 * small_step) / parts;
  for (int i = 0; i < parts; ++i) {
    const double ratio = fall(i * part, small_step) / fall((i + 1) * part, small_step);
    least_curvature_ = std::min(least_curvature_, std::log(ratio) / part / margin);
  }

  const double step = (end_ - least_noise_) / cells;
  std::vector<Point> points;
  for (int i = 0; i <= cells; ++i) {
    points.push_back({least_noise_ + i * step, measure(least_noise_ + i * step)});
    if (i > 0) by_noise_.push_back((points[i - 1].measure - points[i].measure) / step);
  }
  cells_in_a_slope_ = cells / (margin * std::max(by_noise_.front(), least_slope_) - least_slope_);
  by_slope_ = {points.back()};
  for (int cell = 1, point = cells; cell <= cells; ++cell) {
    const double slope = least_slope_ + (cell + 0.5) / cells_in_a_slope_;
    while (point > 0 && by_noise_[point - 1] < slope) --point;
    by_slope_.push_back(points[point]);
  }
}

double Tangents::shortfall(double true_slope, double slope) const {
  return (true_slope - slope + slope * std::log(slope / true_slope)) / least_curvature_;
}

/// Even steps in the root of the slope give every line the same shortfall.
void Tangents::space_lines(int count) {
  double most_worth = 0;
  double least_worth = HUGE_VAL;
  for (std::size_t k = 0; k < graph_.demands(); ++k) {
    if (graph_.weight(k) * graph_.reach[k].most_gain == 0) continue;
    most_worth = std::max(most_worth, graph_.weight(k) * graph_.reach[k].most_gain);
    least_worth = std::min(least_worth, graph_.weight(k) * graph_.reach[k].least_gain);
  }
  if (most_worth == 0) return;
  // The slope of a key rate has no bound near a fidelity of 1, so the lines start a little below.
  const double top = std::max(least_slope_ * margin, by_noise_[cells / (4 * count * count)]);
  const double highest = std::sqrt(most_worth * top);
  const double lowest = std::sqrt(std::min(most_worth, least_worth) * least_slope_);
  own_slopes_.clear();
  for (int line = 0; line < count; ++line)
    own_slopes_.push_back(std::pow(highest - (line + 0.5) / count * (highest - lowest), 2));

  std::ranges::fill(raised_, 0);
  const double last = own_slopes_.back();
  error_ = most_worth * measure(least_noise_) + own_slopes_.front() * least_noise_ -
           intercept(0, 0, most_worth);
  // Below the last line's slope, the touching point can move no farther than to the measure's end.
  const double below = lowest > 0 ? shortfall(lowest * lowest, last) : HUGE_VAL;
  error_ = std::max(error_, std::min(below, last * (end_ - least_noise_)));
  for (int line = 1; line < count; ++line) {
    const double steeper = own_slopes_[line - 1];
    const double between = (steeper - own_slopes_[line]) / std::log(steeper / own_slopes_[line]);
    error_ = std::max(error_, shortfall(between, steeper));
  }
  error_ *= margin;
}

void Tangents::choose(int count, double penalty) {
  own_slopes_ = {0};
  error_ = 0;
  if (!by_noise_.empty()) space_lines(count);
  slopes_ = own_slopes_;
  for (double& slope : slopes_) slope += penalty;
  for (std::size_t k = 0; k < raised_.size(); ++k)
    raised_[k] = error_ + (penalty > 0 ? penalty * graph_.reach[k].most_noise : 0);
}

double Tangents::usual_penalty() const {
  double penalty = 0;
  for (std::size_t k = 0; k < graph_.demands(); ++k) {
    const AgedGraph::Reach& reach = graph_.reach[k];
    if (reach.most_gain == 0) continue;
    if (reach.most_noise == HUGE_VAL) return 0;
    const double value = graph_.weight(k) * reach.most_gain * measure(reach.most_noise);
    penalty = std::max(penalty, value / (reach.most_noise - reach.least_noise));
  }
  return penalty;
}

double Tangents::steepness(double noise) const {
  if (by_noise_.empty()) return 1;
  const double place = (noise - least_noise_) / (end_ - least_noise_) * cells;
  return by_noise_[static_cast<std::size_t>(std::clamp(place, 0.0, cells - 1.0))];
}

}  // namespace entcap::ageing
