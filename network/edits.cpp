// From a network that was changed back to a description, on which overrides work as before.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "entcap/error.hpp"
#include "network/description.hpp"
#include "network/setting_table.hpp"

namespace entcap {
namespace {

/// Writes into `entry` each key of a node or a link that an override has set, or that has changed.
/// `before` is null for a new one, to which the defaults do not apply.
template <class Item, class Entry>
void take_keys(const Item* before, const Item& item, const ReadOptions& options,
               const Entry& defaults, Entry& entry) {
  for (const Setting* key : keys_of<Item>()) {
    const SettingValue value = key->get(item);
    const SettingValue usual = key->get(Item{});
    const bool differs = before != nullptr ? value != key->get(*before)
                                           : value != usual || has_value(key->get(defaults));
    if (!differs && has_value(usual) && !has_value(key->get(options))) continue;
    key->set(entry, value);
    if (key->traits.is_noise) entry.unusable = nullptr;
  }
}

/// No entry can say that it lacks a key for which there is a default. So take_keys() writes the
/// optional keys into every entry, and this drops their defaults.
template <class Item, class Entry>
void drop_optional_keys(Entry& defaults) {
  for (const Setting* key : keys_of<Item>()) {
    if (!has_value(key->get(Item{}))) key->set(defaults, {});
  }
}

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
    take_keys(is_new ? nullptr : &before.nodes()[i], node, options, description.node_defaults,
              entry);
  }
}

/// For a link that is new, or has a new length or loss. Its p follows from those if it can.
void take_fiber(const Link& link, const Fiber& fiber, LinkEntry& entry) {
  entry.attenuation_db_per_km.reset();
  entry.loss_db = fiber.measured_loss(link);
  entry.has_default_length = link.has_default_length;
  const std::optional<double> loss_db = fiber_loss_db(link);
  const bool follows = loss_db && fiber.p_at_loss(*loss_db) == link.p;
  entry.p = follows ? std::nullopt : std::optional(link.p);
  entry.is_scaled = !follows || fiber.length_scale == 0;
  entry.length_km =
      link.length_km && !entry.is_scaled ? fiber.unscaled(*link.length_km) : link.length_km;
}

/// `before` is null for a new link.
void take_link(const Link* before, const Link& link, const ReadOptions& options,
               const Description& description, LinkEntry& entry) {
  const Link own = unheralded(link);
  if (own.fidelity > 1) {
    throw InputError(fmt::format(
        "single-click heralding with a bright state of {} gives no link the fidelity {}",
        link.bright_state.value_or(0), link.fidelity));
  }
  const Link own_before = before != nullptr ? unheralded(*before) : Link();
  take_keys(before != nullptr ? &own_before : nullptr, own, options, description.link_defaults,
            entry);
  if (before == nullptr || link.length_km != before->length_km ||
      fiber_loss_db(link) != fiber_loss_db(*before)) {
    take_fiber(link, description.fiber, entry);
  } else if (options.p || link.p != before->p) {
    entry.p = link.p;
    if (!entry.length_km) {
      entry.length_km = link.length_km;
      entry.is_scaled = true;
    }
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
  description = as_built(description, options);
  description.name = network.name();
  description.recipe = nullptr;
  description.fiber = fiber_of(description, options);
  if (options.heralding && options.heralding != Heralding::single_click)
    description.fiber.bright_state.reset();
  if (description.node_defaults.q) description.new_repeater_q = description.node_defaults.q;
  if (options.q) description.new_repeater_q = options.q;
  // A value that the user has set is no longer another tool's.
  const auto keeps_as_before = [](const Link& a, const Link& b) {
    return a.memories == b.memories && a.purify == b.purify;
  };
  if (options.memories || options.purify ||
      !std::ranges::equal(before.links(), network.links(), keeps_as_before))
    description.is_imported = false;
  if (options.default_length_km) description.default_length_km = options.default_length_km;
  take_nodes(before, network, options, description);
  std::size_t index = 0;
  for (LinkEntry& entry : description.links) {
    if (entry.from == entry.to) continue;
    take_link(&before.links()[index], network.links()[index], options, description, entry);
    ++index;
  }
  for (; index < network.links().size(); ++index) {
    const Link& link = network.links()[index];
    LinkEntry entry{.from = link.from, .to = link.to};
    take_link(nullptr, link, options, description, entry);
    description.add(entry);
  }
  drop_optional_keys<Node>(description.node_defaults);
  drop_optional_keys<Link>(description.link_defaults);
  const bool has_list = !options.demands.empty() || options.demands_table || options.random_demands;
  take_demands(network, has_list && description.source && network.demands() == before.demands(),
               description);
  return description;
}

}  // namespace entcap
