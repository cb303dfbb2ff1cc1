// entcap's own network file.
#include <fmt/format.h>

#include <algorithm>

#include "network/description.hpp"
#include "network/formats/attributes.hpp"
#include "network/formats/text.hpp"
#include "network/formats/value.hpp"
#include "network/generators.hpp"
#include "network/node_names.hpp"

namespace entcap {
namespace {

/// How `key` spells a quantity. A network file allows any punctuation, case and unit, but not the
/// other names of imported files, nor a length with no unit.
std::optional<Spelling> own_spelling(const std::string& key, const Quantity& quantity) {
  if (key == quantity.key) return Spelling{};
  const std::optional<Spelling> spelling = spelling_of(PlainName(key), quantity);
  if (!spelling || spelling->has_unknown_unit) return std::nullopt;
  const std::string_view name = quantity.names[spelling->name];
  const std::string own = PlainName(quantity.key).stem;
  const bool is_own = spelling->unit != nullptr ? own.starts_with(name) : own == name;
  return is_own ? spelling : std::nullopt;
}

/// The keys of one node, link or demand. Refuses an unknown key, and one that is there twice.
class OwnKeys {
 public:
  OwnKeys(const Value& item, std::vector<std::string_view> words,
          const std::vector<const Quantity*>& quantities)
      : typed_(item), respelt_(item) {
    for (Value& entry : respelt_.children) {
      const std::string stem = PlainName(entry.key).stem;
      if (std::ranges::find(words, stem) != words.end()) entry.key = stem;
      const auto quantity = std::ranges::find_if(quantities, [&](const Quantity* known) {
        return own_spelling(entry.key, *known).has_value();
      });
      if (quantity != quantities.end()) entry.key = (*quantity)->key;
    }
    for (const Quantity* quantity : quantities) words.push_back(quantity->key);
    respelt_.check_keys(words);
  }

  const Value& at(std::string_view key) const { return respelt_.at(key); }

  /// Sets each number that is given.
  template <class Entry>
  void read(Entry& entry) const {
    for (const Quantity* quantity : attributes::quantities_of<Entry>()) {
      const Value* found = respelt_.find(quantity->key);
      if (found == nullptr) continue;
      const Value& typed = typed_.children[found - respelt_.children.data()];
      const Spelling spelling = own_spelling(typed.key, *quantity).value_or(Spelling{});
      quantity->setting->set(entry, read_quantity(typed, *quantity, spelling));
    }
  }

