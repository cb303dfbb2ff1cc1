// The cheapest flows of a snapshot of a large network, at a cost that depends only on the links
// that the searches touch. They are A* searches, whose marks are stamped and never cleared.
#pragma once

#include <cstdint>
#include <vector>

#include "network/lazy_snapshot.hpp"
#include "solvers/lazy/window.hpp"
#include "solvers/min_cost_flow.hpp"

namespace entcap {

class LazyFlow {
 public:
  LazyFlow(const LossGraph& graph, const Deadline& deadline);

  /// From now on a flow ends before its paths lose more than `dearest` on average, and each link
  /// lacks the pairs that `taken` has for it at the time.
  void restrict(Loss dearest, const int* taken) {
    dearest_ = dearest;
    taken_ = taken;
  }

  /// As MinCostFlow's. If the deadline cuts the flow short, the steps still bound the capacity.
  void solve(const LazySnapshot& snapshot);
  const std::vector<FlowStep>& steps() const { return steps_; }
  /// A routing from the last solve(): its flow, split into paths, the shortest first.
  const PathSet& routing();
  /// Takes the shortest path until none is left. Returns how many more there may be, which is 0
  /// unless the deadline came first.
  std::int64_t route_greedily(const LazySnapshot& snapshot, PathSet& paths);
  /// Sets `links` to those of a shortest path, or to none, and returns its loss.
  Loss find_cheapest_path(const LazySnapshot& snapshot, std::vector<int>& links);
  /// Sets `links` to those on the walks that lose `most` or less, some of them twice. Says whether
  /// they hold all other paths too.
  bool list_short_links(const LazySnapshot& snapshot, Loss most, std::vector<int>& links);
  /// Cuts out a window with every path that loses `most` or less. Says whether it has all other
  /// paths too.
  bool cut_short_paths(const LazySnapshot& snapshot, Loss most, Window& window);
  /// Cuts out a window with every maximum flow that loses at most `excess` more than the cheapest.
  void cut_cheap_flows(const LazySnapshot& snapshot, Loss excess, Window& window);
  /// The links that the last solve() has used, some of them twice. One more pair on any other link
  /// would leave its steps as they are.
  const std::vector<int>& used_links() const { return carrying_; }
  /// Makes a swap at `node` lose more, or less again.
  void add_loss(int node, Loss loss) { graph_.add_loss(node, loss); }

  /// The search steps since the last call.
  std::uint64_t take_steps();

 private:
  struct Node {
    /// The least loss to the target with every link up.
    Loss to_target = 0;
    Loss distance = 0;
    /// What the searches of this flow have added to its potential.
    Loss shift = 0;
    std::uint64_t searched = 0;
    std::uint64_t flooded = 0;
    /// The distance on the way out, while `distance` is in use for the way back.
    Loss outward = 0;
    int tail = 0;
    int arc = 0;
  };
  struct Waiting {
    Loss distance;
    int node;

    bool operator<(const Waiting& other) const { return distance > other.distance; }
  };

  /// `room(arc id)` is 0 for a closed arc, and `loss(arc)` is what an open one loses. Paths
  /// whose distance would exceed `farthest` are not found.
  template <class Room, class ArcLoss>
  bool search(const Room& room, const ArcLoss& loss, Loss farthest = infinite_loss);
  /// Settles the nodes that may lie on a path that loses `most` or less. Says whether that is all.
  bool search_within(const LazySnapshot& snapshot, Loss most);
  int pairs(const LazySnapshot& snapshot, int link) const {
    return snapshot[link] - (taken_ != nullptr ? taken_[link] : 0);
  }
  template <class Room>
  bool flood_on(const Room& room);
  template <class Room, class Take>
  std::int64_t peel(const Room& room, const Take& take, std::int64_t most, PathSet& paths);
  void augment(const LazySnapshot& snapshot);
  int residual_room(const LazySnapshot& snapshot, int arc) const;
  /// An arc against the flow first cancels that, which gives its loss back.
  Loss residual_loss(int arc, Loss loss) const { return flow_on(arc) < 0 ? -loss : loss; }
  /// Gives the nodes that are settled, and the links among them that `keep` accepts, to `window`.
  template <class Keep>
  void fill(Window& window, const LazySnapshot& snapshot, const Keep& keep);
  void start_search();
  int next_node();
  void reach(int node, Loss distance, int tail, int arc, Loss level);
  void trace();
  void add_flow(int arc, int count);
  int flow_on(int arc) const { return (arc & 1) == 0 ? flow_[arc >> 1] : -flow_[arc >> 1]; }
  void clear_flow();
  void clear_shifts();
  std::int64_t terminal_cut(const LazySnapshot& snapshot) const;

  ArcGraph graph_;
  LossScale scale_;
  const Deadline& deadline_;
  Loss dearest_ = infinite_loss;
  const int* taken_ = nullptr;
  std::vector<Node> nodes_;
  std::uint64_t stamp_ = 0;
  std::vector<Waiting> heap_;
  /// The nodes as near as the current one, which skip the heap.
  std::vector<int> level_;
  /// So do the nodes at one greater distance. Where all links lose the same, that is nearly all.
  std::vector<int> later_;
  Loss later_distance_ = 0;
  std::vector<int> settled_;
  std::vector<int> shifted_;
  std::vector<int> flood_;
  std::size_t flood_next_ = 0;
  bool flood_has_met_ = false;
  /// By link, in the link's direction.
  std::vector<int> flow_;
  std::vector<int> carrying_;
  /// The nodes of the augmenting paths.
  std::vector<int> on_flow_;
  std::vector<int> trail_;
  std::vector<FlowStep> steps_;
  PathSet paths_;
  bool rerouted_ = false;
  std::uint64_t spent_ = 0;
};

}  // namespace entcap
