// What matters in a network's picture: which nodes are drawn, and which get a label.
#pragma once

#include <vector>

#include "entcap/pictures.hpp"

namespace entcap::pictures {

/// With more nodes than this, a picture is denser and labels only what matters.
inline constexpr std::size_t most_labelled_nodes = 80;

/// Whether each node is drawn: all, unless the marks ask for a crop.
std::vector<bool> shown_nodes(const Network& network, const Layout& layout, const Marks& marks);

/// The shown nodes that get a label, the most important first.
std::vector<std::size_t> labelled_nodes(const Network& network, const Marks& marks,
                                        const std::vector<bool>& shown);

}  // namespace entcap::pictures
