#include "tests/support/random_networks.hpp"

#include <string>

namespace entcap::test {
namespace {

double uniform(std::mt19937_64& random) {
  return static_cast<double>(random() >> 11) * 0x1p-53;
}

/// `style` picks the network's kind of values: all different, mixed, or mostly tied.
double probability(std::mt19937_64& random, std::uint64_t style) {
  const double draw = uniform(random);
  if (style == 1 && draw < 0.05) return 0;
  if (style != 0 && draw < 0.3) return 1;
  if ((style == 1 && draw < 0.5) || style == 2) return 0.5;
  return 0.05 + 0.94 * uniform(random);
}

}  // namespace

Network random_network(std::mt19937_64& random, const Shape& shape) {
  const std::size_t nodes = shape.nodes;
  const std::uint64_t q_style = shape.edge_cases ? random() % 4 : 0;
  const std::uint64_t p_style = shape.edge_cases ? random() % 3 : 0;
  Network network;
  for (std::size_t i = 0; i < nodes; ++i) {
    const double q = probability(random, q_style);
    network.add_node("n" + std::to_string(i), q_style == 3 && random() % 4 != 0 ? 1 : q);
  }
  for (std::size_t i = 1; i <= static_cast<std::size_t>(shape.links); ++i) {
    const std::size_t from = i < nodes ? i : random() % nodes;
    const std::size_t to = i < nodes ? random() % i : (from + 1 + random() % (nodes - 1)) % nodes;
    const int channels = random() % 2 == 0 ? 1 : 1 + static_cast<int>(random() % shape.channels);
    network.add_link({from, to, probability(random, p_style), channels});
  }
  const std::size_t source = random() % nodes;
  network.set_terminals(source, (source + 1 + random() % (nodes - 1)) % nodes);
  return network;
}

Snapshot random_snapshot(std::mt19937_64& random, const Network& network, double up) {
  Snapshot snapshot;
  for (const Link& link : network.links()) {
    int pairs = 0;
    for (int k = 0; k < link.channels; ++k) pairs += uniform(random) < up ? 1 : 0;
    snapshot.push_back(pairs);
  }
  return snapshot;
}

}  // namespace entcap::test
