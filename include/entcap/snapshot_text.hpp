// A snapshot as people type it.
#pragma once

#include <string>

#include "entcap/network.hpp"

namespace entcap {

/// Reads the pairs on each link from text such as "2,0,1". Throws InputError, which names
/// `setting`, for other text. Network::validate() says whether the result fits a network.
Snapshot parse_snapshot(const std::string& typed, const std::string& setting = "a snapshot");

}  // namespace entcap
