#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "pictures/layout.hpp"

namespace entcap::pictures {

struct Box {
  Position centre;
  double width = 0;
  double height = 0;

  /// The box's point that is nearest to `other`.
  Position nearest_to(Position other) const;
};

/// Finds room for labels, first come first served. A label never covers a node or another label,
/// and crosses as little line as it can.
class LabelPlacer {
 public:
  void add_node(Position centre, double radius);
  void add_label(const Box& box);
  /// A small piece of a line; `weight` is the harm of covering it.
  void add_ink(Position at, double weight);
  /// Whether no node and no label covers the place.
  bool is_free(Position at) const;
  /// Takes the best of the candidates, the earlier among equals; none if all are blocked or do
  /// more harm than `tolerance`.
  std::optional<Box> place(const std::vector<Box>& candidates, double tolerance = 1e9);

 private:
  struct Obstacle {
    Box box;
    double harm;
  };
  void add(const Obstacle& obstacle);
  double harm_of(const Box& box) const;

  /// Obstacles by the squares of a grid that they touch.
  std::map<std::pair<int, int>, std::vector<Obstacle>> squares_;
};

/// Places for a label of this size around a node of this radius, the nearest first.
std::vector<Box> places_around(Position centre, double radius, double width, double height);

}  // namespace entcap::pictures
