#pragma once

#include <vector>

#include "pictures/layout.hpp"

namespace entcap::pictures {

/// The smallest upright rectangle around some points.
struct Extent {
  Position low;
  Position high;

  static Extent of(const std::vector<Position>& positions);
  void include(Position position);
  double width() const { return high.real() - low.real(); }
  double height() const { return high.imag() - low.imag(); }
};

/// A layout in pixels: on a canvas that grows with the number of nodes, and with nodes that would
/// touch moved apart.
std::vector<Position> to_pixels(std::vector<Position> positions, double least_distance = 38);

}  // namespace entcap::pictures
