#include "capacity/factoring/by_cbc.hpp"

#include <string>

#include "solvers/cbc_route.hpp"

namespace entcap::factoring {

void reroute_by_cbc(const Piece& piece, PathSearch& search, const Deadline& deadline) {
  // Edge e becomes the links 2e and 2e + 1, with a repeater between them that has the edge's gain.
  const LossScale scale = search.flow().scale();
  Network network;
  for (int node = 0; node < piece.nodes; ++node) network.add_node(std::to_string(node), 1);
  network.set_terminals(source_node, target_node);
  for (const Edge& edge : piece.edges) {
    if (edge.pairs->most > max_channels) return;
    const std::size_t middle =
        network.add_node(std::to_string(network.nodes().size()), scale.gain(edge.loss));
    for (const int end : {edge.from, edge.to}) {
      network.add_link({static_cast<std::size_t>(end), middle, 1, edge.pairs->most});
    }
  }
  const Routing routing = route_with_cbc(network, network.full_snapshot(), options_until(deadline));
  PathSet paths;
  for (const Path& path : routing.paths) {
    Loss loss = 0;
    for (std::size_t i = 0; i < path.links.size(); i += 2) {
      paths.extend(static_cast<int>(path.links[i] / 2));
      loss += piece.edges[path.links[i] / 2].loss;
    }
    paths.finish(path.count, loss, scale.gain(loss));
  }
  search.replace(paths, routing.optimal ? paths.value() : routing.upper);
}

}  // namespace entcap::factoring
