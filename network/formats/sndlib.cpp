// SNDlib's networks, in its native text and in XML. Both give nodes with coordinates, and links
// with capacities and costs but no lengths.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "network/formats/graph_import.hpp"
#include "network/formats/importers.hpp"
#include "network/formats/text.hpp"
#include "network/formats/xml.hpp"

namespace entcap {
namespace {

/// Some instances list every link once in each direction. In the others, two links between the same
/// nodes are parallel.
Description finish(GraphImport& import) {
  Description description = import.finish();
  if (description.links.empty()) {
    description.fail(0, "the SNDlib file has no links: it may be a matrix of demands");
  }
  std::multiset<std::pair<std::size_t, std::size_t>> forward;
  std::multiset<std::pair<std::size_t, std::size_t>> backward;
  std::vector<std::size_t> arcs;
  for (std::size_t i = 0; i < description.links.size(); ++i) {
    const LinkEntry& link = description.links[i];
    if (link.from == link.to) continue;
    forward.emplace(link.from, link.to);
    backward.emplace(link.to, link.from);
    arcs.push_back(i);
  }
  if (forward == backward) {
    join_opposite_arcs(description, arcs);
  } else {
    warn_of_both_directions(description);
  }
  return description;
}

/// A file is a list of sections, `NAME ( entries )`.
class NativeReader {
 public:
  explicit NativeReader(const TextFile& file)
      : text_(file.text), lines_(text_), builder_(file.name), import_(file.name) {}

  Description read() {
    advance();
    while (!token_.empty()) {
      const std::size_t line = line_;
      const std::string section = word("the name of a section");
      expect("(");
      while (token_ != ")") {
        if (token_.empty()) {
          builder_.fail(line, fmt::format("broken SNDlib file: the section {} has no closing ')'",
                                          in_quotes(section)));
        }
        read_entry(section);
      }
      advance();
    }
    return finish(import_);
  }

 private:
  /// Moves to the next word or bracket, past comments and the line that names the format.
  void advance() {
    while ((at_ = skip_spaces(text_, at_)) < text_.size() &&
           (text_[at_] == '#' || text_[at_] == '?')) {
      at_ = text_.find('\n', at_);
    }
    const std::size_t end = end_of_word(text_, at_, "()");
    line_ = lines_.line_at(at_);
    token_ = text_.substr(at_, std::max<std::size_t>(end - at_, 1));
    at_ += token_.size();
  }

  [[noreturn]] void refuse_token(std::string_view wanted) const {
    builder_.fail(line_, fmt::format("broken SNDlib file: expected {}, but found {}", wanted,
                                     token_.empty() ? "the end of the file" : in_quotes(token_)));
  }

  void expect(std::string_view bracket) {
    if (token_ != bracket) refuse_token(in_quotes(bracket));
    advance();
  }

  bool at_word() const { return !token_.empty() && token_ != "(" && token_ != ")"; }

  std::string word(std::string_view wanted) {
    if (!at_word()) refuse_token(wanted);
    std::string text(token_);
    advance();
    return text;
  }

  /// Skips a word, or a pair of brackets with all that is between them.
  void skip() {
    std::size_t depth = 0;
    do {
      if (token_.empty()) refuse_token("')'");
      if (token_ == "(") ++depth;
      if (token_ == ")") --depth;
      advance();
    } while (depth > 0);
  }

  void read_entry(const std::string& section) {
    if (same_word(section, "NODES")) return read_node();
    if (same_word(section, "LINKS")) return read_link();
    skip();
  }

  /// `id ( longitude latitude )`, or the id alone.
  void read_node() {
    const std::size_t line = line_;
    const std::string id = word("a node's id");
    builder_.open(Value::Kind::map, line);
    if (token_ == "(") {
      advance();
      builder_.entry("longitude", word("a longitude"), line);
      builder_.entry("latitude", word("a latitude"), line);
      expect(")");
    }
    builder_.close();
    import_.add_node(id, builder_.finish());
  }

  /// `id ( source target )`, four numbers, and a list of modules in brackets.
  void read_link() {
    const std::size_t line = line_;
    word("a link's id");
    expect("(");
    const std::string from = word("a link's source");
    const std::string to = word("a link's target");
    const std::size_t line_of_numbers = line_;
    expect(")");
    builder_.open(Value::Kind::map, line);
    for (const char* name :
         {"pre_installed_capacity", "pre_installed_capacity_cost", "routing_cost", "setup_cost"}) {
      // On a new line, a word that is no number begins the next link.
      if (!at_word() || (line_ != line_of_numbers && !parse_real(token_))) break;
      std::string number = word("a number");
      // The format has no blank, so 0 stands for a number that the link does not have.
      if (parse_real(number) != 0) builder_.entry(name, std::move(number), line);
    }
    builder_.close();
    if (token_ == "(") skip();
    import_.add_edge(from, to, builder_.finish(), false);
  }

  std::string_view text_;
  std::size_t at_ = 0;
  /// Empty at the end of the text.
  std::string_view token_;
  std::size_t line_ = 1;
  LineCounter lines_;
  ValueBuilder builder_;
  GraphImport import_;
};

class XmlReader {
 public:
  explicit XmlReader(xml::Document& document)
      : document_(document), builder_(document.name()), import_(document.name()) {}

  Description read() {
    const xml::Element structure = xml::child(document_.root(), "networkStructure");
    const xml::Element nodes = xml::child(structure, "nodes");
    const bool in_pixels = same_word(trimmed(nodes.attribute("coordinatesType").value()), "pixel");
    if (in_pixels) {
      import_.warn(document_.line_of(nodes), "the coordinates are pixels, so they give no lengths");
    }
    for (const xml::Element& node : nodes.children()) {
      if (xml::is(node, "node")) read_node(node, in_pixels);
    }
    for (const xml::Element& link : xml::child(structure, "links").children()) {
      if (xml::is(link, "link")) read_link(link);
    }
    return finish(import_);
  }

 private:
  /// Opens a map with the elements of `parent` that hold only text.
  void open_with_leaves(const xml::Element& parent) {
    builder_.open(Value::Kind::map, document_.line_of(parent));
    for (const xml::Element& leaf : parent.children()) {
      const std::string_view name = leaf.name();
      if (leaf.type() == pugi::node_element) add(name.substr(name.find(':') + 1), leaf);
    }
  }

  void add(std::string_view name, const xml::Element& element) {
    std::string text = xml::text_of(element);
    if (!text.empty())
      builder_.entry(std::string(name), std::move(text), document_.line_of(element));
  }

  void read_node(const xml::Element& node, bool in_pixels) {
    open_with_leaves(node);
    if (!in_pixels) {
      const xml::Element place = xml::child(node, "coordinates");
      add("longitude", xml::child(place, "x"));
      add("latitude", xml::child(place, "y"));
    }
    builder_.close();
    import_.add_node(document_.required(node, "id"), builder_.finish());
  }

  void read_link(const xml::Element& link) {
    open_with_leaves(link);
    add("preInstalledModule.capacity",
        xml::child(xml::child(link, "preInstalledModule"), "capacity"));
    builder_.close();
    const Value item = builder_.finish();
    import_.add_edge(item.at("source").text(), item.at("target").text(), item, false);
  }

  xml::Document& document_;
  ValueBuilder builder_;
  GraphImport import_;
};

}  // namespace

Description describe_sndlib_native(const TextFile& file) {
  return NativeReader(file).read();
}

Description describe_sndlib_xml(xml::Document& document) {
  return XmlReader(document).read();
}

}  // namespace entcap
