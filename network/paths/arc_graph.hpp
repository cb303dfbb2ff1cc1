// A graph of losses laid out for searching, and Dijkstra's search on it.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "network/loss_graph.hpp"

namespace entcap {

/// One direction of a link.
struct Arc {
  int head = 0;
  /// Twice the link's number, plus 1 against the link's direction.
  int id = 0;
  Loss loss = 0;

  int link() const { return id >> 1; }
};

class ArcGraph {
 public:
  void assign(int nodes, std::span<const LossyLink> links);
  /// The links of `whole` that hold pairs. All keep their numbers.
  void assign(const ArcGraph& whole, std::span<const int> pairs);
  /// Adds to the loss of each link at `node`, in both directions.
  void add_loss(int node, Loss loss);

  int nodes() const { return static_cast<int>(first_.size()) - 2; }
  int links() const { return links_; }
  std::span<const Arc> out(int node) const {
    return {arcs_.data() + first_[node], arcs_.data() + first_[node + 1]};
  }

 private:
  std::vector<int> first_;
  std::vector<Arc> arcs_;
  int links_ = 0;
};

class Dijkstra {
 public:
  static constexpr int everywhere = -1;

  /// Searches from `start` until `goal` is settled, and says whether it was. `cost(node, arc)` is
  /// not negative, and is `infinite_loss` or more for a closed arc.
  template <class Cost>
  bool run(const ArcGraph& graph, int start, int goal, const Cost& cost) {
    distance_.assign(graph.nodes(), infinite_loss);
    steps_.resize(graph.nodes());
    level_.resize(graph.nodes());
    heap_.resize(2 * graph.links() + 1);
    Loss* const distance = distance_.data();
    int heap_size = 0;
    // Nodes as near as the current one skip the heap. With good potentials most do.
    int level_size = 0;
    Loss here = distance[start] = 0;
    for (int node = start;;) {
      for (const Arc& arc : graph.out(node)) {
        const Loss there = here + cost(node, arc);
        if (there >= distance[arc.head]) continue;
        distance[arc.head] = there;
        steps_[arc.head] = {node, arc.id};
        if (there != here) {
          push(heap_size++, {there, arc.head});
        } else if (arc.head == goal) {
          return true;
        } else {
          level_[level_size++] = arc.head;
        }
      }
      if (level_size > 0) {
        node = level_[--level_size];
        continue;
      }
      do {
        if (heap_size == 0) return false;
        node = heap_[0].node;
        here = heap_[0].distance;
        pop(--heap_size);
      } while (here != distance[node]);
      if (node == goal) return true;
    }
  }

  /// Exact for the nodes nearer than the goal, and no less than the goal's for the others.
  const std::vector<Loss>& distances() const { return distance_; }

  /// The ids of the arcs from the source to the target, after a run that joined them.
  void trace(std::vector<int>& arcs) const {
    arcs.clear();
    for (int node = target_node; node != source_node; node = steps_[node].tail) {
      arcs.push_back(steps_[node].arc);
    }
    std::reverse(arcs.begin(), arcs.end());
  }

 private:
  struct Step {
    int tail;
    int arc;
  };
  struct Waiting {
    Loss distance;
    int node;
  };

  void push(int hole, Waiting entry) {
    for (; hole > 0 && heap_[(hole - 1) / 2].distance > entry.distance; hole = (hole - 1) / 2) {
      heap_[hole] = heap_[(hole - 1) / 2];
    }
    heap_[hole] = entry;
  }
  void pop(int size) {
    const Waiting last = heap_[size];
    int hole = 0;
    for (int child = 1; child < size; hole = child, child = 2 * hole + 1) {
      child += heap_[child + 1].distance < heap_[child].distance ? 1 : 0;
      if (heap_[child].distance >= last.distance) break;
      heap_[hole] = heap_[child];
    }
    heap_[hole] = last;
  }

  std::vector<Loss> distance_;
  std::vector<Step> steps_;
  std::vector<int> level_;
  std::vector<Waiting> heap_;
};

}  // namespace entcap
