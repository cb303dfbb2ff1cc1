#include "evaluation/frontier.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace entcap {

void Frontier::add(double lean, double x, double y, double noise) {
  by_lean_[lean] = points_.size();
  points_.push_back({x, y, noise});
}

double Frontier::lean_between(const Point& left, const Point& right) {
  const double fall = left.y - right.y;
  return fall / (fall + right.x - left.x);
}

/// The upper hull from left to right, less its level and upright ends.
std::vector<std::size_t> Frontier::corners() const {
  std::vector<std::size_t> order(points_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return points_[index].x; });
  const auto matches = [](const Point& a, const Point& b) {
    return a.x >= b.x - resolution && a.y >= b.y - resolution;
  };
  std::vector<std::size_t> hull;
  for (const std::size_t index : order) {
    const Point& next = points_[index];
    if (!hull.empty() && matches(points_[hull.back()], next)) continue;
    while (!hull.empty() && matches(next, points_[hull.back()])) hull.pop_back();
    while (hull.size() > 1) {
      const double lean = lean_between(points_[hull[hull.size() - 2]], next);
      if (points_[hull.back()].along(lean) > next.along(lean) + resolution) break;
      hull.pop_back();
    }
    hull.push_back(index);
  }
  return hull;
}

/// The region's reach in a direction is a maximum of functions that are linear in the lean, and so
/// is convex in it. Between two leans that were tried, it therefore stays under their chord.
Frontier::Edge Frontier::edge_between(const Point& left, const Point& right) const {
  const double lean = lean_between(left, right);
  const auto above = by_lean_.lower_bound(lean);
  const Point& after = points_[above->second];
  if (above->first == lean) {
    return {lean, std::max(0.0, after.along(lean) / left.along(lean) - 1), HUGE_VAL};
  }
  const auto below = std::prev(above);
  const Point& before = points_[below->second];
  const double reach = std::lerp(before.along(below->first), after.along(above->first),
                                 (lean - below->first) / (above->first - below->first));
  return {lean, std::max(0.0, reach / left.along(lean) - 1), std::max(before.noise, after.noise)};
}

std::vector<Frontier::Edge> Frontier::edges() const {
  const std::vector<std::size_t> hull = corners();
  std::vector<Edge> all;
  for (std::size_t i = 1; i < hull.size(); ++i) {
    all.push_back(edge_between(points_[hull[i - 1]], points_[hull[i]]));
  }
  return all;
}

}  // namespace entcap