 private:
  const Value& typed_;
  /// The same entries, under the keys of the manual.
  Value respelt_;
};

void check_version(const Value& root) {
  const Value* version = root.find("version");
  if (version == nullptr || parse_real(version->text()) == 1) return;
  version->fail(fmt::format("this entcap reads network files of version 1, but this is version {}",
                            in_quotes(version->text())));
}

void check_file_keys(const Value& block, const std::vector<const Setting*>& known) {
  std::vector<std::string_view> keys(known.size());
  std::ranges::transform(known, keys.begin(), &Setting::key);
  block.check_keys(keys);
}

void read_fiber(const Value& block, Fiber& fiber) {
  check_file_keys(block, keys_of<Fiber>());
  for (const Setting* key : keys_of<Fiber>()) {
    if (const Value* value = block.find(key->key()))
      key->set(fiber, read_setting(*value, key->domain));
  }
}

NodeEntry& add_node(const std::string& id, const Value& item, NodesOnMention& nodes,
                    Description& description) {
  const bool repeated = nodes.has(id);
  NodeEntry& node = description.nodes[nodes.declared(id, item.line)];
  if (repeated) {
    item.fail(fmt::format("repeated node {}: it is also on line {}", in_quotes(id), node.line));
  }
  return node;
}

void read_node(const Value& item, NodesOnMention& nodes, Description& description) {
  if (!item.scalar.empty()) {
    add_node(item.scalar, item, nodes, description);
    return;
  }
  const OwnKeys keys(item, {"id"}, attributes::quantities_of<NodeEntry>());
  NodeEntry& node = add_node(keys.at("id").text(), item, nodes, description);
  keys.read(node);
  if (node.lon.has_value() != node.lat.has_value())
    item.fail(fmt::format("this entry has no '{}'", node.lon ? "lat" : "lon"));
}

LinkEntry read_link(const Value& item, NodesOnMention& nodes) {
  const OwnKeys keys(item, {"from", "to"}, attributes::quantities_of<LinkEntry>());
  LinkEntry link{.from = nodes.node(keys.at("from").text(), item.line),
                 .to = nodes.node(keys.at("to").text(), item.line),
                 .line = item.line};
  keys.read(link);
  return link;
}

void read_graph(const Value& root, Description& description) {
  NodesOnMention nodes(description);
  if (const Value* list = root.find("nodes")) {
    for (const Value& item : list->items()) read_node(item, nodes, description);
  }
  const Value* links = root.find("links");
  if (links == nullptr) root.fail("the network has no 'links'");
  for (const Value& item : links->items()) description.add(read_link(item, nodes));
}

std::optional<Mention> read_terminal(const Value* terminal) {
  if (terminal == nullptr) return std::nullopt;
  return Mention{terminal->text(), terminal->line};
}

DemandEntry read_demand(const Value& item) {
  const OwnKeys keys(item, {"source", "target"}, attributes::quantities_of<DemandEntry>());
  const auto user = [&](const char* key) {
    return Mention{keys.at(key).text(), keys.at(key).line};
  };
  DemandEntry demand{.source = user("source"), .target = user("target"), .line = item.line};
  keys.read(demand);
  return demand;
}

void read_demands(const Value& root, Description& description) {
  const Value* list = root.find("demands");
  if (list == nullptr) return;
  if (root.find("source") != nullptr || root.find("target") != nullptr) {
    list->fail("demands stand in place of source and target, so give one or the other");
  }
  if (list->items().empty()) list->fail("the list of demands is empty");
  for (const Value& item : list->items()) description.demands.push_back(read_demand(item));
  // These would be a generator's.
  description.source.reset();
  description.target.reset();
}

}  // namespace

Description describe_yaml(const Value& root) {
  if (!root.is_map()) root.fail("a network must be a map with the keys source, target and links");
  check_version(root);
  root.check_keys({"version", "name", "source", "target", "defaults", "fiber", "nodes", "links",
                   "grid", "chain", "waxman", "demands"});
  Description description{.file = root.file ? *root.file : ""};
  const Value* shape = nullptr;
  for (const Value& entry : root.entries()) {
    if (!is_generator(entry.key)) continue;
    if (shape != nullptr || root.find("nodes") != nullptr || root.find("links") != nullptr) {
      entry.fail(entry.key + " makes all the nodes and links, so the network can have no others");
    }
    shape = &entry;
  }
  if (shape != nullptr) {
    generate(*shape, description);
    description.recipe = std::make_shared<const Value>(root);
  } else {
    read_graph(root, description);
  }
  if (const Value* name = root.find("name"); name != nullptr && !name->is_null()) {
    description.name = name->is_scalar() ? name->scalar : name->text();
  }
  if (auto source = read_terminal(root.find("source"))) description.source = std::move(source);
  if (auto target = read_terminal(root.find("target"))) description.target = std::move(target);
  read_demands(root, description);
  if (const Value* defaults = root.find("defaults")) {
    check_file_keys(*defaults, defaulted_keys());
    attributes::read_defaults(*defaults, description);
  }
  if (const Value* fiber = root.find("fiber")) read_fiber(*fiber, description.fiber);
  // A generator's default length would otherwise outrank the p that was asked for.
  if (shape != nullptr && description.link_defaults.p && shape->find("length_km") == nullptr &&
      shape->find("total_km") == nullptr) {
    for (LinkEntry& link : description.links) link.length_km.reset();
  }
  return description;
}

}  // namespace entcap
