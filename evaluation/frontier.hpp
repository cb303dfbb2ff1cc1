// What is known of a convex region in the plane, from points of it that are the best in some
// direction. The region lies in the first quadrant, and with a point it holds all below and left of
// it. Its extent along each axis should be about 1, since the tolerances are absolute.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

namespace entcap {

class Frontier {
 public:
  /// Points that are closer than this, to one another or to a line, are not told apart.
  static constexpr double resolution = 1e-10;

  /// The line between two neighbouring corners.
  struct Edge {
    /// As in add(): the direction in which both corners are equally good.
    double lean = 0;
    /// How far the region may reach beyond the edge, relative to the edge's distance from 0.
    double gap = 0;
    /// The noise of the points that the gap was found from; infinite if this direction was tried.
    double noise = 0;
  };

  /// No point has a larger lean × x + (1 − lean) × y than this one, give or take the relative error
  /// `noise`. The first two points must be those for the leans 0 and 1.
  void add(double lean, double x, double y, double noise);

  /// The numbers, in the order of add(), of the points that no mixture of others matches. Their x
  /// rises.
  std::vector<std::size_t> corners() const;
  std::vector<Edge> edges() const;

 private:
  struct Point {
    double x = 0;
    double y = 0;
    double noise = 0;

    double along(double lean) const { return lean * x + (1 - lean) * y; }
  };

  static double lean_between(const Point& left, const Point& right);
  Edge edge_between(const Point& left, const Point& right) const;

  std::vector<Point> points_;
  std::map<double, std::size_t> by_lean_;
};

}  // namespace entcap
