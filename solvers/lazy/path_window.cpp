#include "solvers/lazy/path_window.hpp"

#include <algorithm>
#include <climits>
#include <utility>

namespace entcap {

PathWindow::PathWindow(const Network& network, const PathGraph& whole)
    : network_(network), whole_(whole), nodes_(whole.swaps.size()), inside_(whole.links.size()) {}

void PathWindow::add(int demand, std::span<const int> links) {
  demands_.push_back(demand);
  for (const int link : links) {
    if (std::exchange(inside_[link], 1) != 0) continue;
    for (const std::size_t end : {network_.links()[link].from, network_.links()[link].to}) {
      if (nodes_[end].degree++ == 0) touched_.push_back(static_cast<int>(end));
    }
  }
}

int PathWindow::number(int node) {
  if (nodes_[node].number == 0) {
    nodes_[node].number = static_cast<int>(kept_.size());
    kept_.push_back(node);
  }
  return nodes_[node].number;
}

const Arc& PathWindow::leave(int node) {
  const Arc& arc = *std::ranges::find_if(whole_.arcs.out(node),
                                         [&](const Arc& out) { return inside_[out.link()] != 0; });
  inside_[arc.link()] = 0;
  --nodes_[node].degree;
  --nodes_[arc.head].degree;
  return arc;
}

PathGraph PathWindow::close(const LazySnapshot& snapshot, std::span<const int> taken) {
  kept_.assign(2, 0);
  users_.assign(whole_.demands.size(), {0, 1});
  for (const int demand : demands_)
    users_[demand] = {number(whole_.demands[demand].source), number(whole_.demands[demand].target)};
  for (int node : touched_) {
    while (nodes_[node].degree == 1 && nodes_[node].number == 0) node = leave(node).head;
  }
  for (const int node : touched_) {
    if (nodes_[node].degree > 2) number(node);
  }

  PathGraph graph;
  ends_.clear();
  chains_.clear();
  pairs_.clear();
  graph.swaps.resize(2);
  for (int from = 2; from < std::ssize(kept_); ++from) {
    graph.swaps.push_back(whole_.swaps[kept_[from]]);
    while (nodes_[kept_[from]].degree > 0) {
      PathTotals totals;
      int pairs = INT_MAX;
      int node = kept_[from];
      do {
        if (node != kept_[from]) totals = totals * whole_.swaps[node];
        const Arc& arc = leave(node);
        totals = totals * whole_.links[arc.link()];
        pairs = std::min(pairs, snapshot[arc.link()] - (taken.empty() ? 0 : taken[arc.link()]));
        chains_.extend(arc.link());
        node = arc.head;
      } while (nodes_[node].number == 0);
      chains_.finish(1, 0, 0);
      ends_.push_back({from, nodes_[node].number});
      graph.links.push_back(totals);
      pairs_.push_back(pairs);
    }
  }
  graph.arcs.assign(static_cast<int>(kept_.size()), ends_);
  graph.demands = users_;
  graph.valuation = whole_.valuation;

  // Only rings that touch nothing else are left.
  for (const int node : touched_) {
    while (nodes_[node].degree > 0) leave(node);
  }
  for (const int node : kept_) nodes_[node].number = 0;
  touched_.clear();
  demands_.clear();
  return graph;
}

std::span<const int> PathWindow::links_of(int demand, std::span<const int> edges) {
  trail_.clear();
  int node = users_[demand].source;
  for (const int edge : edges) {
    const std::span<const int> links = chains_.links(chains_.entries()[edge]);
    trail_.insert(trail_.end(), links.begin(), links.end());
    if (ends_[edge].from != node) std::reverse(trail_.end() - std::ssize(links), trail_.end());
    node ^= ends_[edge].from ^ ends_[edge].to;
  }
  return trail_;
}

}  // namespace entcap
