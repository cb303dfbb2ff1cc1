// Which format a file is in.
#include <algorithm>
#include <filesystem>

#include "entcap/error.hpp"
#include "network/formats/importers.hpp"
#include "network/formats/stored.hpp"
#include "network/formats/syntax.hpp"
#include "network/formats/text.hpp"
#include "network/formats/unread_kinds.hpp"
#include "network/formats/xml.hpp"

namespace entcap {
namespace {

enum class Format { yaml, json, gml, xml, table, sndlib };

constexpr std::pair<std::string_view, Format> extensions[] = {
    {".yaml", Format::yaml},   {".yml", Format::yaml}, {".json", Format::json},
    {".gml", Format::gml},     {".xml", Format::xml},  {".csv", Format::table},
    {".graphml", Format::xml}, {".tsv", Format::table}};

std::optional<Format> format_by_name(const std::string& name) {
  const std::string extension = lower_case(std::filesystem::path(name).extension().string());
  for (const auto& [known, format] : extensions) {
    if (extension == known) return format;
  }
  return std::nullopt;
}

/// What follows the blank lines and comments at the top.
std::string_view body_of(std::string_view text) {
  text = trimmed(text);
  while (text.starts_with('#') || text.starts_with("//")) {
    text = trimmed(text.substr(std::min(text.find('\n'), text.size())));
  }
  return text;
}

/// Whether `word` stands after one of the characters `before`, or at the very start, and the next
/// character other than white space is `after`.
bool has_word(std::string_view text, std::string_view before, std::string_view word, char after) {
  for (auto at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1)) {
    if (at > 0 && before.find(text[at - 1]) == std::string_view::npos) continue;
    const std::size_t next = skip_spaces(text, at + word.size());
    if (next < text.size() && text[next] == after) return true;
  }
  return false;
}

/// People who cut a network out of a larger file often leave its first line behind.
bool is_sndlib_native(std::string_view body) {
  if (same_word(body.substr(0, 7), "?SNDlib")) return true;
  const std::string_view first_line = trimmed(body.substr(0, body.find('\n')));
  return first_line.ends_with('(') && has_word(body, "\n", "NODES", '(');
}

bool has_generator(std::string_view body) {
  constexpr std::string_view names[] = {"grid", "chain", "waxman"};
  return std::ranges::any_of(names, [&](auto name) { return has_word(body, "\n", name, ':'); });
}

Format format_of(const TextFile& file) {
  const std::optional<Format> named = format_by_name(file.name);
  const std::string_view body = body_of(file.text);
  if (body.starts_with('<')) return Format::xml;
  if (is_sndlib_native(body)) return Format::sndlib;
  if (body.starts_with('{')) return Format::json;
  if (body.starts_with('[') && trimmed(body.substr(1)).starts_with('{')) return Format::json;
  if (named != Format::table && has_word(body, "\n", "links", ':')) return Format::yaml;
  // A demand in braces would otherwise pass for the header of a table.
  if (named != Format::table && has_word(body, "\n", "demands", ':') && has_generator(body)) {
    return Format::yaml;
  }
  if (has_word(body.substr(0, 4096), " \n", "graph", '[')) return Format::gml;
  if (named == Format::gml && has_word(body, " \t\n", "node", '[')) return Format::gml;
  // A table's title may look like `key: value` too, but a header row soon follows it.
  const std::string_view first_line = body.substr(0, body.find('\n'));
  const bool has_key = first_line.find(':') < first_line.find('{') || first_line == "---";
  if (has_key && named == Format::yaml) return Format::yaml;
  if (has_link_header(file)) return Format::table;
  return has_key && (!named || has_word(body, "\n", "links", ':')) ? Format::yaml
                                                                   : named.value_or(Format::table);
}

bool is_sequence(const Value& root) {
  if (root.find("qconnections") != nullptr || root.find("qchannels") != nullptr) return true;
  return root.find("stop_time") != nullptr && root.find("nodes") != nullptr;
}

bool is_node_link(const Value& root) {
  for (const char* key : {"edges", "directed", "multigraph", "graph"}) {
    if (root.find(key) != nullptr) return true;
  }
  const Value* links = root.find("links");
  return links != nullptr && !links->children.empty() && links->children[0].is_map() &&
         links->children[0].find("source") != nullptr;
}

/// A network file may be written as JSON, or as YAML in braces.
Description describe_json(const TextFile& file) {
  Value root;
  try {
    root = parse_json(file);
  } catch (const InputError&) {
    const std::string_view body = body_of(file.text);
    const bool quoted_key = body.empty() || trimmed(body.substr(1)).find_first_of("\"{[") == 0;
    const std::optional<Format> named = format_by_name(file.name);
    if (named == Format::json || (quoted_key && named != Format::yaml)) throw;
    root = parse_yaml(file);
  }
  if (root.is_map() && is_stored(root)) return describe_stored(root);
  if (root.is_map() && !is_sequence(root) && !is_node_link(root)) {
    if (const Value* topology = find_gnpy_topology(root)) return describe_gnpy(*topology);
  }
  refuse_unread_document(root);
  if (root.is_map() && is_sequence(root)) return describe_sequence(root);
  if (root.is_list() || (root.is_map() && is_node_link(root))) return describe_node_link(root);
  return describe_yaml(root);
}

Description describe_xml(const TextFile& file) {
  xml::Document document(file);
  const xml::Element root = document.root();
  if (xml::is(root, "graphml")) return describe_graphml(document);
  if (xml::child(root, "networkStructure")) return describe_sndlib_xml(document);
  refuse_unread_xml(document);
  document.fail(
      root, "this XML is not GraphML or an SNDlib network: its root is " + in_quotes(root.name()));
}

}  // namespace

Description describe_any_format(const TextFile& file) {
  refuse_unread_text(file, body_of(file.text));
  switch (format_of(file)) {
    case Format::json:
      return describe_json(file);
    case Format::gml:
      return describe_gml(file);
    case Format::xml:
      return describe_xml(file);
    case Format::table:
      return describe_link_table(file);
    case Format::sndlib:
      return describe_sndlib_native(file);
    case Format::yaml:
      break;
  }
  const Value root = parse_yaml(file);
  refuse_unread_document(root);
  return describe_yaml(root);
}

}  // namespace entcap
