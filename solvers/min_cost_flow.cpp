#include "solvers/min_cost_flow.hpp"

#include <algorithm>
#include <climits>
#include <utility>

namespace entcap {

double flow_bound(std::span<const FlowStep> steps, LossScale scale, Loss floor, Loss excess) {
  double sum = 0;
  // j × floor - c_j: what the early paths have lost beyond the flow's cost.
  double credit = 0;
  const auto add = [&](Loss loss, double count) {
    const auto above = static_cast<double>(loss - floor);
    const double at_floor = above <= 0 ? count : std::min(count, std::floor(credit / above));
    if (at_floor > 0) sum += at_floor * scale.gain(floor);
    credit -= at_floor * above;
    if (at_floor == count) return;
    sum += scale.gain(static_cast<double>(loss) - credit);
    if (count > at_floor + 1) sum += (count - at_floor - 1) * scale.gain(loss);
    credit = 0;
  };
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const bool charged = excess > 0 && i + 1 == steps.size();
    add(steps[i].loss, static_cast<double>(steps[i].count - (charged ? 1 : 0)));
    if (charged) add(steps[i].loss + excess, 1);
  }
  return sum;
}

void MinCostFlow::assign(int nodes, std::span<const LossyLink> links, LossScale scale) {
  graph_.assign(nodes, links);
  ++graph_number_;
  scale_ = scale;
  guide_.assign(nodes, 0);
  room_.resize(2 * links.size());
}

void MinCostFlow::aim() {
  search_.run(graph_, target_node, Dijkstra::everywhere,
              [](int, const Arc& arc) { return arc.loss; });
  for (int node = 0; node < graph_.nodes(); ++node) {
    const Loss distance = search_.distances()[node];
    guide_[node] = distance == infinite_loss ? 0 : -distance;
  }
}

bool MinCostFlow::hurried() const {
  // On fewer links, a whole flow takes too little time to overrun a limit.
  constexpr int large = 2000;
  return graph_.links() > large && deadline_ != nullptr && deadline_->passed();
}

std::int64_t MinCostFlow::terminal_cut(std::span<const int> pairs) const {
  std::int64_t at_source = 0;
  std::int64_t at_target = 0;
  for (const Arc& arc : graph_.out(source_node)) at_source += pairs[arc.link()];
  for (const Arc& arc : graph_.out(target_node)) at_target += pairs[arc.link()];
  return std::min(at_source, at_target);
}

void MinCostFlow::update_potentials() {
  const Loss* distance = search_.distances().data();
  const Loss reach = distance[target_node];
  for (std::size_t node = 0; node < potential_.size(); ++node) {
    potential_[node] += std::min(distance[node], reach);
  }
}

void MinCostFlow::solve(std::span<const int> pairs, std::int64_t most) {
  steps_.clear();
  direct_.clear();
  rerouted_ = false;
  std::int64_t left = std::min(most, terminal_cut(pairs));
  if (left == 0) return;
  pairs_ = pairs;
  potential_ = guide_;
  int* const room = room_.data();
  for (std::size_t link = 0; link < pairs.size(); ++link) {
    room[2 * link] = room[2 * link + 1] = pairs[link];
  }
  const Loss* const potential = potential_.data();
  const auto cost = [&](int node, const Arc& arc) {
    const Loss loss = room[arc.id] > pairs[arc.link()] ? -arc.loss : arc.loss;
    return (room[arc.id] == 0 ? infinite_loss : loss + potential[node] - potential[arc.head]);
  };
  while (left > 0 && search_.run(graph_, source_node, target_node, cost)) {
    update_potentials();
    search_.trace(trail_);
    int count = static_cast<int>(std::min<std::int64_t>(left, INT_MAX));
    for (const int arc : trail_) {
      const int cancellable = room[arc] - pairs[arc >> 1];
      rerouted_ = rerouted_ || cancellable > 0;
      count = std::min(count, cancellable > 0 ? cancellable : room[arc]);
    }
    for (const int arc : trail_) {
      room[arc] -= count;
      room[arc ^ 1] += count;
      direct_.extend(arc >> 1);
    }
    const Loss loss = potential[target_node] - potential[source_node];
    steps_.push_back({loss, count});
    direct_.finish(count, loss, scale_.gain(loss));
    left -= count;
    if (left > 0 && hurried()) {
      steps_.push_back({loss, std::exchange(left, 0)});
      rerouted_ = true;
    }
  }
}

void MinCostFlow::peel(PathSet& paths, std::int64_t most, bool both_ways) {
  paths.clear();
  int* const room = room_.data();
  const Loss* const guide = guide_.data();
  const auto cost = [&](int node, const Arc& arc) {
    return room[arc.id] <= 0 ? infinite_loss : arc.loss + guide[node] - guide[arc.head];
  };
  while (most > 0 && search_.run(graph_, source_node, target_node, cost)) {
    search_.trace(trail_);
    int count = static_cast<int>(std::min<std::int64_t>(most, INT_MAX));
    for (const int arc : trail_) count = std::min(count, room[arc]);
    for (const int arc : trail_) {
      room[arc] -= count;
      if (both_ways) room[arc ^ 1] -= count;
      paths.extend(arc >> 1);
    }
    const Loss loss = search_.distances()[target_node] + guide[target_node] - guide[source_node];
    paths.finish(count, loss, scale_.gain(loss));
    most = hurried() ? 0 : most - count;
  }
}

void MinCostFlow::peel_flow(PathSet& paths) {
  for (std::size_t arc = 0; arc < room_.size(); ++arc) room_[arc] = pairs_[arc >> 1] - room_[arc];
  std::int64_t total = 0;
  for (const FlowStep& step : steps_) total += step.count;
  peel(paths, total, false);
}

void MinCostFlow::peel_snapshot(std::span<const int> pairs, PathSet& paths, std::int64_t most) {
  for (std::size_t arc = 0; arc < room_.size(); ++arc) room_[arc] = pairs[arc >> 1];
  peel(paths, std::min(most, terminal_cut(pairs)), true);
}

const std::vector<Loss>& MinCostFlow::distances_to(int node, std::span<const int> pairs) {
  search_.run(graph_, node, Dijkstra::everywhere, [&](int, const Arc& arc) {
    return pairs[arc.link()] > 0 ? arc.loss : infinite_loss;
  });
  return search_.distances();
}

const std::vector<Loss>& MinCostFlow::residual_side(int terminal, std::span<const int> pairs) {
  const int against = terminal == target_node ? 1 : 0;
  search_.run(graph_, terminal, Dijkstra::everywhere, [&](int, const Arc& arc) {
    const int room = steps_.empty() ? pairs[arc.link()] : room_[arc.id ^ against];
    return room > 0 ? 0 : infinite_loss;
  });
  return search_.distances();
}

}  // namespace entcap
