// A routing: the paths that one snapshot's pairs are swapped along. route.hpp finds them.
#pragma once

#include <cstddef>
#include <vector>

#include "entcap/network.hpp"
#include "entcap/question.hpp"

namespace entcap {

/// A path from the source to the target, used `count` times.
struct Path {
  std::vector<std::size_t> nodes;
  /// links[i] joins nodes[i] and nodes[i + 1].
  std::vector<std::size_t> links;
  /// The product of q over the path's repeaters.
  double gain = 0;
  int count = 1;
  /// An index into Network::demands().
  std::size_t demand = 0;
  double fidelity = 1;
  /// The measure of that fidelity, or 0 beyond the demand's limits.
  double quality = 1;
  /// The demand's.
  double weight = 1;

  /// What one use of the path is worth.
  double value() const { return weight * gain * quality; }
  bool operator==(const Path&) const = default;
};

struct Routing {
  /// Highest value first.
  std::vector<Path> paths;
  /// What these paths deliver: the sum of value × count.
  double capacity = 0;
  /// No routing of the snapshot delivers more than this.
  double upper = 0;
  /// Whether `capacity` is proven to be the snapshot's capacity.
  bool optimal = false;

  bool operator==(const Routing&) const = default;
};

/// `count` swaps at `node`, each joining a pair of `in_link` (toward the source) to a pair of
/// `out_link`.
struct Swap {
  std::size_t node = 0;
  std::size_t in_link = 0;
  std::size_t out_link = 0;
  int count = 1;

  bool operator==(const Swap&) const = default;
};

/// The path that follows `links` from the source. Throws InputError unless they lead to the target.
Path make_path(const Network& network, std::vector<std::size_t> links, int count = 1);
/// The same for one of a question's demands.
Path path_of(const Question& question, std::size_t demand, std::vector<std::size_t> links,
             int count = 1);

/// Merges equal paths, drops those of value 0, sorts the rest and sums them. The result claims
/// nothing: `optimal` is false and `upper` is infinite.
Routing make_routing(std::vector<Path> paths);

/// Throws InputError unless the paths run from source to target, fit the snapshot together and
/// are worth what the routing says.
void check_routing(const Network& network, const Snapshot& snapshot, const Routing& routing);
void check_routing_of(const Question& question, const Snapshot& snapshot, const Routing& routing);

/// The swaps that carry out a routing, ordered by node.
std::vector<Swap> swaps(const Routing& routing);

}  // namespace entcap
