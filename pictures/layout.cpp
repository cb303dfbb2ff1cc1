#include "pictures/layout.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numbers>

#include "entcap/error.hpp"

namespace entcap::pictures {
namespace {

bool is_located(const Node& node) {
  return node.lon && node.lat && std::isfinite(*node.lon) && std::isfinite(*node.lat);
}

/// An equirectangular map, true to scale at the mean latitude. Coordinates that cannot be degrees
/// are taken as a plane.
std::vector<Position> project(const std::vector<Node>& nodes) {
  double latitudes = 0;
  double located = 0;
  bool degrees = true;
  for (const Node& node : nodes) {
    if (!is_located(node)) continue;
    latitudes += *node.lat;
    ++located;
    degrees = degrees && std::abs(*node.lat) <= 90 && std::abs(*node.lon) <= 360;
  }
  const double shrink =
      degrees ? std::max(0.2, std::cos(latitudes / located * std::numbers::pi / 180)) : 1;
  std::vector<Position> positions;
  positions.reserve(nodes.size());
  for (const Node& node : nodes) {
    positions.push_back(is_located(node) ? Position(*node.lon * shrink, -*node.lat) : Position());
  }
  return positions;
}

/// Puts each node without coordinates amid its neighbours.
void place_unlocated(const Network& network, std::vector<Position>& positions) {
  const auto& nodes = network.nodes();
  const auto located = static_cast<double>(std::count_if(nodes.begin(), nodes.end(), is_located));
  Position centre;
  for (const Position& position : positions) centre += position / located;
  constexpr double pull_to_centre = 0.05;
  for (int pass = 0; pass < 50; ++pass) {
    std::vector<Position> sum(nodes.size(), pull_to_centre * centre);
    std::vector<double> weight(nodes.size(), pull_to_centre);
    for (const Link& link : network.links()) {
      for (const std::size_t end : {link.from, link.to}) {
        if (pass == 0 && !is_located(nodes[link.other(end)])) continue;
        sum[end] += positions[link.other(end)];
        ++weight[end];
      }
    }
    for (std::size_t node = 0; node < nodes.size(); ++node) {
      if (!is_located(nodes[node])) positions[node] = sum[node] / weight[node];
    }
  }
}

/// The place that a name such as "r2c5", or networkx's "(2, 5)", gives as a row and a column.
std::optional<Position> place_in_name(const std::string& id) {
  for (const char* pattern : {"r%6d%*[c]%6d%n", "(%6d, %6d)%n"}) {
    int row = 0;
    int column = 0;
    int length = -1;
    // NOLINTNEXTLINE(cert-err34-c): six digits cannot overflow.
    std::sscanf(id.c_str(), pattern, &row, &column, &length);
    if (length == std::ssize(id)) return Position(column, row);
  }
  return std::nullopt;
}

/// Empty unless every node has such a name, and nearly every link joins neighbours.
Layout lattice_layout(const Network& network) {
  Layout layout;
  for (const Node& node : network.nodes()) {
    const std::optional<Position> place = place_in_name(node.id);
    if (!place) return {};
    layout.push_back(*place);
  }
  const auto far = std::ranges::count_if(network.links(), [&](const Link& link) {
    return std::norm(layout[link.from] - layout[link.to]) > 2;
  });
  return 4 * far <= std::ssize(network.links()) ? layout : Layout();
}

/// Turns a lattice onto the axes, and anything else so that the source is left of the target.
void orient(const Network& network, std::vector<Position>& positions) {
  // Directions a right angle apart have the same fourth power.
  Position alignment;
  for (const Link& link : network.links()) {
    alignment += std::polar(1.0, 4 * std::arg(positions[link.to] - positions[link.from]));
  }
  const double heading = network.has_terminals()
                             ? std::arg(positions[network.target()] - positions[network.source()])
                             : 0;
  double angle = heading;
  if (std::abs(alignment) > 0.85 * static_cast<double>(network.links().size())) {
    constexpr double right_angle = std::numbers::pi / 2;
    angle = std::arg(alignment) / 4;
    angle += right_angle * std::floor((heading - angle) / right_angle + 0.25);
  }
  for (Position& position : positions) position *= std::polar(1.0, -angle);
}

}  // namespace

Layout lay_out(const Network& network, const std::function<void(const std::string&)>& warn,
               double seconds) {
  const auto& nodes = network.nodes();
  const auto located = std::count_if(nodes.begin(), nodes.end(), is_located);
  Layout layout;
  if (nodes.empty()) return layout;
  if (located >= 2 && 2 * located > std::ssize(nodes)) {
    layout = project(nodes);
    place_unlocated(network, layout);
    return layout;
  }
  layout = lattice_layout(network);
  if (!layout.empty()) return layout;
  try {
    layout = graphviz_layout(network, seconds);
  } catch (const Error& error) {
    if (warn) warn(std::string(error.what()) + ", so the built-in layout draws the network");
    layout = stress_layout(network);
  }
  orient(network, layout);
  return layout;
}

}  // namespace entcap::pictures
