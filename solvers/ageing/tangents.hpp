// Straight lines in place of the measure. With x for a path's noise and W for its weight × gain,
// some line has intercept(line, demand, W) - slope × x ≥ the path's value.
//
// For a convex measure g, the line of slope s that touches W g(x) has the intercept
// c = min(W g(x) + s x). Where the true slope is t, it falls short by at most
// (t - s + s ln(s / t)) / κ, with κ the least of g'' / |g'|. Every line is raised by the most that
// the nearest one falls short. A measure that is not convex gets one level line.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solvers/ageing/aged_graph.hpp"

namespace entcap::ageing {

class Tangents {
 public:
  explicit Tangents(const AgedGraph& graph);

  /// Takes so many lines, for the graph's weights as they are now. Where a demand has a least
  /// fidelity, they also turn by `penalty` about that limit, which raises them for all its paths.
  void choose(int count, double penalty = 0);
  /// The steepest first.
  std::span<const double> slopes() const { return slopes_; }
  /// It never falls as `worth` rises, but for an error that is upward.
  double intercept(int line, std::size_t demand, double worth) const {
    const double slope = own_slopes_[line];
    const double place = (slope / worth - least_slope_) * cells_in_a_slope_;
    const Point& point = by_slope_[static_cast<std::size_t>(
        std::clamp(place, 0.0, static_cast<double>(by_slope_.size() - 1)))];
    return worth * point.measure + slope * point.noise + raised_[demand];
  }
  /// About the most by which a line lies above the value, without the penalty.
  double error() const { return error_; }
  /// The best path's value over the noise that it may still gain: the scale of a useful penalty.
  double usual_penalty() const;
  /// About |g'|, for a convex measure.
  double steepness(double noise) const;

 private:
  struct Point {
    double noise;
    double measure;
  };

  double measure(double noise) const { return graph_.valuation.measure_of(std::exp(-noise)); }
  double fall(double noise, double step) const {
    return (measure(noise) - measure(noise + step)) / step;
  }
  double shortfall(double true_slope, double slope) const;
  void space_lines(int count);

  const AgedGraph& graph_;
  /// The range of a path's noise, up to where the measure ends.
  double least_noise_ = HUGE_VAL;
  double end_ = 0;
  double least_curvature_ = HUGE_VAL;
  double least_slope_ = 0;
  double cells_in_a_slope_ = 0;
  /// For even steps of |g'|, a point near the one with that slope; and for even steps of x, |g'|.
  std::vector<Point> by_slope_;
  std::vector<double> by_noise_;

  std::vector<double> own_slopes_;
  std::vector<double> slopes_;
  /// By demand.
  std::vector<double> raised_;
  double error_ = 0;
};

}  // namespace entcap::ageing
