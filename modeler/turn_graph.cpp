#include "modeler/turn_graph.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "modeler/best_gains.hpp"

namespace entcap {
namespace {

/// The id, or what is left of it and the node's index, so that no node becomes unrecognisable.
std::string label_of(const std::string& id, std::size_t index) {
  constexpr std::size_t longest = 12;
  std::string label;
  for (const char c : id) {
    const bool plain = (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (plain && label.size() < longest) label += c;
  }
  if (label != id) label.append("N").append(std::to_string(index));
  return label;
}

void add_edge(TurnGraph& graph, std::size_t a, std::size_t b, std::size_t link, int pair) {
  const std::size_t first = graph.arcs.size();
  for (const auto& [tail, head] : {std::pair(a, b), std::pair(b, a)}) {
    if (tail == graph.target || head == graph.source) continue;
    graph.vertices[tail].out.push_back(graph.arcs.size());
    graph.vertices[head].in.push_back(graph.arcs.size());
    graph.arcs.push_back({.tail = tail, .head = head, .link = link, .pair = pair});
  }
  if (graph.arcs.size() == first + 2) {
    graph.arcs[first].reverse = first + 1;
    graph.arcs[first + 1].reverse = first;
  }
}

void add_split_edge(TurnGraph& graph, const Link& ends, std::size_t link, int pair) {
  const auto offer = [&](std::size_t end) {
    return end == graph.target ? 0 : graph.vertices[end].best_gain;
  };
  const std::size_t helper = graph.vertices.size();
  std::string label = "h";
  label.append(std::to_string(link)).append("p").append(std::to_string(pair + 1));
  graph.vertices.push_back(
      {.label = std::move(label), .best_gain = std::max(offer(ends.from), offer(ends.to))});
  add_edge(graph, ends.from, helper, link, pair);
  add_edge(graph, helper, ends.to, link, pair);
}

void add_turns(TurnGraph& graph) {
  for (const TurnGraph::Vertex& vertex : graph.vertices) {
    for (const std::size_t in : vertex.in) {
      for (const std::size_t out : vertex.out) {
        if (graph.arcs[in].tail == graph.arcs[out].head) continue;
        graph.arcs[in].after.push_back(graph.turns.size());
        graph.arcs[out].before.push_back(graph.turns.size());
        graph.turns.push_back({in, out});
      }
    }
  }
}

void append_pair(std::string& name, int pair) {
  name.append("_").append(std::to_string(pair + 1));
}

}  // namespace

std::string TurnGraph::arc_name(std::size_t arc) const {
  std::string name = vertices[arcs[arc].tail].label;
  name.append("_").append(vertices[arcs[arc].head].label);
  if (arcs[arc].pair > 0) append_pair(name, arcs[arc].pair);
  return name;
}

std::string TurnGraph::turn_name(std::size_t turn) const {
  const Arc& in = arcs[turns[turn].in];
  const Arc& out = arcs[turns[turn].out];
  std::string name = vertices[in.tail].label;
  name.append("_").append(vertices[in.head].label).append("_").append(vertices[out.head].label);
  if (in.pair > 0 || out.pair > 0) {
    append_pair(name, in.pair);
    append_pair(name, out.pair);
  }
  return name;
}

TurnGraph make_turn_graph(const Network& network, const Snapshot& snapshot, bool helper_nodes) {
  TurnGraph graph{.source = network.source(), .target = network.target()};
  const std::vector<double> best = best_gains(network, snapshot).gain;
  for (std::size_t i = 0; i < best.size(); ++i) {
    graph.vertices.push_back({.label = label_of(network.nodes()[i].id, i),
                              .q = best[i] > 0 ? network.swap_gain(i) : 0,
                              .best_gain = best[i]});
  }
  const std::vector<Link>& links = network.links();
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> shared;
  for (std::size_t i = 0; helper_nodes && i < links.size(); ++i) {
    shared[std::minmax(links[i].from, links[i].to)] += snapshot[i];
  }
  for (std::size_t i = 0; i < links.size(); ++i) {
    const bool split = helper_nodes && shared[std::minmax(links[i].from, links[i].to)] > 1;
    for (int pair = 0; pair < snapshot[i]; ++pair) {
      if (split) {
        add_split_edge(graph, links[i], i, pair);
      } else {
        add_edge(graph, links[i].from, links[i].to, i, pair);
      }
    }
  }
  add_turns(graph);
  return graph;
}

double turn_graph_size(const Network& network, const Snapshot& snapshot) {
  std::vector<double> pairs(network.nodes().size());
  for (std::size_t i = 0; i < snapshot.size(); ++i) {
    pairs[network.links()[i].from] += snapshot[i];
    pairs[network.links()[i].to] += snapshot[i];
  }
  double size = 0;
  for (std::size_t node = 0; node < pairs.size(); ++node) {
    const bool repeater = node != network.source() && node != network.target();
    size += repeater ? pairs[node] * pairs[node] : pairs[node];
  }
  return size;
}

}  // namespace entcap
