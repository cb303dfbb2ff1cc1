// Node-link JSON, as networkx, TopoHub and d3 write it, and a bare list of links.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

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

const Value& end_of(const Value& edge, Names names) {
  const Value* end = attributes::find(edge, names);
  if (end == nullptr) {
    const bool is_first = names.data() == std::data(attributes::from);
    end = attributes::find(edge, is_first ? Names(attributes::a_end) : Names(attributes::z_end));
  }
  if (end == nullptr) edge.fail(fmt::format("the link has no '{}'", names.front()));
  return *end;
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

/// How the ends of all edges fare as ids, and as positions in the list of nodes.
struct Ends {
  bool are_ids = true;
  bool are_positions = true;
  bool has_string = false;
  /// Whether both readings give the same nodes.
  bool agree = true;
  /// Whether each edge starts at no earlier a position than the one before, as networkx has it.
  bool are_in_order = true;
};

Ends examine_ends(const std::vector<std::string>& ids, const std::vector<Value>& edges,
                  const GraphImport& import) {
  Ends ends;
  std::size_t last_start = 0;
  const auto position_of = [&](const Value& end) {
    const std::string text = id_text(end);
    const double number = parse_real(text).value_or(-1);
    const bool is_position =
        number >= 0 && number < static_cast<double>(ids.size()) && number == std::floor(number);
    const std::size_t position = is_position ? static_cast<std::size_t>(number) : 0;
    // An end of 1.0 may be meant as the id 1, so it is no evidence against ids.
    ends.are_ids &= import.has_node(text) || import.has_node(std::to_string(position));
    ends.are_positions &= is_position;
    ends.has_string |= end.is_string;
    ends.agree &= parse_real(ids[position]) == number;
    return position;
  };
  for (const Value& edge : edges) {
    const std::size_t start = position_of(end_of(edge, attributes::from));
    position_of(end_of(edge, attributes::to));
    ends.are_in_order &= std::exchange(last_start, start) <= start;
  }
  return ends;
}

/// networkx 1 and d3 give an edge's ends as positions in the list of nodes, and networkx 2 as ids.
/// Warns if the ids are numbers and the choice matters.
bool ends_are_positions(const Value& root, const std::vector<std::string>& ids,
                        const std::vector<Value>& edges, GraphImport& import) {
  if (ids.empty() || edges.empty()) return false;
  const auto is_number = [](const std::string& text) { return parse_real(text).has_value(); };
  if (std::ranges::none_of(ids, is_number)) {
    return is_number(id_text(end_of(edges.front(), attributes::from)));
  }
  const Ends ends = examine_ends(ids, edges, import);
  if (!ends.are_positions || ends.agree) return false;

  const std::vector<Value>& nodes = root.at("nodes").items();
  const auto lacks_id = [](const Value& node) {
    return node.is_map() && node.find("id") == nullptr && node.find("node") == nullptr;
  };
  const auto has_string_id = [](const Value& node) {
    return node.is_map() && node.find("id") != nullptr && node.at("id").is_string;
  };
  if (ends.has_string) {
    if (std::ranges::all_of(nodes, lacks_id)) {
      import.warn(edges.front().line,
                  "the links' ends are strings, so they are read as the nodes' names. If they are "
                  "positions in the list of nodes, write them without quotes");
    }
    return false;
  }
  const Value* graph = root.find("graph");
  // networkx has called the list `edges` only since long after it gave up positions.
  const bool may_be_old = root.find("links") != nullptr;
  const char* sign = nullptr;
  if (std::ranges::all_of(nodes, lacks_id) && edges.front().find("source") != nullptr) {
    sign = "the nodes have no 'id'";
  } else if (may_be_old && graph != nullptr && graph->is_list()) {
    sign = "'graph' is a list, as networkx 1 wrote it";
  } else if (may_be_old && std::ranges::all_of(nodes, has_string_id)) {
    sign = "the ids are strings and the ends are not";
  } else if (may_be_old && !ends.are_ids) {
    sign = "some of them are no node's id";
  }
  if (sign != nullptr) {
    import.warn(
        edges.front().line,
        fmt::format("the links' ends are read as positions in the list of nodes, from 0, since {}",
                    sign));
  } else if (may_be_old && ends.are_in_order) {
    import.warn(edges.front().line,
                "the links' ends are read as the nodes' ids, but may also be positions in their "
                "list, which gives another network. If networkx 1 wrote the file, rename the "
                "nodes' 'id' to 'name'");
  }
  return sign != nullptr;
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
  const bool by_position = ends_are_positions(root, ids, edges, import);
  const bool directed = is_set(member("directed"));
  for (const Value& edge : edges) {
    const auto resolve = [&](Names names) {
      if (by_position) return ids[end_of(edge, names).whole(0, ids.size() - 1)];
      std::string id = id_text(end_of(edge, names));
      if (ids.empty() && !import.has_node(id)) import.add_node(id, bare_node(edge));
      return id;
    };
    const std::string from = resolve(attributes::from);
    import.add_edge(from, resolve(attributes::to), edge, directed);
  }
  return import.finish();
}

}  // namespace entcap
