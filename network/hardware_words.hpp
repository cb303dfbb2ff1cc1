#pragma once

#include <span>
#include <string>

#include "entcap/network.hpp"

namespace entcap {

/// The links' memories, purification and heralding, such as "memories 4 to 6, double-click
/// heralding". It is empty if all three are as by default.
std::string hardware_in_words(std::span<const Link> links);

}  // namespace entcap
