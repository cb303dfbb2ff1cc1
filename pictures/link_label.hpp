#pragma once

#include <string>

#include "entcap/network.hpp"

namespace entcap::pictures {

/// A link's label in SVG and in DOT: "0.54", or "0.54 ×2" with two channels.
std::string link_label(const Link& link);

}  // namespace entcap::pictures
