// Node-link JSON, as networkx, TopoHub and d3 write it, and a bare list of links.
#include <fmt/core.h>

#include <algorithm>

#include "network/formats/attributes.hpp"
#include "network/formats/graph_import.hpp"
#include "network/formats/importers.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

/// networkx writes a tuple, such as a grid's node (0, 1), as a list.
std::string id_text(const Value& id) {
  if (id.is_map() && id.find("id") != nullptr) return id_text(id.at("id"));
  if (!id.is_list()) return id.text();
  std::string parts;
  for (const Value& part : id.items()) parts += (parts.empty() ? "" : ", ") + id_text(part);
  return "(" + parts + ")";
}

std::string end_of(const Value& edge, Names names) {
  const Value* end = attributes::find(edge, names);
  if (end == nullptr) edge.fail(fmt::format("the link has no '{}'", names.front()));
  return id_text(*end);
}

const std::vector<Value>& edges_of(const Value& root) {
  if (root.is_list()) return root.items();
  const Value* links = root.find("links");
  const Value* edges = root.find("edges");
  if (links == nullptr && edges == nullptr) {
    root.fail("the graph has neither 'links' nor 'edges': save it with networkx's node_link_data");
  }
  if (links == nullptr || edges == nullptr) return (links != nullptr ? links : edges)->items();
  if (!links->items().empty() && !edges->items().empty()) {
    edges->fail("the graph has both 'links' and 'edges': keep one");
  }
  return (links->items().empty() ? edges : links)->items();
}

/// A node with no attributes.
Value bare_node(const Value& at) {
  return {.kind = Value::Kind::map, .line = at.line, .file = at.file};
}

std::vector<std::string> add_nodes(const std::vector<Value>& nodes, GraphImport& import) {
  std::vector<std::string> ids;
  for (const Value& node : nodes) {
    const Value* id = node.is_map() ? attributes::find(node, attributes::node_name) : &node;
    ids.push_back(id != nullptr ? id_text(*id) : std::to_string(ids.size()));
    import.add_node(ids.back(), node.is_map() ? node : bare_node(node));
  }
  return ids;
}

/// networkx 1 and d3 give an edge's ends as positions in the list of nodes. That is certain only
/// when no id is a number.
bool ends_are_positions(const std::vector<std::string>& ids, const std::vector<Value>& edges) {
  const auto is_number = [](const std::string& text) { return parse_real(text).has_value(); };
  return !ids.empty() && !edges.empty() && is_number(end_of(edges.front(), attributes::from)) &&
         std::none_of(ids.begin(), ids.end(), is_number);
}

}  // namespace

Description describe_node_link(const Value& root) {
  const auto member = [&root](const char* key) { return root.is_map() ? root.find(key) : nullptr; };
  GraphImport import(*root.file);
  if (const Value* graph = member("graph"); graph != nullptr && graph->is_map()) {
    import.read_graph(*graph);
  }
  if (root.is_map()) import.read_graph(root);
  const std::vector<Value>& edges = edges_of(root);
  std::vector<std::string> ids;
  if (const Value* nodes = member("nodes")) ids = add_nodes(nodes->items(), import);
  const bool by_position = ends_are_positions(ids, edges);
  const bool directed = is_set(member("directed"));
  for (const Value& edge : edges) {
    const auto resolve = [&](Names names) {
      std::string id = end_of(edge, names);
      if (by_position) return ids[attributes::find(edge, names)->whole(0, ids.size() - 1)];
      if (ids.empty() && !import.has_node(id)) import.add_node(id, bare_node(edge));
      return id;
    };
    const std::string from = resolve(attributes::from);
    import.add_edge(from, resolve(attributes::to), edge, directed);
  }
  return import.finish();
}

}  // namespace entcap
