#include "entcap/network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "entcap/error.hpp"
#include "network/link_model.hpp"
#include "network/setting_table.hpp"
#include "network/snapshots.hpp"

namespace entcap {
namespace {

/// Sets a member of a node or a link, unless the value is out of range.
template <class Item, class Type, class Number>
void change(Item& item, Type Item::*member, Number value) {
  Item changed = item;
  changed.*member = value;
  check_keys_of(changed);
  item.*member = value;
}

void check_index(const char* kind, std::size_t index, std::size_t count) {
  if (index >= count) {
    throw InputError(fmt::format("there is no {} {}: the network has {}", kind, index, count));
  }
}

void check_terminals(const Network& network) {
  if (!network.has_terminals()) throw InputError("the network has no source and target");
}

std::string name_of(const Network& network, const Demand& demand) {
  return fmt::format("the demand between '{}' and '{}'", network.nodes()[demand.source].id,
                     network.nodes()[demand.target].id);
}

void check_demand(const Network& network, const Demand& demand) {
  check_index("node", demand.source, network.nodes().size());
  check_index("node", demand.target, network.nodes().size());
  if (demand.source == demand.target) {
    throw InputError(fmt::format("source and target are the same node, '{}'",
                                 network.nodes()[demand.source].id));
  }
  if (!(demand.weight > 0) || std::isinf(demand.weight)) {
    throw InputError(fmt::format("the weight of {} must be positive, but is {}",
                                 name_of(network, demand), demand.weight));
  }
  check_keys_of(demand);
}

/// A new member stops this from compiling, until it is compared or passed over on purpose.
auto compared(const Link& link) {
  const auto& [from, to, p, channels, length_km, fidelity, memories, purify, loss_db, heralding,
               bright_state, has_default_length] = link;
  return std::tie(from, to, p, channels, length_km, fidelity, memories, purify);
}

bool is_user(const Demand& demand, std::size_t node) {
  return node == demand.source || node == demand.target;
}

void check_users_can_swap(const Network& network) {
  const auto has_q = [&](const Demand& demand) {
    return network.nodes()[demand.source].q && network.nodes()[demand.target].q;
  };
  if (std::ranges::all_of(network.demands(), has_q)) return;
  for (const Demand& demand : network.demands()) {
    const std::vector<bool> on_path = nodes_on_paths(network, network.full_snapshot(), demand);
    for (std::size_t node = 0; node < on_path.size(); ++node) {
      if (!on_path[node] || is_user(demand, node) || network.nodes()[node].q) continue;
      throw InputError(fmt::format("the user '{}' lies on a path of {}, and has no q to swap with",
                                   network.nodes()[node].id, name_of(network, demand)));
    }
  }
}

}  // namespace

bool Link::operator==(const Link& link) const {
  return compared(*this) == compared(link);
}

std::optional<double> fiber_loss_db(const Link& link) {
  if (link.loss_db || !link.length_km || link.has_default_length) return link.loss_db;
  return default_attenuation_db_per_km * *link.length_km;
}

std::optional<double> transmissivity(const Link& link) {
  const std::optional<double> loss = fiber_loss_db(link);
  if (!loss) return std::nullopt;
  return std::pow(10.0, -*loss / 10);
}

std::size_t Network::add_node(Node node) {
  if (node.id.empty()) throw InputError("a node's id must not be empty");
  check_keys_of(node);
  if (!index_.emplace(node.id, nodes_.size()).second) {
    throw InputError(fmt::format("there is already a node '{}'", node.id));
  }
  nodes_.push_back(std::move(node));
  return nodes_.size() - 1;
}

std::size_t Network::add_node(std::string id, std::optional<double> q) {
  return add_node(Node{.id = std::move(id), .q = q});
}

std::size_t Network::add_link(const Link& link) {
  check_index("node", link.from, nodes_.size());
  check_index("node", link.to, nodes_.size());
  if (link.from == link.to) {
    throw InputError(fmt::format("a link cannot join '{}' to itself", nodes_[link.from].id));
  }
  check_keys_of(link);
  links_.push_back(link);
  return links_.size() - 1;
}

void Network::set_terminals(std::size_t source, std::size_t target) {
  check_demand(*this, {source, target});
  demands_ = {{source, target}};
}

std::size_t Network::add_demand(const Demand& demand) {
  check_demand(*this, demand);
  for (const Demand& other : demands_) {
    if (std::minmax(other.source, other.target) == std::minmax(demand.source, demand.target)) {
      throw InputError(fmt::format("{} is given twice", name_of(*this, demand)));
    }
  }
  demands_.push_back(demand);
  return demands_.size() - 1;
}

void Network::set_fidelity(std::size_t link, double fidelity) {
  check_index("link", link, links_.size());
  change(links_[link], &Link::fidelity, fidelity);
}

void Network::set_memories(std::size_t link, std::optional<int> memories) {
  check_index("link", link, links_.size());
  change(links_[link], &Link::memories, memories);
}

void Network::set_purify(std::size_t link, int rounds) {
  check_index("link", link, links_.size());
  change(links_[link], &Link::purify, rounds);
}

void Network::set_link(std::size_t index, const Link& link) {
  check_index("link", index, links_.size());
  if (link.from != links_[index].from || link.to != links_[index].to)
    throw InputError(fmt::format("link {} must keep its ends", index));
  check_keys_of(link);
  links_[index] = link;
}

void Network::set_swap_quality(std::size_t node, double quality) {
  check_index("node", node, nodes_.size());
  change(nodes_[node], &Node::swap_quality, quality);
}

void Network::set_q(std::size_t node, double q) {
  check_index("node", node, nodes_.size());
  change(nodes_[node], &Node::q, q);
}

void Network::set_p(std::size_t link, double p) {
  check_index("link", link, links_.size());
  change(links_[link], &Link::p, p);
}

void Network::set_channels(std::size_t link, int channels) {
  check_index("link", link, links_.size());
  change(links_[link], &Link::channels, channels);
}

std::optional<std::size_t> Network::find_node(const std::string& id) const {
  const auto found = index_.find(id);
  if (found == index_.end()) return std::nullopt;
  return found->second;
}

std::size_t Network::source() const {
  check_terminals(*this);
  return demands_.front().source;
}

std::size_t Network::target() const {
  check_terminals(*this);
  return demands_.front().target;
}

double Network::swap_gain(std::size_t node) const {
  check_index("node", node, nodes_.size());
  check_terminals(*this);
  if (demands_.size() == 1 && is_user(demands_.front(), node)) return 1;
  if (nodes_[node].q) return *nodes_[node].q;
  if (std::ranges::any_of(demands_, [&](const Demand& d) { return is_user(d, node); })) return 0;
  throw InputError(fmt::format("repeater '{}' has no q", nodes_[node].id));
}

Snapshot Network::full_snapshot() const {
  Snapshot snapshot;
  snapshot.reserve(links_.size());
  for (const Link& link : links_) snapshot.push_back(most_pairs_left(link, 1));
  return snapshot;
}

void Network::validate() const {
  check_terminals(*this);
  for (const Link& link : links_) {
    swap_gain(link.from);
    swap_gain(link.to);
  }
  if (demands_.size() > 1) check_users_can_swap(*this);
}

void Network::validate(const Snapshot& snapshot) const {
  validate();
  if (snapshot.size() != links_.size()) {
    throw InputError(fmt::format("the snapshot has {} counts, but the network has {} links",
                                 snapshot.size(), links_.size()));
  }
  for (std::size_t i = 0; i < links_.size(); ++i) {
    const Link& link = links_[i];
    if (snapshot[i] < 0 || snapshot[i] > most_pairs_left(link, 1)) {
      throw InputError(fmt::format(
          "the snapshot puts {} pairs on link {} ({} - {}), which holds "
          "0 to {}",
          snapshot[i], i, nodes_[link.from].id, nodes_[link.to].id, most_pairs_left(link, 1)));
    }
  }
}

}  // namespace entcap
