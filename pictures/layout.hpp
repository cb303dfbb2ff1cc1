// Where a network's nodes stand in a picture.
#pragma once

#include <complex>
#include <string>
#include <vector>

#include "entcap/network.hpp"

namespace entcap {

/// x to the right as the real part, y downward as the imaginary part.
using Position = std::complex<double>;

struct Layout {
  /// One for each node, at any scale.
  std::vector<Position> positions;
  /// Why Graphviz did not make this layout, when it should have; else empty.
  std::string warning;
};

/// From the nodes' coordinates when most have them; else by Graphviz, which gets `seconds`; else,
/// with a warning, by stress_layout().
Layout lay_out(const Network& network, double seconds = 10);

/// Runs Graphviz, found on PATH, without a shell. Throws Error if it is missing, fails or is slow.
std::vector<Position> graphviz_layout(const Network& network, double seconds);

/// Places nodes so that their distances are near their hop distances.
std::vector<Position> stress_layout(const Network& network);

}  // namespace entcap
