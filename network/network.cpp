#include "entcap/network.hpp"

#include <fmt/core.h>

#include "entcap/error.hpp"

namespace entcap {
namespace {

void check_probability(const char* name, double value) {
  if (!(value >= 0 && value <= 1)) {
    throw InputError(fmt::format("{} must lie between 0 and 1, but is {}", name, value));
  }
}

void check_channels(int channels) {
  if (channels < 1 || channels > max_channels) {
    throw InputError(
        fmt::format("channels must lie between 1 and {}, but is {}", max_channels, channels));
  }
}

void check_index(const char* kind, std::size_t index, std::size_t count) {
  if (index >= count) {
    throw InputError(fmt::format("there is no {} {}: the network has {}", kind, index, count));
  }
}

void check_terminals(const Network& network) {
  if (!network.has_terminals()) throw InputError("the network has no source and target");
}

}  // namespace

std::size_t Network::add_node(Node node) {
  if (node.id.empty()) throw InputError("a node's id must not be empty");
  if (node.q) check_probability("q", *node.q);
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
  check_probability("p", link.p);
  check_channels(link.channels);
  links_.push_back(link);
  return links_.size() - 1;
}

void Network::set_terminals(std::size_t source, std::size_t target) {
  check_index("node", source, nodes_.size());
  check_index("node", target, nodes_.size());
  if (source == target) {
    throw InputError(fmt::format("source and target are the same node, '{}'", nodes_[source].id));
  }
  source_ = source;
  target_ = target;
}

void Network::set_q(std::size_t node, double q) {
  check_index("node", node, nodes_.size());
  check_probability("q", q);
  nodes_[node].q = q;
}

void Network::set_p(std::size_t link, double p) {
  check_index("link", link, links_.size());
  check_probability("p", p);
  links_[link].p = p;
}

void Network::set_channels(std::size_t link, int channels) {
  check_index("link", link, links_.size());
  check_channels(channels);
  links_[link].channels = channels;
}

std::optional<std::size_t> Network::find_node(const std::string& id) const {
  const auto found = index_.find(id);
  if (found == index_.end()) return std::nullopt;
  return found->second;
}

std::size_t Network::source() const {
  check_terminals(*this);
  return source_;
}

std::size_t Network::target() const {
  check_terminals(*this);
  return target_;
}

double Network::swap_gain(std::size_t node) const {
  check_index("node", node, nodes_.size());
  if (node == source() || node == target()) return 1;
  if (!nodes_[node].q) throw InputError(fmt::format("repeater '{}' has no q", nodes_[node].id));
  return *nodes_[node].q;
}

Snapshot Network::full_snapshot() const {
  Snapshot snapshot;
  snapshot.reserve(links_.size());
  for (const Link& link : links_) snapshot.push_back(link.channels);
  return snapshot;
}

void Network::validate() const {
  check_terminals(*this);
  for (const Link& link : links_) {
    swap_gain(link.from);
    swap_gain(link.to);
  }
}

void Network::validate(const Snapshot& snapshot) const {
  validate();
  if (snapshot.size() != links_.size()) {
    throw InputError(fmt::format("the snapshot has {} counts, but the network has {} links",
                                 snapshot.size(), links_.size()));
  }
  for (std::size_t i = 0; i < links_.size(); ++i) {
    const Link& link = links_[i];
    if (snapshot[i] < 0 || snapshot[i] > link.channels) {
      throw InputError(
          fmt::format("the snapshot puts {} pairs on link {} ({} - {}), which holds "
                      "0 to {}",
                      snapshot[i], i, nodes_[link.from].id, nodes_[link.to].id, link.channels));
    }
  }
}

}  // namespace entcap
