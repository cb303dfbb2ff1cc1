#include "capacity/walks.hpp"

#include <algorithm>

namespace entcap {
namespace {

/// Some tens of milliseconds. The sums settle geometrically, or else diverge.
constexpr std::size_t most_sweeps = 400;
constexpr std::size_t most_work = 4'000'000;
constexpr double diverged = 1e30;

/// The repeaters that can reach the target, the nearest first.
std::vector<int> order_from_target(const ArcGraph& graph) {
  std::vector<bool> seen(graph.nodes());
  seen[source_node] = seen[target_node] = true;
  std::vector<int> order{target_node};
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const Arc& arc : graph.out(order[next])) {
      if (!seen[arc.head]) order.push_back(arc.head);
      seen[arc.head] = true;
    }
  }
  order.erase(order.begin());
  return order;
}

}  // namespace

Walks::Walks(int nodes, std::span<const LossyLink> links, std::span<const double> weights,
             std::size_t idle)
    : from_arc_(2 * links.size()) {
  graph_.assign(nodes, links);
  for (const Arc& arc : graph_.out(target_node)) from_arc_[arc.id ^ 1] = weights[arc.link()];
  const std::vector<int> order = order_from_target(graph_);
  // The sums only grow, so a sweep that changes nothing has found them all, up to rounding.
  const std::size_t sweeps =
      std::clamp<std::size_t>(most_work / (links.size() - idle + 1), 3, most_sweeps);
  for (std::size_t i = 0; i < sweeps && !converged_ && total() < diverged; ++i) {
    converged_ = !sweep(order, weights);
  }
  converged_ = converged_ && total() < diverged;
}

/// Updates the arcs into each node, and says whether any changed. Leaving out one arc by
/// subtraction would lose the small terms, so the arcs before it and after it are summed apart.
bool Walks::sweep(std::span<const int> order, std::span<const double> weights) {
  bool changed = false;
  std::vector<double> after;
  for (const int node : order) {
    const std::span<const Arc> arcs = graph_.out(node);
    after.assign(arcs.size() + 1, 0);
    for (std::size_t i = arcs.size(); i-- > 0;) after[i] = after[i + 1] + from_arc_[arcs[i].id];
    double before = 0;
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      const double sum = weights[arcs[i].link()] * (before + after[i + 1]);
      before += from_arc_[arcs[i].id];
      if (arcs[i].head == target_node) continue;
      changed = changed || sum != from_arc_[arcs[i].id ^ 1];
      from_arc_[arcs[i].id ^ 1] = sum;
    }
  }
  return changed;
}

double Walks::onward(int node, int last) const {
  double sum = 0;
  for (const Arc& arc : graph_.out(node)) sum += arc.id == (last ^ 1) ? 0 : from_arc_[arc.id];
  return sum;
}

const Arc& Walks::draw(int node, int last, Random& random) const {
  double left = random.uniform() * onward(node, last);
  const Arc* chosen = graph_.out(node).data();
  for (const Arc& arc : graph_.out(node)) {
    if (arc.id == (last ^ 1) || from_arc_[arc.id] == 0) continue;
    chosen = &arc;
    if ((left -= from_arc_[arc.id]) < 0) break;
  }
  return *chosen;
}

}  // namespace entcap
