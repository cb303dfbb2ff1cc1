// A piece being worked on, and the local reductions that shrink it and keep its mean capacity.
#pragma once

#include <algorithm>
#include <cstdint>

#include "capacity/factoring/piece.hpp"

namespace entcap::factoring {

/// `Set` is a BitSet wide enough for the piece's edges and nodes. All storage is in the arena. The
/// piece it stands for is worth gain(base_loss()) × the mean capacity of its edges.
template <class Set>
class Reducer {
 public:
  Reducer(Arena& arena, const Piece& piece)
      : arena_(arena),
        edges_(arena.copy(piece.edges.data(), piece.edges.size())),
        at_(arena.make<Set>(piece.nodes)),
        edge_count_(static_cast<int>(piece.edges.size())),
        node_count_(piece.nodes),
        single_path_(piece.single_path) {
    std::fill_n(at_, node_count_, Set{});
    for (int e = 0; e < edge_count_; ++e) {
      alive_.insert(e);
      at_[edges_[e].from].insert(e);
      at_[edges_[e].to].insert(e);
      note_pairs(e);
    }
  }

  Reducer clone() const {
    Reducer copy = *this;
    copy.edges_ = arena_.copy(edges_, edge_count_);
    copy.at_ = arena_.copy(at_, node_count_);
    return copy;
  }

  /// A copy of the edges in `part` alone, between two new terminals.
  Reducer part(const Set& part, int source, int target, bool single_path) const {
    Reducer copy = clone();
    for (int node = 0; node < node_count_; ++node) copy.at_[node] &= part;
    copy.alive_ &= part;
    copy.source_ = source;
    copy.target_ = target;
    copy.single_path_ = single_path;
    copy.base_loss_ = 0;
    return copy;
  }

  const Edge& edge(int e) const { return edges_[e]; }
  const Set& edges() const { return alive_; }
  const Set& at(int node) const { return at_[node]; }
  int nodes() const { return node_count_; }
  int source() const { return source_; }
  int target() const { return target_; }
  bool single_path() const { return single_path_; }
  Loss base_loss() const { return base_loss_; }

  void set_pairs(int e, const Pairs* pairs) {
    if (pairs->most == 0) return remove(e);
    edges_[e].pairs = pairs;
    note_pairs(e);
  }

  void remove(int e) {
    alive_.erase(e);
    for (const int node : {edges_[e].from, edges_[e].to}) {
      at_[node].erase(e);
      touched_.insert(node);
    }
  }

  /// Moves the edges of `node` to the other end of `e`, each with the loss of `e` added.
  void contract(int e, int node) {
    const int kept = edges_[e].other(node);
    const Loss loss = edges_[e].loss;
    const Set between = at_[node] & at_[kept];
    const Set moved = at_[node] - between;
    for (const int f : moved) {
      edges_[f] = {edges_[f].loss + loss, edges_[f].pairs, kept, edges_[f].other(node)};
    }
    alive_ -= between;
    at_[kept] ^= at_[node];
    at_[node] = {};
    touched_.insert(kept);
  }

  /// Marks every node for reduce(), which otherwise looks only near what has changed.
  void touch_all() {
    for (int node = 0; node < node_count_; ++node) touched_.insert(node);
  }

  void reduce() {
    do {
      while (touched_.any()) {
        const int node = touched_.first();
        touched_.drop_first();
        if (node != source_ && node != target_) reduce_series(node);
      }
      if ((wide_ & alive_).any()) cap_pairs();
      if ((sure_ & alive_).any()) contract_sure_edges();
      reduce_parallels();
    } while (touched_.any());
  }

  /// The reduced edges as a piece, with the loss common to all its paths moved to base_loss().
  /// Pieces that differ by a factor thus share a key.
  Piece finish() {
    for (const int terminal : {source_, target_}) {
      const Loss common = least_loss(at_[terminal]);
      for (const int e : at_[terminal]) edges_[e].loss -= common;
      base_loss_ += common;
    }
    int* number = arena_.make<int>(node_count_);
    Piece piece{.single_path = single_path_, .key = {single_path_, 0}};
    for (int node = 0; node < node_count_; ++node) {
      number[node] = piece.nodes;
      piece.nodes += at_[node].any() & (node != source_) & (node != target_);
    }
    number[source_] = source_node;
    number[target_] = target_node;
    std::size_t count = 0;
    for (const int e : alive_) {
      const Edge edge = edges_[e];
      const int from = std::min(number[edge.from], number[edge.to]);
      const int to = std::max(number[edge.from], number[edge.to]);
      edges_[count++] = {edge.loss, edge.pairs, from, to};
      piece.key.add(mix(edge.loss, edge.pairs->tag) + from * largest_piece + to);
    }
    piece.edges = {edges_, count};
    return piece;
  }

 private:
  /// Convolving two distributions costs the product of their widths. One piece may spend this on
  /// all its sums, which takes about 10 ms.
  static constexpr std::int64_t dearest_sums = 10'000'000;

  void note_pairs(int e) {
    sure_.assign(e, edges_[e].pairs->least > 0);
    wide_.assign(e, edges_[e].pairs->most > 1);
  }

  std::int64_t most_pairs(const Set& edges) const {
    std::int64_t sum = 0;
    for (const int e : edges) sum += edges_[e].pairs->most;
    return sum;
  }

  Loss least_loss(const Set& edges) const {
    Loss least = infinite_loss;
    for (const int e : edges) least = std::min(least, edges_[e].loss);
    return least;
  }

  std::int64_t most_paths() const {
    return single_path_ ? 1 : std::min(most_pairs(at_[source_]), most_pairs(at_[target_]));
  }

