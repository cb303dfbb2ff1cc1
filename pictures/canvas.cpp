#include "pictures/canvas.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace entcap::pictures {
namespace {

constexpr double least_distance = 38;

/// One sweep from left to right. Returns whether any node moved.
bool push_apart(std::vector<Position>& positions) {
  std::vector<std::size_t> order(positions.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](auto a, auto b) { return positions[a].real() < positions[b].real(); });
  bool moved = false;
  for (std::size_t i = 0; i < order.size(); ++i) {
    for (std::size_t j = i + 1; j < order.size(); ++j) {
      const Position apart = positions[order[j]] - positions[order[i]];
      if (apart.real() > least_distance) break;
      const double distance = std::sqrt(std::norm(apart));
      if (distance > least_distance - 1) continue;
      // Nodes on one spot part along multiples of the golden angle.
      const Position direction =
          distance > 0.01 ? apart / distance : std::polar(1.0, 2.4 * static_cast<double>(j));
      positions[order[j]] += direction * (least_distance - distance) / 2.0;
      positions[order[i]] -= direction * (least_distance - distance) / 2.0;
      moved = true;
    }
  }
  return moved;
}

}  // namespace

Extent Extent::of(const std::vector<Position>& positions) {
  if (positions.empty()) return {};
  Extent extent{positions.front(), positions.front()};
  for (const Position& position : positions) extent.include(position);
  return extent;
}

void Extent::include(Position position) {
  low = {std::min(low.real(), position.real()), std::min(low.imag(), position.imag())};
  high = {std::max(high.real(), position.real()), std::max(high.imag(), position.imag())};
}

std::vector<Position> to_pixels(std::vector<Position> positions) {
  const Extent extent = Extent::of(positions);
  const auto count = static_cast<double>(positions.size());
  const double longer = std::max(extent.width(), extent.height());
  const double shorter = std::min(extent.width(), extent.height());
  // The side of a square that would hold the nodes; a flat drawing may be wider for the same area.
  const double side = std::max(std::min(40 * count, 700.0), 54 * std::sqrt(count));
  const double stretch = std::sqrt(longer / std::max(shorter, longer / count));
  const double scale = longer > 0 ? std::max(side * stretch, 420.0) / longer : 0;
  for (Position& position : positions) position = (position - extent.low) * scale;
  for (int pass = 0; pass < 100 && push_apart(positions); ++pass) {
  }
  return positions;
}

}  // namespace entcap::pictures
