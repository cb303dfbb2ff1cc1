#include "solvers/lazy/lazy_flow.hpp"

#include <algorithm>
#include <climits>
#include <utility>

namespace entcap {
namespace {

/// The flood from the target takes one node for this many of the search.
constexpr std::size_t flood_pace = 6;
/// A flow looks at the clock only if its searches have settled this many nodes.
constexpr std::uint64_t long_flow = 1000;

}  // namespace

LazyFlow::LazyFlow(const LossGraph& graph, const Deadline& deadline)
    : scale_(graph.scale), deadline_(deadline), nodes_(graph.nodes), flow_(graph.links.size()) {
  // One step of loss is far below rounding, and still steers the searches where q is 1.
  std::vector<LossyLink> links = graph.links;
  for (LossyLink& link : links) link.loss = std::max<Loss>(link.loss, 1);
  graph_.assign(graph.nodes, links);
  Dijkstra guide;
  guide.run(graph_, target_node, Dijkstra::everywhere,
            [](int, const Arc& arc) { return arc.loss; });
  for (int node = 0; node < graph.nodes; ++node) {
    const Loss distance = guide.distances()[node];
    nodes_[node].to_target = distance < infinite_loss ? distance : 0;
  }
}

std::uint64_t LazyFlow::take_steps() {
  return 2 * std::exchange(spent_, 0);
}

void LazyFlow::start_search() {
  ++stamp_;
  heap_.clear();
  level_.clear();
  later_.clear();
  settled_.clear();
  reach(source_node, 0, -1, -1, 0);
}

void LazyFlow::reach(int node, Loss distance, int tail, int arc, Loss level) {
  Node& there = nodes_[node];
  there.searched = stamp_;
  there.distance = distance;
  there.tail = tail;
  there.arc = arc;
  if (distance == level) return level_.push_back(node);
  if (later_.empty()) later_distance_ = distance;
  if (distance == later_distance_) return later_.push_back(node);
  heap_.push_back({distance, node});
  std::push_heap(heap_.begin(), heap_.end());
}

/// -1 when none is left.
int LazyFlow::next_node() {
  ++spent_;
  while (level_.empty() && !(later_.empty() && heap_.empty())) {
    if (!later_.empty() && (heap_.empty() || later_distance_ <= heap_.front().distance)) {
      std::erase_if(later_, [&](int node) { return nodes_[node].distance != later_distance_; });
      std::swap(level_, later_);
      continue;
    }
    std::pop_heap(heap_.begin(), heap_.end());
    const Waiting next = heap_.back();
    heap_.pop_back();
    if (next.distance == nodes_[next.node].distance) return next.node;
  }
  if (level_.empty()) return -1;
  const int node = level_.back();
  level_.pop_back();
  return node;
}

/// A search for a target that is cut off would cover the source's whole cluster. So the nodes that
/// can reach the target are flooded meanwhile. False once they are all known, and the search has
/// met none.
template <class Room>
bool LazyFlow::flood_on(const Room& room) {
  if (flood_next_ == flood_.size()) return false;
  for (const Arc& arc : graph_.out(flood_[flood_next_++])) {
    Node& tail = nodes_[arc.head];
    if (tail.flooded == stamp_ || room(arc.id ^ 1) <= 0) continue;
    tail.flooded = stamp_;
    flood_has_met_ = flood_has_met_ || tail.searched == stamp_;
    flood_.push_back(arc.head);
  }
  return true;
}

template <class Room, class ArcLoss>
bool LazyFlow::search(const Room& room, const ArcLoss& loss, Loss farthest) {
  start_search();
  flood_.assign(1, target_node);
  nodes_[target_node].flooded = stamp_;
  flood_next_ = 0;
  flood_has_met_ = false;
  for (int node = next_node(); node >= 0; node = next_node()) {
    if (node == target_node) return true;
    settled_.push_back(node);
    if (!flood_has_met_ && settled_.size() % flood_pace == 0 && !flood_on(room)) return false;
    const Node& here = nodes_[node];
    const Loss base = here.distance + here.shift - here.to_target;
    for (const Arc& arc : graph_.out(node)) {
      const Node& head = nodes_[arc.head];
      const Loss there = base + loss(arc) - head.shift + head.to_target;
      if (there > farthest || (head.searched == stamp_ && there >= head.distance) ||
          room(arc.id) <= 0)
        continue;
      reach(arc.head, there, node, arc.id, here.distance);
      if (arc.head == target_node && there == here.distance) return true;
    }
  }
  return false;
}

void LazyFlow::trace() {
  trail_.clear();
  for (int node = target_node; node != source_node; node = nodes_[node].tail) {
    trail_.push_back(nodes_[node].arc);
  }
  std::reverse(trail_.begin(), trail_.end());
}

void LazyFlow::add_flow(int arc, int count) {
  if (flow_[arc >> 1] == 0) carrying_.push_back(arc >> 1);
  flow_[arc >> 1] += (arc & 1) == 0 ? count : -count;
}

void LazyFlow::clear_flow() {
  for (const int link : carrying_) flow_[link] = 0;
  carrying_.clear();
}

void LazyFlow::clear_shifts() {
  for (const int node : shifted_) nodes_[node].shift = 0;
  shifted_.clear();
}

std::int64_t LazyFlow::terminal_cut(const LazySnapshot& snapshot) const {
  std::int64_t at_source = 0;
  std::int64_t at_target = 0;
  for (const Arc& arc : graph_.out(source_node)) at_source += pairs(snapshot, arc.link());
  for (const Arc& arc : graph_.out(target_node)) at_target += pairs(snapshot, arc.link());
  return std::min(at_source, at_target);
}

int LazyFlow::residual_room(const LazySnapshot& snapshot, int arc) const {
  const int flow = flow_on(arc);
  return flow < 0 ? -flow : pairs(snapshot, arc >> 1) - flow;
}

void LazyFlow::solve(const LazySnapshot& snapshot) {
  augment(snapshot);
  clear_shifts();
}

void LazyFlow::augment(const LazySnapshot& snapshot) {
  clear_flow();
  steps_.clear();
  paths_.clear();
  on_flow_.clear();
  rerouted_ = false;
  const auto room = [&](int arc) { return residual_room(snapshot, arc); };
  const auto loss = [&](const Arc& arc) { return residual_loss(arc.id, arc.loss); };
  const std::uint64_t before = spent_;
  // What the next path may add, and the least that it can.
  Loss allowed = dearest_;
  const auto least = [&] { return nodes_[source_node].to_target - nodes_[source_node].shift; };
  for (std::int64_t left = terminal_cut(snapshot);
       left > 0 && search(room, loss, allowed - least());) {
    const Loss reached = nodes_[target_node].distance;
    for (const int node : settled_) {
      if (nodes_[node].shift == 0) shifted_.push_back(node);
      nodes_[node].shift += nodes_[node].distance - reached;
    }
    trace();
    for (int node = target_node; node != source_node; node = nodes_[node].tail)
      on_flow_.push_back(node);
    int count = static_cast<int>(std::min<std::int64_t>(left, INT_MAX));
    for (const int arc : trail_) {
      rerouted_ = rerouted_ || flow_on(arc) < 0;
      count = std::min(count, room(arc));
    }
    for (const int arc : trail_) {
      add_flow(arc, count);
      paths_.extend(arc >> 1);
    }
    const Loss added = least();
    // A sum that might overflow ends the limit, which only saves searches.
    if (std::abs(static_cast<double>(dearest_ - added)) * count + static_cast<double>(allowed) >
        0x1p60) {
      allowed = infinite_loss;
    } else {
      allowed += (dearest_ - added) * count;
    }
    steps_.push_back({added, count});
    paths_.finish(count, added, scale_.gain(added));
    left -= count;
    if (left > 0 && spent_ - before > long_flow && deadline_.passed()) {
      steps_.push_back({added, std::exchange(left, 0)});
    }
  }
}

template <class Room, class Take>
std::int64_t LazyFlow::peel(const Room& room, const Take& take, std::int64_t most, PathSet& paths) {
  paths.clear();
  const std::uint64_t before = spent_;
  while (most > 0 && search(room, [](const Arc& arc) { return arc.loss; })) {
    trace();
    int count = static_cast<int>(std::min<std::int64_t>(most, INT_MAX));
    for (const int arc : trail_) count = std::min(count, room(arc));
    for (const int arc : trail_) {
      take(arc, count);
      paths.extend(arc >> 1);
    }
    const Loss loss = nodes_[target_node].distance + nodes_[source_node].to_target;
    paths.finish(count, loss, scale_.gain(loss));
    most -= count;
    if (spent_ - before > long_flow && deadline_.passed()) return most;
  }
  return 0;
}

const PathSet& LazyFlow::routing() {
  if (!std::exchange(rerouted_, false)) return paths_;
  std::int64_t total = 0;
  for (const FlowStep& step : steps_) total += step.count;
  peel([&](int arc) { return flow_on(arc); }, [&](int arc, int count) { add_flow(arc, -count); },
       total, paths_);
  return paths_;
}

std::int64_t LazyFlow::route_greedily(const LazySnapshot& snapshot, PathSet& paths) {
  clear_flow();
  // Here `flow_` counts the pairs that are taken, in either direction.
  return peel([&](int arc) { return snapshot[arc >> 1] - flow_[arc >> 1]; },
              [&](int arc, int count) { add_flow(arc & ~1, count); }, terminal_cut(snapshot),
              paths);
}

Loss LazyFlow::find_cheapest_path(const LazySnapshot& snapshot, std::vector<int>& links) {
  links.clear();
  const Loss least = nodes_[source_node].to_target;
  if (terminal_cut(snapshot) == 0 ||
      !search([&](int arc) { return pairs(snapshot, arc >> 1); },
              [](const Arc& arc) { return arc.loss; }, dearest_ - least))
    return infinite_loss;
  trace();
  for (const int arc : trail_) links.push_back(arc >> 1);
  return nodes_[target_node].distance + least;
}

template <class Keep>
void LazyFlow::fill(Window& window, const LazySnapshot& snapshot, const Keep& keep) {
  // The search is over, so `tail` is free to hold a node's number in the window.
  window.nodes = 2;
  for (const int node : settled_) nodes_[node].tail = node <= target_node ? node : window.nodes++;
  window.edges.clear();
  for (const int node : settled_) {
    for (const Arc& arc : graph_.out(node)) {
      if (arc.head < node || nodes_[arc.head].searched != stamp_) continue;
      const int pairs = snapshot[arc.link()];
      if (pairs == 0 || !keep(node, arc)) continue;
      window.edges.push_back(
          {{nodes_[node].tail, nodes_[arc.head].tail, arc.loss}, pairs, {arc.link()}});
    }
  }
  window.shrink();
  spent_ += 4 * settled_.size();
}

/// Another maximum flow differs from the cheapest by closed walks that touch it, and loses their
/// summed reduced losses more. None of those is negative, so each of its arcs lies on such a walk
/// within `excess`.
void LazyFlow::cut_cheap_flows(const LazySnapshot& snapshot, Loss excess, Window& window) {
  augment(snapshot);
  const auto reduced = [&](int tail, int head, int arc, Loss loss) {
    if (residual_room(snapshot, arc) <= 0) return infinite_loss;
    return residual_loss(arc, loss) + nodes_[tail].shift - nodes_[tail].to_target -
           nodes_[head].shift + nodes_[head].to_target;
  };
  for (const bool outward : {true, false}) {
    const std::uint64_t outward_stamp = stamp_;
    start_search();
    for (const int node : on_flow_) {
      if (nodes_[node].searched != stamp_) reach(node, 0, -1, -1, 0);
    }
    for (int node = next_node(); node >= 0; node = next_node()) {
      settled_.push_back(node);
      Node& here = nodes_[node];
      if (outward) here.outward = here.distance;
      for (const Arc& arc : graph_.out(node)) {
        const Node& other = nodes_[arc.head];
        if (!outward && other.searched != outward_stamp && other.searched != stamp_) continue;
        const Loss there =
            here.distance + (outward ? reduced(node, arc.head, arc.id, arc.loss)
                                     : reduced(arc.head, node, arc.id ^ 1, arc.loss));
        if (there + (outward ? 0 : other.outward) > excess ||
            (other.searched == stamp_ && there >= other.distance))
          continue;
        reach(arc.head, there, node, arc.id, here.distance);
      }
    }
  }
  const auto on_walk = [&](int tail, int head, int arc, Loss loss) {
    return nodes_[tail].outward + reduced(tail, head, arc, loss) + nodes_[head].distance <= excess;
  };
  fill(window, snapshot, [&](int node, const Arc& arc) {
    return flow_[arc.link()] != 0 || on_walk(node, arc.head, arc.id, arc.loss) ||
           on_walk(arc.head, node, arc.id ^ 1, arc.loss);
  });
  clear_shifts();
}

/// A node is on a path that loses `most` or less only if its distance from the source in the
/// snapshot, and its distance to the target with every link up, add up to no more.
bool LazyFlow::search_within(const LazySnapshot& snapshot, Loss most) {
  const Loss detour = most - nodes_[source_node].to_target;
  bool whole = true;
  start_search();
  for (int node = next_node(); node >= 0; node = next_node()) {
    settled_.push_back(node);
    if (node == target_node) continue;
    const Node& here = nodes_[node];
    for (const Arc& arc : graph_.out(node)) {
      const Node& head = nodes_[arc.head];
      const Loss there = here.distance - here.to_target + arc.loss + head.to_target;
      if ((head.searched == stamp_ && there >= head.distance) || pairs(snapshot, arc.link()) == 0)
        continue;
      if (there <= detour) reach(arc.head, there, node, arc.id, here.distance);
      whole = whole && there <= detour;
    }
  }
  return whole;
}

bool LazyFlow::cut_short_paths(const LazySnapshot& snapshot, Loss most, Window& window) {
  const bool whole = search_within(snapshot, most);
  fill(window, snapshot, [](int, const Arc&) { return true; });
  return whole;
}

/// On the way back, a node's distance is the least loss of a walk through it.
bool LazyFlow::list_short_links(const LazySnapshot& snapshot, Loss most, std::vector<int>& links) {
  links.clear();
  bool whole = search_within(snapshot, most);
  if (nodes_[target_node].searched != stamp_) return whole;
  for (const int node : settled_) {
    Node& here = nodes_[node];
    here.outward = here.distance - here.to_target + nodes_[source_node].to_target;
  }
  const std::uint64_t outward_stamp = stamp_++;
  reach(target_node, nodes_[target_node].outward, -1, -1, nodes_[target_node].outward);
  for (int node = next_node(); node >= 0; node = next_node()) {
    if (node == source_node) continue;
    const Node& here = nodes_[node];
    for (const Arc& arc : graph_.out(node)) {
      const Node& tail = nodes_[arc.head];
      if (tail.searched < outward_stamp || arc.head == target_node ||
          pairs(snapshot, arc.link()) == 0)
        continue;
      const Loss there = here.distance - here.outward + arc.loss + tail.outward;
      whole = whole && there <= most;
      if (there > most) continue;
      links.push_back(arc.link());
      if (tail.searched != stamp_ || there < tail.distance)
        reach(arc.head, there, node, arc.id, here.distance);
    }
  }
  return whole;
}

}  // namespace entcap
