#pragma once

#include <cmath>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "pictures/layout.hpp"

namespace entcap::pictures {

/// Finds the nodes around a place on the canvas.
class NodeIndex {
 public:
  void add(std::size_t node, Position at) {
    squares_[key(square(at.real()), square(at.imag()))].push_back({node, at});
  }

  /// Calls `visit(node, position)` for each node within `radius` of `at`.
  template <class Visit>
  void around(Position at, double radius, const Visit& visit) const {
    for (int x = square(at.real() - radius); x <= square(at.real() + radius); ++x) {
      for (int y = square(at.imag() - radius); y <= square(at.imag() + radius); ++y) {
        const auto found = squares_.find(key(x, y));
        if (found == squares_.end()) continue;
        for (const auto& [node, position] : found->second) {
          if (std::norm(position - at) < radius * radius) visit(node, position);
        }
      }
    }
  }

 private:
  static int square(double coordinate) { return static_cast<int>(std::floor(coordinate / 48)); }
  static std::int64_t key(int x, int y) { return x * (std::int64_t{1} << 32) + y; }

  std::unordered_map<std::int64_t, std::vector<std::pair<std::size_t, Position>>> squares_;
};

}  // namespace entcap::pictures
