#include "pictures/label_placer.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace entcap::pictures {
namespace {

constexpr double blocked = std::numeric_limits<double>::infinity();

std::vector<std::pair<int, int>> squares_of(const Box& box) {
  const auto square = [](double coordinate) {
    return static_cast<int>(std::floor(coordinate / 40));
  };
  const Position half(box.width / 2, box.height / 2);
  const Position low = box.centre - half;
  const Position high = box.centre + half;
  std::vector<std::pair<int, int>> squares;
  for (int x = square(low.real()); x <= square(high.real()); ++x) {
    for (int y = square(low.imag()); y <= square(high.imag()); ++y) squares.emplace_back(x, y);
  }
  return squares;
}

bool overlap(const Box& a, const Box& b) {
  const Position apart = a.centre - b.centre;
  return 2 * std::abs(apart.real()) < a.width + b.width &&
         2 * std::abs(apart.imag()) < a.height + b.height;
}

}  // namespace

void LabelPlacer::add_node(Position centre, double radius) {
  add({{centre, 2 * radius, 2 * radius}, blocked});
}

Position Box::nearest_to(Position other) const {
  const Position apart = other - centre;
  return centre + Position(std::clamp(apart.real(), -width / 2, width / 2),
                           std::clamp(apart.imag(), -height / 2, height / 2));
}

void LabelPlacer::add_label(const Box& box) {
  add({box, blocked});
}

void LabelPlacer::add_ink(Position at, double weight) {
  add({{at}, weight});
}

void LabelPlacer::add(const Obstacle& obstacle) {
  for (const auto& square : squares_of(obstacle.box)) squares_[square].push_back(obstacle);
}

double LabelPlacer::harm_of(const Box& box) const {
  double harm = 0;
  for (const auto& square : squares_of(box)) {
    const auto found = squares_.find(square);
    if (found == squares_.end()) continue;
    for (const Obstacle& obstacle : found->second) {
      if (overlap(box, obstacle.box)) harm += obstacle.harm;
    }
  }
  return harm;
}

bool LabelPlacer::is_free(Position at) const {
  return harm_of({at}) < blocked;
}

std::optional<Box> LabelPlacer::place(const std::vector<Box>& candidates, double tolerance) {
  std::optional<Box> best;
  double least = tolerance;
  double lateness = 0;
  for (const Box& candidate : candidates) {
    const double harm = harm_of(candidate) + lateness;
    lateness += 0.1;
    if (harm >= least) continue;
    least = harm;
    best = candidate;
  }
  if (best) add_label(*best);
  return best;
}

std::vector<Box> places_around(Position centre, double radius, double width, double height) {
  std::vector<Box> places;
  for (const double gap : {2.0, 8.0}) {
    // In sixteenths of a turn from the east: the sides, the corners, then what lies between.
    for (const int turn : {12, 4, 0, 8, 14, 10, 2, 6, 13, 11, 3, 5, 15, 9, 1, 7}) {
      Position direction = std::polar(1.0, turn * std::numbers::pi / 8);
      direction /= std::max(std::abs(direction.real()), std::abs(direction.imag()));
      const Position offset(direction.real() * (radius + gap + width / 2),
                            direction.imag() * (radius + gap + height / 2));
      places.push_back({centre + offset, width, height});
    }
  }
  return places;
}

}  // namespace entcap::pictures
