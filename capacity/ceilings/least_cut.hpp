#pragma once

#include <vector>

#include "entcap/network.hpp"

namespace entcap {

/// The least sum of `widths`, one for each link, over the links that part the first demand's users.
/// A width may be infinite.
double least_cut(const Network& network, const std::vector<double>& widths);

}  // namespace entcap
