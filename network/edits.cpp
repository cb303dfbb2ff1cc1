// From a network that was changed back to a description, on which overrides work as before.
#include <cmath>

#include "entcap/error.hpp"
#include "network/description.hpp"
#include "network/formats/importers.hpp"

namespace entcap {
namespace {

void take_nodes(const Network& before, const Network& after, const ReadOptions& options,
                Description& description) {
  for (std::size_t i = 0; i < after.nodes().size(); ++i) {
    const Node& node = after.nodes()[i];
    const bool is_new = i >= before.nodes().size();
    if (is_new) description.add(NodeEntry{.id = node.id});
    NodeEntry& entry = description.nodes[i];
    // One node off the globe would take the coordinates of all, and the lengths that follow.
    if (is_new && std::abs(node.lon.value_or(0)) <= 180 && std::abs(node.lat.value_or(0)) <= 90) {
      entry.lon = node.lon;
      entry.lat = node.lat;
    }
    entry.q = node.q;
    if (is_new || options.swap_quality || node.swap_quality != before.nodes()[i].swap_quality) {
      entry.swap_quality = node.swap_quality;
      entry.unusable = nullptr;
    }
  }
  description.default_q.reset();
}

/// `before` is null for a new link.
void take_link(const Link* before, const Link& link, const ReadOptions& options, LinkEntry& entry) {
  entry.channels = link.channels;
  if (before == nullptr || options.p || link.p != before->p) {
    entry.p = link.p;
    if (!entry.length_km) {
      entry.length_km = link.length_km;
      entry.is_scaled = true;
    }
  }
  if (options.fidelity || link.fidelity != (before != nullptr ? before->fidelity : 1)) {
    entry.fidelity = link.fidelity;
    entry.unusable = nullptr;
  }
  if (options.attenuation_db_per_km) entry.attenuation_db_per_km.reset();
}

/// With `hides_users`, the file's source and target stay for a later override of only one of them.
void take_demands(const Network& network, bool hides_users, Description& description) {
  if (!hides_users) description.source = description.target = std::nullopt;
  description.demands.clear();
  for (const Demand& demand : network.demands()) {
    const Mention source{network.nodes()[demand.source].id};
    const Mention target{network.nodes()[demand.target].id};
    if (!hides_users && network.demands().size() == 1 &&
        demand == Demand{demand.source, demand.target}) {
      description.source = source;
      description.target = target;
    } else {
      description.demands.push_back(
          {source, target, demand.weight, demand.min_fidelity, demand.max_hops});
    }
  }
}

}  // namespace

Description with_edits(Description description, const ReadOptions& options,
                       const Network& network) {
  ReadOptions quiet = options;
  quiet.warn = nullptr;
  quiet.require_complete = false;
  const Network before = build_network(description, quiet);
  if (network.nodes().size() < before.nodes().size() ||
      network.links().size() < before.links().size()) {
    throw InputError("an edited network must keep the nodes and links that it had");
  }
  if (options.nodes_table)
    description = with_node_table(description, read_text(*options.nodes_table));
  description.name = network.name();
  description.recipe = nullptr;
  description.fiber = fiber_of(description, options);
  if (options.default_length_km) description.default_length_km = options.default_length_km;
  take_nodes(before, network, options, description);
  std::size_t index = 0;
  for (LinkEntry& entry : description.links) {
    if (entry.from == entry.to) continue;
    take_link(&before.links()[index], network.links()[index], options, entry);
    ++index;
  }
  for (; index < network.links().size(); ++index) {
    const Link& link = network.links()[index];
    LinkEntry entry{.from = link.from, .to = link.to};
    if (description.default_fidelity) entry.fidelity = link.fidelity;
    take_link(nullptr, link, options, entry);
    description.add(entry);
  }
  const bool has_list = !options.demands.empty() || options.demands_table || options.random_demands;
  take_demands(network, has_list && description.source && network.demands() == before.demands(),
               description);
  return description;
}

}  // namespace entcap
