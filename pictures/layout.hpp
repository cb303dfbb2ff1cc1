// Where a network's nodes stand in a picture.
#pragma once

#include <complex>
#include <functional>
#include <string>
#include <vector>

#include "entcap/network.hpp"

namespace entcap::pictures {

/// x to the right as the real part, y downward as the imaginary part.
using Position = std::complex<double>;

/// A position for each node, at any scale.
using Layout = std::vector<Position>;

/// From the nodes' coordinates when most have them; else by Graphviz, which gets `seconds`; else,
/// with a warning, by stress_layout().
Layout lay_out(const Network& network, const std::function<void(const std::string&)>& warn = {},
               double seconds = 10);

/// Runs Graphviz, found on PATH, without a shell. Throws Error if it is missing, fails or is slow.
Layout graphviz_layout(const Network& network, double seconds);

/// Places nodes so that their distances are near their hop distances.
Layout stress_layout(const Network& network);

}  // namespace entcap::pictures
