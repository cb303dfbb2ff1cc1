// A link's line. It must not seem to pass through a node at which the link does not end.
#pragma once

#include <string>
#include <vector>

#include "pictures/node_index.hpp"

namespace entcap::pictures {

struct Curve {
  Position start;
  Position end;
  /// How far its middle lies to the side.
  double bend = 0;
  /// Empty unless it goes round a node; then its points.
  std::vector<Position> detour;

  Position normal() const { return std::polar(1.0, std::arg(end - start)) * Position(0, 1); }
  /// `t` runs from 0 at the start to 1 at the end.
  Position at(double t) const;
  /// As the `d` of an SVG path, moved to the side by `offset`.
  std::string path(double offset) const;

  /// Keeps `clearance` from the centres of all nodes but those at its ends: by a gentle bend if one
  /// does it, and else by an arc round each node in the way. No two nodes may be closer than twice
  /// the clearance.
  void avoid(const NodeIndex& nodes, double clearance);
};

}  // namespace entcap::pictures
