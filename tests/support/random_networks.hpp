#pragma once

#include <random>

#include "entcap/network.hpp"

namespace entcap::test {

struct Shape {
  int nodes = 6;
  int links = 9;
  /// A link has one channel, or up to this many.
  int channels = 2;
  /// Whether p and q may be 0, 1 or equal to one another.
  bool edge_cases = true;
};

/// A connected multigraph. The source and the target are random nodes.
Network random_network(std::mt19937_64& random, const Shape& shape = {});

/// A snapshot in which each channel is up with probability `up`.
Snapshot random_snapshot(std::mt19937_64& random, const Network& network, double up = 0.8);

}  // namespace entcap::test
