// A network as a picture. Ids and names appear as typed, and never act as markup.
#pragma once

#include <string>

#include "entcap/network.hpp"
#include "entcap/routing.hpp"
#include "pictures/layout.hpp"

namespace entcap::pictures {

/// What to mark on the network. Either part may be empty.
struct Marks {
  /// Links without a pair are dashed.
  Snapshot snapshot;
  /// Each path gets a colour.
  Routing routing;
};

/// A label for which there is no room is left out; every node and link has a tooltip.
std::string network_svg(const Network& network, const Layout& layout, const Marks& marks = {});

/// The network in Graphviz's language, with positions when every node has coordinates.
std::string network_dot(const Network& network);

/// A link's label in both: "0.54", or "0.54 ×2" with two channels.
std::string link_label(const Link& link);

}  // namespace entcap::pictures
