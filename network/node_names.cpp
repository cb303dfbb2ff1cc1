#include "network/node_names.hpp"

#include <fmt/core.h>

#include <unordered_set>

#include "entcap/error.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

constexpr auto shared_name = static_cast<std::size_t>(-1);

std::string candidate(const NodeEntry& node) {
  const std::string place =
      node.lon && node.lat ? fmt::format(", lon {}, lat {}", *node.lon, *node.lat) : "";
  return fmt::format("{} (line {}{})", in_quotes(node.id), node.line, place);
}

}  // namespace

NodeNames::NodeNames(const Description& description) : description_(description) {
  const std::vector<NodeEntry>& nodes = description.nodes;
  for (std::size_t i = 0; i < nodes.size(); ++i) index_.emplace(nodes[i].id, i);
  // A label that is not an id belongs to several nodes.
  for (const NodeEntry& node : nodes) {
    if (!node.label.empty()) index_.emplace(node.label, shared_name);
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i].file_id.empty()) continue;
    index_.emplace(nodes[i].file_id, i);
    index_.emplace("#" + nodes[i].file_id, i);
  }
}

std::size_t NodeNames::find(const Mention& mention, const std::string& role,
                            const std::string& file) const {
  const auto found = index_.find(mention.name);
  if (found == index_.end() || found->second == shared_name) refuse(mention, role, file);
  return found->second;
}

void NodeNames::refuse(const Mention& mention, const std::string& role,
                       const std::string& file) const {
  std::vector<std::string> sharing;
  std::vector<std::string_view> ids;
  for (const NodeEntry& node : description_.nodes) {
    ids.push_back(node.id);
    if (!node.label.empty() && node.label == mention.name) sharing.push_back(candidate(node));
  }
  const std::string subject = fmt::format("{} {}", role, in_quotes(mention.name));
  if (!sharing.empty()) {
    throw InputError(file, mention.line,
                     fmt::format("{} is ambiguous: {} nodes have that label. Pick one by its full "
                                 "name: {}",
                                 subject, sharing.size(), some_of(sharing, sharing.size())));
  }
  const std::string hint = ids.empty()
                               ? "the network has no nodes"
                               : "did you mean " + in_quotes(nearest(mention.name, ids)) + "?";
  throw InputError(file, mention.line, fmt::format("unknown {}: {}", subject, hint));
}

std::size_t NodesOnMention::node(const std::string& id, std::size_t line) {
  const auto [entry, is_new] = index_.emplace(id, description_.nodes.size());
  if (is_new) description_.add(NodeEntry{.id = id, .line = line});
  return entry->second;
}

void assign_ids(Description& description) {
  std::unordered_map<std::string, std::size_t> bearers;
  for (const NodeEntry& node : description.nodes) ++bearers[node.label];
  std::unordered_set<std::string> made_up;
  const auto claim = [&](const std::string& id) {
    return !bearers.contains(id) && made_up.insert(id).second;
  };
  for (NodeEntry& node : description.nodes) {
    if (!node.label.empty() && bearers[node.label] == 1) {
      node.id = node.label;
    } else if (node.label.empty() && claim(node.file_id)) {
      node.id = node.file_id;
    } else {
      node.id = node.label + "#" + node.file_id;
      while (!claim(node.id)) node.id += '+';
    }
  }
}

}  // namespace entcap
