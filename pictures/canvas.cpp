#include "pictures/canvas.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "pictures/node_index.hpp"

namespace entcap::pictures {
namespace {

/// One sweep from left to right. Returns whether any node moved.
bool push_apart(std::vector<Position>& positions, double least_distance) {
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

/// The share of the nodes that have another within `distance`.
double crowding(const std::vector<Position>& positions, double distance) {
  NodeIndex index;
  for (std::size_t node = 0; node < positions.size(); ++node) index.add(node, positions[node]);
  const auto crowded = std::ranges::count_if(positions, [&](Position at) {
    int near = 0;
    index.around(at, distance, [&](std::size_t, Position) { ++near; });
    return near > 1;
  });
  return static_cast<double>(crowded) / static_cast<double>(positions.size());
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

std::vector<Position> to_pixels(std::vector<Position> positions, double least_distance) {
  const Extent extent = Extent::of(positions);
  const auto count = static_cast<double>(positions.size());
  const double longer = std::max(extent.width(), extent.height());
  const double shorter = std::min(extent.width(), extent.height());
  // The side of a square that would hold the nodes; a flat drawing may be wider for the same area.
  const double side =
      std::max(std::min(40 * count, 700.0), (16 + least_distance) * std::sqrt(count));
  const double stretch = std::sqrt(longer / std::max(shorter, longer / count));
  const double scale = longer > 0 ? std::max(side * stretch, 420.0) / longer : 0;
  for (Position& position : positions) position = (position - extent.low) * scale;
  // Moving many nodes apart would scramble a map, so a crowded one is first enlarged.
  for (int step = 0; step < 5 && crowding(positions, least_distance) > 0.4; ++step) {
    for (Position& position : positions) position *= 1.12;
  }
  for (int pass = 0; pass < 100 && push_apart(positions, least_distance); ++pass) {
  }
  return positions;
}

}  // namespace entcap::pictures
