// The models and snapshots that the tests of this folder share.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "entcap/model.hpp"
#include "entcap/network.hpp"

namespace entcap::test {

/// A feasible model with every kind of bound and row, an objective constant and hostile names.
/// Its objective is bounded if it is linear.
Model random_model(std::mt19937_64& random, bool quadratic);
std::vector<double> random_point(std::mt19937_64& random, std::size_t size);

struct SnapshotCase {
  std::string name;
  Network network;
  Snapshot snapshot;
};

/// A network of configs/networks, or a trap-* network of tests/networks.
Network named_network(const std::string& name);
/// The paper's networks and the trap networks, with every channel up.
std::vector<SnapshotCase> named_cases();
std::vector<SnapshotCase> random_cases(int count, std::uint64_t seed);

}  // namespace entcap::test
