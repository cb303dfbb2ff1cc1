// entcap's own network file.
#include <fmt/core.h>

#include "network/description.hpp"
#include "network/formats/text.hpp"
#include "network/formats/value.hpp"
#include "network/generators.hpp"
#include "network/node_names.hpp"

namespace entcap {
namespace {

constexpr double any_number = -std::numeric_limits<double>::max();

void check_version(const Value& root) {
  const Value* version = root.find("version");
  if (version == nullptr || parse_real(version->text()) == 1) return;
  version->fail(fmt::format("this entcap reads network files of version 1, but this is version {}",
                            in_quotes(version->text())));
}

void read_defaults(const Value& defaults, Description& description) {
  defaults.check_keys({"p", "q", "channels"});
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

void read_node(const Value& item, NodesOnMention& nodes, Description& description) {
  const bool bare = !item.scalar.empty();
  if (!bare) item.check_keys({"id", "q", "lon", "lat"});
  const std::string& id = bare ? item.scalar : item.at("id").text();
  const bool repeated = nodes.has(id);
  NodeEntry& node = description.nodes[nodes.node(id, item.line)];
  if (repeated) {
    item.fail(fmt::format("repeated node {}: it is also on line {}", in_quotes(id), node.line));
  }
  if (bare) return;
  if (const Value* q = item.find("q")) node.q = q->probability();
  if (item.find("lon") != nullptr || item.find("lat") != nullptr) {
    node.lon = item.at("lon").number(any_number);
    node.lat = item.at("lat").number(any_number);
  }
}

LinkEntry read_link(const Value& item, NodesOnMention& nodes) {
  item.check_keys({"from", "to", "p", "length_km", "channels"});
  LinkEntry link{.from = nodes.node(item.at("from").text(), item.line),
                 .to = nodes.node(item.at("to").text(), item.line),
                 .line = item.line};
  if (const Value* p = item.find("p")) link.p = p->probability();
  if (const Value* length = item.find("length_km")) link.length_km = length->number(0);
  if (const Value* channels = item.find("channels")) {
    link.channels = static_cast<int>(channels->whole(1, max_channels));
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

}  // namespace

Description describe_yaml(const Value& root) {
  if (!root.is_map()) root.fail("a network must be a map with the keys source, target and links");
  check_version(root);
  root.check_keys({"version", "name", "source", "target", "defaults", "fiber", "nodes", "links",
                   "grid", "chain", "waxman"});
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
  } else {
    read_graph(root, description);
  }
  if (const Value* name = root.find("name"); name != nullptr && !name->is_null()) {
    description.name = name->is_scalar() ? name->scalar : name->text();
  }
  if (auto source = read_terminal(root.find("source"))) description.source = std::move(source);
  if (auto target = read_terminal(root.find("target"))) description.target = std::move(target);
  if (const Value* defaults = root.find("defaults")) read_defaults(*defaults, description);
  if (const Value* fiber = root.find("fiber")) description.fiber = read_fiber(*fiber);
  // A generator's default length would otherwise outrank the p that was asked for.
  if (shape != nullptr && description.default_p && shape->find("length_km") == nullptr) {
    for (LinkEntry& link : description.links) link.length_km.reset();
  }
  return description;
}

}  // namespace entcap
