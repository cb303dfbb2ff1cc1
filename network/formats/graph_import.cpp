#include "network/formats/graph_import.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "network/formats/attributes.hpp"
#include "network/formats/limits.hpp"
#include "network/formats/text.hpp"
#include "network/node_names.hpp"

namespace entcap {
namespace {

/// Pairs opposite arcs that are not paired yet, the later with the earlier, and marks the later as
/// dropped. With `alike`, only those that agree in every value. Returns the arcs left over.
std::vector<std::size_t> pair_up(std::vector<LinkEntry>& links,
                                 const std::vector<std::size_t>& arcs, bool alike,
                                 std::vector<bool>& dropped, std::vector<std::size_t>& differing) {
  const auto key = [alike](std::size_t from, std::size_t to, const LinkEntry& link) {
    std::vector<SettingValue> values;
    for (const Setting* setting : keys_of<LinkEntry>()) {
      if (alike && !attributes::quantity_named(setting->name).is_dispensable)
        values.push_back(setting->get(link));
    }
    return std::tuple(from, to, values);
  };
  std::multimap<decltype(key(0, 0, {})), std::size_t> waiting;
  for (const std::size_t arc : arcs) {
    const LinkEntry& link = links[arc];
    const auto opposite = key(link.to, link.from, link);
    const auto partner = waiting.lower_bound(opposite);
    if (partner == waiting.end() || partner->first != opposite) {
      waiting.emplace(key(link.from, link.to, link), arc);
      continue;
    }
    bool differs = false;
    LinkEntry& first = links[partner->second];
    for (const Setting* setting : keys_of<LinkEntry>()) {
      const std::optional<double> kept = setting_number(setting->get(first));
      const std::optional<double> other = setting_number(setting->get(link));
      if (!kept) setting->set(first, setting->get(link));
      // OSMnx adds up a street's pieces in each direction, which differs in the last digits.
      if (kept && other && std::abs(*kept - *other) > 1e-12 * *kept) differs = true;
    }
    if (!first.unusable) first.unusable = link.unusable;
    if (differs) differing.push_back(arc);
    dropped[arc] = true;
    waiting.erase(partner);
  }
  std::vector<std::size_t> left;
  left.reserve(waiting.size());
  for (const auto& entry : waiting) left.push_back(entry.second);
  std::sort(left.begin(), left.end());
  return left;
}

void read_defaults(const Value* map, std::vector<Value>& defaults) {
  if (map == nullptr || !map->is_map()) return;
  if (map->children.size() > limits::graphml_defaults) {
    map->fail(fmt::format("over the limit of {} keys with a default", limits::graphml_defaults));
  }
  defaults = map->children;
}

/// `item`, or `copy` if that must take some of the defaults.
const Value& with_defaults(const Value& item, const std::vector<Value>& defaults, Value& copy) {
  if (defaults.empty()) return item;
  copy = item;
  for (const Value& fallback : defaults) {
    if (item.find(fallback.key) == nullptr) copy.children.push_back(fallback);
  }
  return copy;
}

}  // namespace

void join_opposite_arcs(Description& description, const std::vector<std::size_t>& arcs) {
  if (arcs.empty()) return;
  std::vector<LinkEntry>& links = description.links;
  std::vector<bool> dropped(links.size());
  std::vector<std::size_t> differing;
  const auto unlike = pair_up(links, arcs, true, dropped, differing);
  const std::size_t single = pair_up(links, unlike, false, dropped, differing).size();
  description.warn(0, fmt::format("the graph is directed, but links are not: each pair of opposite "
                                  "arcs is one link ({}), and so is each single arc ({})",
                                  count_of((arcs.size() - single) / 2, "pair"), single));
  if (!differing.empty()) {
    const LinkEntry& arc = links[differing.front()];
    description.warn(
        arc.line,
        fmt::format("the arcs between {} and {} differ in p, loss, length, channels or fidelity "
                    "({} in all): the link has the values of the one that comes first",
                    in_quotes(description.nodes[arc.to].id),
                    in_quotes(description.nodes[arc.from].id),
                    count_of(differing.size(), "such pair")));
  }
  std::size_t kept = 0;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (!dropped[i]) links[kept++] = links[i];
  }
  links.resize(kept);
}

