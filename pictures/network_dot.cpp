#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "entcap/pictures.hpp"
#include "pictures/link_label.hpp"
#include "pictures/markup.hpp"
#include "pictures/users.hpp"

namespace entcap::pictures {
namespace {

/// Graphviz reads backslash escapes and character entities inside a quoted label.
std::string quote_dot(const std::string& text) {
  std::string result = "\"";
  for (const char character : printable(text)) {
    if (character == '"' || character == '\\') result += '\\';
    result += character;
    if (character == '&') result += "amp;";
  }
  return result + '"';
}

}  // namespace

std::string link_label(const Link& link) {
  return fmt::format("{:.2g}{}", link.p,
                     link.channels > 1 ? fmt::format(" ×{}", link.channels) : "");
}

std::string network_dot(const Network& network) {
  const auto& nodes = network.nodes();
  const bool located = std::all_of(nodes.begin(), nodes.end(),
                                   [](const Node& node) { return node.lon && node.lat; });
  const std::map<std::size_t, User> users = users_of(network);
  const bool several = network.demands().size() > 1;
  std::string dot = fmt::format(
      "graph {} {{\n  layout=neato;\n  overlap=scale;\n"
      "  node [fontname=Helvetica];\n  edge [fontname=Helvetica, fontsize=10];\n",
      quote_dot(network.name()));
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    const Node& node = nodes[index];
    dot += fmt::format("  n{} [label={}", index, quote_dot(node.id));
    const auto user = users.find(index);
    if (user != users.end()) {
      dot += fmt::format(", shape=box, style=bold, role={}",
                         user->second.is_source ? "source" : "target");
      if (several) dot += fmt::format(", demands=\"{}\"", fmt::join(user->second.demands, ","));
    }
    if (node.q && (several || user == users.end())) dot += fmt::format(", q=\"{}\"", *node.q);
    if (located) dot += fmt::format(", pos=\"{},{}!\"", node.lon.value_or(0), node.lat.value_or(0));
    dot += "];\n";
  }
  for (const Link& link : network.links()) {
    dot += fmt::format("  n{} -- n{} [label=\"{}\", p=\"{}\", channels={}];\n", link.from, link.to,
                       link_label(link), link.p, link.channels);
  }
  return dot + "}\n";
}

}  // namespace entcap::pictures
