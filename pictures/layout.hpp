// The ways in which lay_out() places nodes that have no coordinates.
#pragma once

#include "entcap/pictures.hpp"

namespace entcap::pictures {

/// Runs Graphviz, found on PATH, without a shell. Throws Error if it is missing, fails or is slow.
Layout graphviz_layout(const Network& network, double seconds);

/// Places nodes so that their distances are near their hop distances.
Layout stress_layout(const Network& network);

}  // namespace entcap::pictures
