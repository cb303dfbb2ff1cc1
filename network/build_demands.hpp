// From a description and the overrides to a network's demands.
#pragma once

#include "network/description.hpp"

namespace entcap {

/// Gives `network`, which has the description's nodes and links, its end users. Warns of those that
/// no path joins. Only without options.require_complete may it end up with none.
void build_demands(const Description& description, const ReadOptions& options, Network& network);

}  // namespace entcap
