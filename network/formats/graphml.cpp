// GraphML, as networkx, igraph, Gephi, yEd and OSMnx write it.
#include <fmt/format.h>

#include <unordered_map>

#include "network/formats/graph_import.hpp"
#include "network/formats/importers.hpp"
#include "network/formats/limits.hpp"
#include "network/formats/text.hpp"
#include "network/formats/xml.hpp"

namespace entcap {
namespace {

using xml::child;
using xml::Element;
using xml::is;
using xml::text_of;

class GraphmlReader {
 public:
  explicit GraphmlReader(xml::Document& document)
      : document_(document), builder_(document.name()), import_(document.name()) {}

  Description read() {
    const Element root = document_.root();
    const Element graph = child(root, "graph");
    if (!graph) document_.fail(root, "the GraphML file has no <graph>");
    for (const Element& element : root.children()) {
      if (is(element, "key")) read_key(element);
      if (is(element, "graph") && element != graph) {
        document_.fail(element, "a second graph begins here, but a file holds one");
      }
    }
    import_.read_graph(data_of(graph, "graph"));
    read_nodes(graph, 1);
    for (const Element& edge : edges_) read_edge(edge);
    return import_.finish();
  }

 private:
  struct Default {
    std::string domain;
    std::string name;
    std::string text;
  };

  void read_key(const Element& key) {
    const std::string id = document_.required(key, "id");
    const std::string name(trimmed(key.attribute("attr.name").as_string(id.c_str())));
    const std::string fallback = text_of(child(key, "default"));
    // Each element gets a copy of the names and defaults, so only short ones are kept. No attribute
    // that entcap reads is long.
    constexpr std::size_t longest = 100;
    names_[id] = name.substr(0, longest);
    if (fallback.empty() || fallback.size() > longest || name.size() > longest) return;
    if (defaults_.size() == limits::graphml_defaults) {
      document_.fail(
          key, fmt::format("over the limit of {} keys with a default", limits::graphml_defaults));
    }
    defaults_.push_back({key.attribute("for").as_string("all"), name, fallback});
  }

  /// The element's <data> and the defaults that apply to it, as a map.
  Value data_of(const Element& element, std::string_view domain) {
    const std::size_t line = document_.line_of(element);
    builder_.open(Value::Kind::map, line);
    std::string drawn_label;
    for (const Element& data : element.children()) {
      if (!is(data, "data")) continue;
      const std::string key = document_.required(data, "key");
      const auto declared = names_.find(key);
      const std::string& name = declared == names_.end() ? key : declared->second;
      builder_.entry(name, text_of(data), document_.line_of(data));
      // yEd keeps a node's label inside the shape that it draws.
      if (drawn_label.empty()) drawn_label = text_of(child(data.first_child(), "NodeLabel"));
    }
    const auto supply = [&](const std::string& name, const std::string& text) {
      if (builder_.innermost().find(name) == nullptr) builder_.entry(name, text, line);
    };
    if (!drawn_label.empty()) supply("label", drawn_label);
    for (const Default& fallback : defaults_) {
      if (fallback.domain == domain || fallback.domain == "all")
        supply(fallback.name, fallback.text);
    }
    builder_.close();
    return builder_.finish();
  }

  /// Also collects the edges, which may name later nodes. Graphs inside nodes are flattened.
  void read_nodes(const Element& graph, std::size_t depth) {
    if (depth > limits::nesting) {
      document_.fail(graph,
                     fmt::format("nested deeper than the limit of {} levels", limits::nesting));
    }
    for (const Element& element : graph.children()) {
      if (is(element, "hyperedge"))
        document_.fail(element, "a <hyperedge> is not a link between two nodes");
      if (is(element, "edge")) edges_.push_back(element);
      if (!is(element, "node")) continue;
      import_.add_node(document_.required(element, "id"), data_of(element, "node"));
      if (const Element inner = child(element, "graph")) read_nodes(inner, depth + 1);
    }
  }

  void read_edge(const Element& edge) {
    const bool by_default = same_word(edge.parent().attribute("edgedefault").value(), "directed");
    import_.add_edge(document_.required(edge, "source"), document_.required(edge, "target"),
                     data_of(edge, "edge"), edge.attribute("directed").as_bool(by_default));
  }

  xml::Document& document_;
  ValueBuilder builder_;
  GraphImport import_;
  /// Each key's attribute name.
  std::unordered_map<std::string, std::string> names_;
  std::vector<Default> defaults_;
  std::vector<Element> edges_;
};

}  // namespace

Description describe_graphml(xml::Document& document) {
  return GraphmlReader(document).read();
}

}  // namespace entcap
