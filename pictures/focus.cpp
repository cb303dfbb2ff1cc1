#include "pictures/focus.hpp"

#include <algorithm>
#include <cmath>

#include "pictures/canvas.hpp"

namespace entcap::pictures {
namespace {

/// What is shaded below this share of the most does not hold a crop open.
constexpr double least_shade = 0.1;
/// In a large picture, beside the end users.
constexpr std::size_t most_labels = 10;

/// By node: 2 for an end user, and up to 1 for a node on a path or at a shaded link.
std::vector<double> importance(const Network& network, const Marks& marks) {
  std::vector<double> weights(network.nodes().size());
  const auto raise = [&](std::size_t node, double weight) {
    weights[node] = std::max(weights[node], weight);
  };
  const auto shares = [](std::vector<double> values) {
    const double most = values.empty() ? 0 : std::ranges::max(values);
    for (double& value : values) value = most > 0 && value > least_shade * most ? value / most : 0;
    return values;
  };
  for (const Path& path : marks.routing.paths) {
    for (const std::size_t node : path.nodes) raise(node, 1);
  }
  const std::vector<double> of_nodes = shares(marks.nodes.values);
  for (std::size_t node = 0; node < of_nodes.size(); ++node) raise(node, of_nodes[node]);
  const std::vector<double> of_links = shares(marks.links.values);
  for (std::size_t link = 0; link < of_links.size(); ++link) {
    raise(network.links()[link].from, of_links[link]);
    raise(network.links()[link].to, of_links[link]);
  }
  for (const Demand& demand : network.demands())
    weights[demand.source] = weights[demand.target] = 2;
  return weights;
}

}  // namespace

std::vector<bool> shown_nodes(const Network& network, const Layout& layout, const Marks& marks) {
  const std::vector<double> weights = importance(network, marks);
  std::vector<Position> kept;
  for (std::size_t node = 0; marks.crop && node < layout.size(); ++node) {
    if (weights[node] > 0) kept.push_back(layout[node]);
  }
  std::vector<bool> shown(layout.size(), true);
  if (kept.empty()) return shown;
  // The margin takes in the next row of a lattice.
  std::vector<double> lengths{0};
  for (const Link& link : network.links())
    lengths.push_back(std::abs(layout[link.from] - layout[link.to]));
  const auto median = lengths.begin() + std::ssize(lengths) / 2;
  std::ranges::nth_element(lengths, median);
  const double margin = 1.2 * *median;
  const Extent extent = Extent::of(kept);
  for (std::size_t node = 0; node < layout.size(); ++node) {
    const Position before = extent.low - layout[node];
    const Position after = layout[node] - extent.high;
    shown[node] = std::max({before.real(), before.imag(), after.real(), after.imag()}) <= margin;
  }
  return shown;
}

std::vector<std::size_t> labelled_nodes(const Network& network, const Marks& marks,
                                        const std::vector<bool>& shown) {
  const std::vector<double> weights = importance(network, marks);
  std::vector<std::size_t> degrees(shown.size());
  for (const Link& link : network.links()) {
    ++degrees[link.from];
    ++degrees[link.to];
  }
  std::vector<std::size_t> order;
  for (std::size_t node = 0; node < shown.size(); ++node) {
    if (shown[node]) order.push_back(node);
  }
  const auto rank = [&](std::size_t node) { return std::pair(weights[node], degrees[node]); };
  std::ranges::stable_sort(order, std::greater(), rank);
  if (order.size() <= most_labelled_nodes) return order;

  // Nodes that tie for the last label, as a lattice's do, all go without.
  const auto users = static_cast<std::size_t>(std::ranges::count(weights, 2));
  const bool marked = !marks.routing.paths.empty() || !marks.links.values.empty();
  const auto first_left_out = rank(order[std::min(users + most_labels, order.size() - 1)]);
  std::erase_if(order, [&](std::size_t node) {
    return weights[node] < 2 && (rank(node) <= first_left_out || (marked && weights[node] == 0));
  });
  return order;
}

}  // namespace entcap::pictures