void warn_of_both_directions(Description& description) {
  std::set<std::pair<std::size_t, std::size_t>> listed;
  for (const LinkEntry& link : description.links) listed.emplace(link.from, link.to);
  for (const LinkEntry& link : description.links) {
    if (link.from == link.to || !listed.contains({link.to, link.from})) continue;
    description.warn(
        link.line,
        fmt::format("{} - {} is listed in both directions, which makes two parallel links",
                    in_quotes(description.nodes[link.from].id),
                    in_quotes(description.nodes[link.to].id)));
    break;
  }
}

void share_attenuation(Description& description) {
  const std::vector<LinkEntry>& links = description.links;
  if (links.empty()) return;
  const std::optional<double> first = links.front().attenuation_db_per_km;
  const auto same = [&](const LinkEntry& link) { return link.attenuation_db_per_km == first; };
  if (first && std::ranges::all_of(links, same)) description.fiber.attenuation_db_per_km = *first;
}

bool is_set(const Value* flag) {
  return flag != nullptr &&
         (parse_real(flag->scalar) == 1 || same_word(trimmed(flag->scalar), "true"));
}

GraphImport::GraphImport(const std::string& file) : description_{.file = file} {}

void GraphImport::read_graph(const Value& item) {
  constexpr std::string_view structure[] = {"graph", "nodes",        "edge",        "edges",
                                            "links", "network",      "source",      "target",
                                            "crs",   "node_default", "edge_default"};
  read_defaults(item.find("node_default"), node_defaults_);
  read_defaults(item.find("edge_default"), edge_defaults_);
  ignored_.note(item, "the graph", structure);
  for (const char* key : {"name", "label", "network"}) {
    const Value* name = item.find(key);
    if (name != nullptr && description_.name.empty()) description_.name = trimmed(name->scalar);
  }
  const auto text_of = [&item](std::string_view key) {
    const Value* value = attributes::find(item, {&key, 1});
    return value != nullptr ? lower_case(trimmed(value->scalar)) : "";
  };
  if (text_of("createdwith").starts_with("osmnx")) links_.mark_as_osmnx();
  const std::string crs = text_of("crs");
  if (crs.find("epsg:4326") != std::string::npos || crs.starts_with("+proj=longlat")) {
    xy_are_degrees_ = true;
  }
  // A `Source` alone is where the Topology Zoo found its map.
  const Value* source = item.find("source");
  const Value* target = item.find("target");
  if (source == nullptr || target == nullptr) return;
  description_.source = Mention{source->scalar, source->line};
  description_.target = Mention{target->scalar, target->line};
}

void GraphImport::add_node(const std::string& id, const Value& item) {
  if (const auto [first, is_new] = index_.emplace(id, index_.size()); !is_new) {
    item.fail(fmt::format("repeated node id {}: it is also on line {}", in_quotes(id),
                          description_.nodes[first->second].line));
  }
  NodeEntry entry{.file_id = id, .line = item.line};
  if (const Value* label = attributes::find(item, attributes::label)) {
    entry.label = trimmed(label->scalar);
  }
  Value copy;
  const Value& all = with_defaults(item, node_defaults_, copy);
  ignored_.note(all, "nodes", attributes::read_node(all, entry, xy_are_degrees_));
  by_number_.emplace(as_whole_number(id), description_.add(std::move(entry)));
}

std::size_t GraphImport::node(const std::string& id, const Value& edge) const {
  const auto found = index_.find(id);
  if (found != index_.end()) return found->second;
  if (has_node(id)) return by_number_.at(as_whole_number(id));
  edge.fail(fmt::format("the edge ends at {}, but no node has that id", in_quotes(id)));
}

void GraphImport::add_edge(const std::string& from, const std::string& to, const Value& item,
                           bool directed) {
  const LinkEntry link{.from = node(from, item), .to = node(to, item), .line = item.line};
  if (directed && link.from != link.to) arcs_.push_back(description_.links.size());
  Value copy;
  links_.add(with_defaults(item, edge_defaults_, copy), link);
}

Description GraphImport::finish() {
  if (description_.nodes.empty()) description_.fail(0, "the graph has no nodes");
  links_.finish();
  assign_ids(description_);
  join_opposite_arcs(description_, arcs_);
  return std::move(description_);
}

}  // namespace entcap
