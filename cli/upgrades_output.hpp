#pragma once

#include <string>

#include "entcap/upgrades.hpp"

namespace entcap::cli {

/// One object and a line end.
std::string upgrades_json(const Network& network, const Upgrades& upgrades);
/// Three rankings of `rows` rows each, and the distribution.
std::string upgrades_text(const Network& network, const Upgrades& upgrades, std::size_t rows);

}  // namespace entcap::cli
