#include "network/formats/unread_kinds.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "entcap/error.hpp"
#include "network/formats/text.hpp"
#include "network/generators.hpp"

namespace entcap {
namespace {

constexpr std::string_view as_table =
    "Save its links as a table with the columns from, to, and length_km, loss_db or p";
constexpr std::string_view as_graph = "Save the graph as GraphML or GML";
constexpr std::string_view as_source = "Give the network that it was made from";

struct UnreadKind {
  /// What shows it: a pattern for the start of a text, or the name of an XML file's root.
  const char* sign;
  std::string_view name;
  std::string_view advice;
};

constexpr UnreadKind texts[] = {
    {R"(Topology:\s*\(\s*\d+\s+Nodes)", "a BRITE topology", as_table},
    {R"((%[^\n]*\n\s*)*\*(vertices\s+\d|network\b))", "a Pajek network", as_graph},
    {R"((/\*[^/]*\*/\s*)?(strict\s+)?(di)?graph(\s+("[^"]*"|[^\s{\[]+))?\s*\{)",
     "a Graphviz DOT file", as_graph},
    {R"(<(!doctype\s+)?html\b)", "a web page", "Download the raw file that it shows"},
    {R"(nodedef>)", "a GDF graph", as_graph},
    {R"(%%MatrixMarket)", "a Matrix Market matrix", as_table},
    {R"(\?SNDlib[^\n]*type:\s*solution)", "an SNDlib solution", as_source},
    {R"(\?SNDlib[^\n]*type:\s*model)", "an SNDlib model", "Give the instance's network file"},
    {R"((\\[^\n]*\n\s*)*(maximi[sz]e|minimi[sz]e) *\n)", "an LP model", as_source},
    {R"((\*[^\n]*\n\s*)*NAME\b[^\n]*\n\s*(ROWS|OBJSENSE)\b)", "an MPS model", as_source},
    {R"(g\d+ \d+ \d+ \d+\s)", "an NL model", as_source},
};

constexpr UnreadKind xml_roots[] = {
    {"gexf", "a GEXF graph", as_graph},
    {"graph", "an XGMML graph", as_graph},
    {"kml", "a KML map", as_table},
    {"osm", "an OpenStreetMap extract", "Make a graph of it with OSMnx, and save that as GraphML"},
    {"svg", "an SVG picture", as_source},
};

std::string refusal(std::string_view kind, std::string_view advice) {
  return fmt::format("this is {}, which entcap does not read as a network. {}", kind, advice);
}

}  // namespace

void refuse_unread_text(const TextFile& file, std::string_view body) {
  static const std::vector<std::regex> patterns = [] {
    std::vector<std::regex> compiled;
    for (const UnreadKind& kind : texts) compiled.emplace_back(kind.sign, std::regex::icase);
    return compiled;
  }();
  // std::regex recurses for each character, so it sees only the start.
  const std::string_view start = body.substr(0, 600);
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    if (!std::regex_search(start.begin(), start.end(), patterns[i],
                           std::regex_constants::match_continuous))
      continue;
    const std::size_t line = LineCounter(file.text).line_at(body.data() - file.text.data());
    throw InputError(file.name, line, refusal(texts[i].name, texts[i].advice));
  }
}

void refuse_unread_document(const Value& root) {
  if (!root.is_map()) return;
  const auto has = [&root](const char* key) { return root.find(key) != nullptr; };
  const std::string type = has("type") ? root.at("type").scalar : "";
  if ((type == "FeatureCollection" && has("features")) || (type == "Feature" && has("geometry")) ||
      has("geometries") || (!type.empty() && has("coordinates") && !has("nodes"))) {
    root.fail(refusal("a GeoJSON map", as_table));
  }
  if (type == "Topology" && has("arcs")) root.fail(refusal("a TopoJSON map", as_table));

  const auto is_shape = [](const Value& entry) { return is_generator(entry.key); };
  if (has("links") || has("edges") || has("nodes") ||
      std::ranges::any_of(root.entries(), is_shape)) {
    return;
  }
  if (has("elements")) root.fail(refusal("a Cytoscape graph", as_graph));
  if (has("capacity") && has("lower") && has("upper")) {
    root.fail(refusal("a result of entcap", as_source));
  }
  if (has("network") || has("sweep")) {
    root.fail("this is an experiment, not a network: `entcap run` takes it");
  }
}

void refuse_unread_xml(xml::Document& document) {
  for (const UnreadKind& kind : xml_roots) {
    if (xml::is(document.root(), kind.sign)) {
      document.fail(document.root(), refusal(kind.name, kind.advice));
    }
  }
}

}  // namespace entcap
