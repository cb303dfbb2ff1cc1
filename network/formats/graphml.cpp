// GraphML. The only file that knows pugixml, which never expands a DTD's entities.
#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>
#include <unordered_map>

#include "network/formats/graph_import.hpp"
#include "network/formats/importers.hpp"
#include "network/formats/limits.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

using Element = pugi::xml_node;

/// Compares the element's name less any namespace prefix.
bool is(const Element& element, std::string_view name) {
  const std::string_view full = element.name();
  return element.type() == pugi::node_element && full.substr(full.find(':') + 1) == name;
}

Element child(const Element& parent, std::string_view name) {
  return parent.find_child([name](const Element& element) { return is(element, name); });
}

/// All of an element's text, which comments and CDATA sections may cut into pieces.
std::string text_of(const Element& element) {
  std::string text;
  for (const Element& piece : element.children()) text += piece.value();
  return std::string(trimmed(text));
}

class GraphmlReader {
 public:
  explicit GraphmlReader(const TextFile& file)
      : lines_(file.text), builder_(file.name), import_(file.name) {
    // pugixml holds the whole tree, so its size is checked first.
    if (static_cast<std::size_t>(std::count(file.text.begin(), file.text.end(), '<')) >
        limits::values) {
      builder_.fail(0, fmt::format("the file is over the limit of {} tags", limits::values));
    }
    const pugi::xml_parse_result result = document_.load_buffer(
        file.text.data(), file.text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result) {
      builder_.fail(lines_.line_at(result.offset),
                    fmt::format("broken XML: {}", result.description()));
    }
  }

  Description read() {
    const Element root = document_.document_element();
    if (!is(root, "graphml")) {
      fail(root, fmt::format("this XML is not GraphML: its root is {}", in_quotes(root.name())));
    }
    const Element graph = child(root, "graph");
    if (!graph) fail(root, "the GraphML file has no <graph>");
    for (const Element& element : root.children()) {
      if (is(element, "key")) read_key(element);
      if (is(element, "graph") && element != graph) {
        fail(element, "a second graph begins here, but a file holds one");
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

  std::size_t line_of(const Element& element) { return lines_.line_at(element.offset_debug()); }
  [[noreturn]] void fail(const Element& element, const std::string& cause) {
    builder_.fail(line_of(element), cause);
  }

  std::string required(const Element& element, const char* attribute) {
    const std::string_view text = trimmed(element.attribute(attribute).value());
    if (text.empty()) fail(element, fmt::format("<{}> has no '{}'", element.name(), attribute));
    return valid_utf8(std::string(text));
  }

  void read_key(const Element& key) {
    const std::string id = required(key, "id");
    const std::string name(trimmed(key.attribute("attr.name").as_string(id.c_str())));
    const std::string fallback = text_of(child(key, "default"));
    // Each element gets a copy of the names and defaults, so only short ones are kept. No attribute
    // that entcap reads is long.
    constexpr std::size_t longest = 100;
    names_[id] = name.substr(0, longest);
    if (fallback.empty() || fallback.size() > longest || name.size() > longest) return;
    if (defaults_.size() == limits::graphml_defaults) {
      fail(key, fmt::format("over the limit of {} keys with a default", limits::graphml_defaults));
    }
    defaults_.push_back({key.attribute("for").as_string("all"), name, fallback});
  }

  /// The element's <data> and the defaults that apply to it, as a map.
  Value data_of(const Element& element, std::string_view domain) {
    const std::size_t line = line_of(element);
    builder_.open(Value::Kind::map, line);
    std::string drawn_label;
    for (const Element& data : element.children()) {
      if (!is(data, "data")) continue;
      const std::string key = required(data, "key");
      const auto declared = names_.find(key);
      const std::string& name = declared == names_.end() ? key : declared->second;
      builder_.entry(name, text_of(data), line_of(data));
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
      fail(graph, fmt::format("nested deeper than the limit of {} levels", limits::nesting));
    }
    for (const Element& element : graph.children()) {
      if (is(element, "hyperedge")) fail(element, "a <hyperedge> is not a link between two nodes");
      if (is(element, "edge")) edges_.push_back(element);
      if (!is(element, "node")) continue;
      import_.add_node(required(element, "id"), data_of(element, "node"));
      if (const Element inner = child(element, "graph")) read_nodes(inner, depth + 1);
    }
  }

  void read_edge(const Element& edge) {
    const bool by_default = same_word(edge.parent().attribute("edgedefault").value(), "directed");
    import_.add_edge(required(edge, "source"), required(edge, "target"), data_of(edge, "edge"),
                     edge.attribute("directed").as_bool(by_default));
  }

  pugi::xml_document document_;
  LineCounter lines_;
  ValueBuilder builder_;
  GraphImport import_;
  /// Each key's attribute name.
  std::unordered_map<std::string, std::string> names_;
  std::vector<Default> defaults_;
  std::vector<Element> edges_;
};

}  // namespace

Description describe_graphml(const TextFile& file) {
  return GraphmlReader(file).read();
}

}  // namespace entcap