  /// The most paths that can use `bundle`, which is all the edges between two nodes: a path needs
  /// another edge at each end that is a repeater.
  std::int64_t most_paths_through(const Set& bundle, std::int64_t most) const {
    const Edge& edge = edges_[bundle.first()];
    for (const int end : {edge.from, edge.to}) {
      if (end != source_ && end != target_) most = std::min(most, most_pairs(at_[end] - bundle));
    }
    return most;
  }

  Set bundle_of(int e) const { return at_[edges_[e].from] & at_[edges_[e].to]; }

  /// A dead end is of no use, and a repeater with two edges makes them one.
  void reduce_series(int node) {
    const Set rest = at_[node].without_first();
    if (!at_[node].any() || rest.several()) return;
    const int e = at_[node].first();
    if (!rest.any()) return remove(e);
    const int f = rest.first();
    const int from = edges_[e].other(node);
    const int to = edges_[f].other(node);
    if (from == to) {
      remove(e);
      return remove(f);
    }
    const Pairs* pairs = least_of(arena_, *edges_[e].pairs, *edges_[f].pairs);
    edges_[e] = {edges_[e].loss + edges_[f].loss, pairs, from, to};
    alive_.erase(f);
    at_[node] = {};
    at_[to].erase(f);
    at_[to].insert(e);
    set_pairs(e, pairs);
  }

  /// Pairs that no routing can use need not be told apart.
  void cap_pairs() {
    const std::int64_t most = most_paths();
    for (const int e : wide_& alive_) {
      const std::int64_t usable = single_path_ ? 1 : most_paths_through(bundle_of(e), most);
      if (usable >= edges_[e].pairs->most) continue;
      set_pairs(e, capped(arena_, *edges_[e].pairs, static_cast<int>(usable)));
      touched_.insert(source_);
    }
  }

  void contract_sure_edges() {
    while (advance(source_, target_) || advance(target_, source_)) touched_.insert(source_);
    // An edge with no loss and pairs enough for every path makes its ends one node.
    for (const int e : (sure_ & alive_) - at_[source_] - at_[target_]) {
      if (edges_[e].loss != 0 || !alive_.has(e) || edges_[e].pairs->least < most_paths()) continue;
      contract(e, std::max(edges_[e].from, edges_[e].to));
    }
  }

  /// A terminal's cheapest edge is the best way to its other end. If it surely has pairs for every
  /// path that can pass there, each of those may as well use it.
  bool advance(int terminal, int opposite) {
    const Set candidates = at_[terminal] & sure_;
    if (!candidates.any()) return false;
    const Loss least = least_loss(at_[terminal]);
    for (const int e : candidates) {
      if (edges_[e].loss != least) continue;
      const int node = edges_[e].other(terminal);
      if (node == opposite) {
        if (!single_path_ || !at_[terminal].several()) continue;
        for (const int f : at_[terminal]) {
          if (f != e) remove(f);
        }
        return true;
      }
      const int sure = edges_[e].pairs->least;
      if (single_path_ || sure >= most_pairs(at_[node] - at_[terminal]) ||
          sure >= most_pairs(at_[opposite])) {
        contract(e, node);
        return true;
      }
    }
    return false;
  }

  void reduce_parallels() {
    Set parallel;
    for (const int e : alive_) parallel.assign(e, bundle_of(e).several());
    while (parallel.any()) {
      const Set bundle = bundle_of(parallel.first());
      parallel -= bundle;
      add_equals(bundle);
      if ((bundle & alive_ & sure_).any()) drop_dominated(bundle & alive_);
    }
  }

  /// Parallel edges of equal loss are one edge.
  void add_equals(Set bundle) {
    for (; bundle.several(); bundle = bundle.without_first() & alive_) {
      const int e = bundle.first();
      for (const int f : bundle.without_first()) {
        if (edges_[e].loss != edges_[f].loss) continue;
        const Pairs& a = *edges_[e].pairs;
        const Pairs& b = *edges_[f].pairs;
        const std::int64_t cost = std::int64_t{a.most - a.least} * (b.most - b.least);
        if (cost > left_for_sums_) continue;
        left_for_sums_ -= cost;
        set_pairs(e, sum_of(arena_, a, b));
        remove(f);
      }
    }
  }

  /// An edge gets only the paths that its cheaper parallels surely leave over.
  void drop_dominated(const Set& bundle) {
    const std::int64_t most = single_path_ ? 1 : most_paths_through(bundle, most_paths());
    for (const int e : bundle) {
      std::int64_t left = most;
      for (const int f : bundle& sure_& alive_) {
        if (edges_[f].loss < edges_[e].loss) left -= edges_[f].pairs->least;
      }
      if (left <= 0) {
        remove(e);
      } else if (left < edges_[e].pairs->most) {
        set_pairs(e, capped(arena_, *edges_[e].pairs, static_cast<int>(left)));
        touched_.insert(source_);
      }
    }
  }

  Arena& arena_;
  Edge* edges_;
  /// By node: its edges.
  Set* at_;
  int edge_count_;
  int node_count_;
  int source_ = source_node;
  int target_ = target_node;
  bool single_path_;
  Loss base_loss_ = 0;
  std::int64_t left_for_sums_ = dearest_sums;
  Set alive_;
  /// The edges that surely hold a pair, and those that may hold several. Dead ones may linger.
  Set sure_;
  Set wide_;
  /// The nodes that have lost an edge. While it is not empty, reduce() goes round again.
  Set touched_;
};

}  // namespace entcap::factoring
