// Which nodes can reach which.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "entcap/network.hpp"

namespace entcap {

/// The connected components, each as its nodes in order of hops from the first.
std::vector<std::vector<std::size_t>> components(const Network& network);

/// Two nodes of the largest component that are many hops apart; nothing if there is no link.
std::optional<std::pair<std::size_t, std::size_t>> far_apart_pair(const Network& network);

/// The nodes that links join to `start`, itself first, in order of their hops from it.
std::vector<std::size_t> reached_from(const Network& network, std::size_t start);

}  // namespace entcap
