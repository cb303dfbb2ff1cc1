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
  bool has(const Quantity& quantity) const { return respelt_.find(quantity.key) != nullptr; }

  double number(const Quantity& quantity) const {
    const Value& entry = typed_.children[&at(quantity.key) - respelt_.children.data()];
    return read_quantity(entry, quantity, own_spelling(entry.key, quantity).value_or(Spelling{}));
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

void read_defaults(const Value& defaults, Description& description) {
  defaults.check_keys({"p", "q", "channels", "fidelity", "swap_quality"});
  attributes::read_default_noise(defaults, description);
  if (const Value* p = defaults.find("p")) description.default_p = p->probability();
  if (const Value* q = defaults.find("q")) description.default_q = q->probability();
  if (const Value* channels = defaults.find("channels")) {
    description.default_channels = static_cast<int>(channels->whole(1, max_channels));
  }
}

Fiber read_fiber(const Value& block) {
  block.check_keys({"attenuation_db_per_km", "efficiency", "length_scale"});
  Fiber fiber;
  if (const Value* loss = block.find("attenuation_db_per_km")) {
    fiber.attenuation_db_per_km = loss->number(0);
  }
  if (const Value* share = block.find("efficiency")) fiber.efficiency = share->probability();
  if (const Value* scale = block.find("length_scale")) fiber.length_scale = scale->number(0);
  return fiber;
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
  const OwnKeys keys(item, {"id"}, attributes::node_quantities());
  NodeEntry& node = add_node(keys.at("id").text(), item, nodes, description);
  for (const auto& [quantity, member] : attributes::node_fields) {
    if (keys.has(quantity)) node.*member = keys.number(quantity);
  }
  if (keys.has(attributes::longitude) || keys.has(attributes::latitude)) {
    node.lon = keys.number(attributes::longitude);
    node.lat = keys.number(attributes::latitude);
  }
}

LinkEntry read_link(const Value& item, NodesOnMention& nodes) {
  const OwnKeys keys(item, {"from", "to"}, attributes::link_quantities());
  LinkEntry link{.from = nodes.node(keys.at("from").text(), item.line),
                 .to = nodes.node(keys.at("to").text(), item.line),
                 .line = item.line};
  for (const auto& [quantity, member] : attributes::link_fields) {
    if (keys.has(quantity)) link.*member = keys.number(quantity);
  }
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
  const OwnKeys keys(item, {"source", "target"}, attributes::demand_quantities());
  const auto user = [&](const char* key) {
    return Mention{keys.at(key).text(), keys.at(key).line};
  };
  DemandEntry demand{.source = user("source"), .target = user("target"), .line = item.line};
  for (const auto& [quantity, member] : attributes::demand_fields) {
    if (keys.has(quantity)) demand.*member = keys.number(quantity);
  }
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
  if (const Value* defaults = root.find("defaults")) read_defaults(*defaults, description);
  if (const Value* fiber = root.find("fiber")) description.fiber = read_fiber(*fiber);
  // A generator's default length would otherwise outrank the p that was asked for.
  if (shape != nullptr && description.default_p && shape->find("length_km") == nullptr) {
    for (LinkEntry& link : description.links) link.length_km.reset();
  }
  return description;
}

}  // namespace entcap
