// Some links of a large snapshot, as a small graph of its own for the packing solver.
#pragma once

#include <span>
#include <vector>

#include "network/lazy_snapshot.hpp"
#include "network/paths/path_graph.hpp"
#include "solvers/path_set.hpp"

namespace entcap {

class PathWindow {
 public:
  /// Both must outlive it.
  PathWindow(const Network& network, const PathGraph& whole);

  /// Takes these links for a demand. They may repeat.
  void add(int demand, std::span<const int> links);
  /// The graph of all that was added since the last call, without dead ends, and with each chain as
  /// one edge. The other demands have no path in it.
  PathGraph close(const LazySnapshot& snapshot, std::span<const int> taken = {});
  /// By edge of that graph: the snapshot's pairs, less those taken.
  const Snapshot& pairs() const { return pairs_; }
  /// The network's links for a demand's path of that graph, until the next call.
  std::span<const int> links_of(int demand, std::span<const int> edges);

 private:
  struct Node {
    /// Its links that are in the window, and in no edge yet.
    int degree = 0;
    /// In the small graph, or 0.
    int number = 0;
  };

  int number(int node);
  /// Takes a link at `node` out of the window, and returns its arc.
  const Arc& leave(int node);

  const Network& network_;
  const PathGraph& whole_;
  std::vector<Node> nodes_;
  std::vector<char> inside_;
  std::vector<int> touched_;
  /// By number in the small graph. The first two stand for the users of the other demands.
  std::vector<int> kept_;
  std::vector<int> demands_;
  std::vector<PathGraph::Users> users_;
  std::vector<LossyLink> ends_;
  /// By edge: its links, from its first end.
  PathSet chains_;
  Snapshot pairs_;
  std::vector<int> trail_;
};

}  // namespace entcap
