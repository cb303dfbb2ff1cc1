// GML: `key value` pairs, where a value is a word, a "string" or a [ block ].
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <sstream>
#include <unordered_map>
#include <utility>

#include "entcap/error.hpp"
#include "network/formats/graph_import.hpp"
#include "network/formats/importers.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

/// XML's entities, and HTML's for Latin-1, which GML prescribes.
const std::unordered_map<std::string, char32_t>& named_entities() {
  static const auto entities = [] {
    std::unordered_map<std::string, char32_t> codes{
        {"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}};
    std::istringstream from_u00a0(
        "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
        "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 "
        "iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave "
        "Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute "
        "Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave "
        "eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml "
        "divide oslash ugrave uacute ucirc uuml yacute thorn yuml");
    char32_t code = 0xA0;
    for (std::string name; from_u00a0 >> name;) codes[name] = code++;
    return codes;
  }();
  return entities;
}

/// The character that `&name;` stands for, or 0.
char32_t entity_code(std::string_view name) {
  if (!name.starts_with('#')) {
    const auto found = named_entities().find(std::string(name));
    return found == named_entities().end() ? 0 : found->second;
  }
  const bool hex = name.starts_with("#x") || name.starts_with("#X");
  name.remove_prefix(hex ? 2 : 1);
  std::uint32_t code = 0;
  const auto result = std::from_chars(name.data(), name.data() + name.size(), code, hex ? 16 : 10);
  return result.ptr == name.data() + name.size() ? code : 0;
}

/// An `&` that begins no entity stays as it is.
std::string without_entities(std::string_view text) {
  constexpr std::size_t longest_entity = 12;
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t end = text[i] == '&' ? text.substr(i, longest_entity).find(';') : 0;
    const char32_t code =
        end > 0 && end < longest_entity ? entity_code(text.substr(i + 1, end - 1)) : 0;
    if (code == 0) {
      plain += text[i];
    } else {
      plain += utf8_of(code);
      i += end;
    }
  }
  return plain;
}

/// Where an id without quotes ends. Gephi writes `id New York`.
enum class BareIds { at_space, at_line_end };

/// Parses GML. Each block is a map, in which a key may repeat.
class GmlParser {
 public:
  GmlParser(const TextFile& file, BareIds bare_ids)
      : text_(file.text), bare_ids_(bare_ids), lines_(text_), builder_(file.name) {}

  Value parse() {
    builder_.open(Value::Kind::map, 1);
    while (skip_space()) {
      if (text_[at_] != ']') {
        read_pair();
        continue;
      }
      if (builder_.depth() == 1) fail("this ']' closes no block");
      builder_.close();
      ++at_;
    }
    if (builder_.depth() > 1) {
      builder_.innermost().fail("broken GML: the file ends before this block's ']'");
    }
    builder_.close();
    return builder_.finish();
  }

 private:
  std::size_t line() { return lines_.line_at(at_); }
  [[noreturn]] void fail(const std::string& cause) {
    builder_.fail(line(), "broken GML: " + cause);
  }

  /// Skips comments too. Returns false at the end of the text.
  bool skip_space() {
    while ((at_ = skip_spaces(text_, at_)) < text_.size() && text_[at_] == '#') {
      at_ = text_.find('\n', at_);
    }
    return at_ < text_.size();
  }

  std::string_view word() {
    const std::size_t start = at_;
    at_ = end_of_word(text_, at_, "[]\"");
    return text_.substr(start, at_ - start);
  }

  std::string string() {
    const std::size_t end = text_.find('"', at_ + 1);
    if (end == std::string_view::npos) fail("this string has no closing quote");
    const std::string_view inside = text_.substr(at_ + 1, end - at_ - 1);
    at_ = end + 1;
    return without_entities(inside);
  }

  /// The rest of the line, if it is the bare id that belongs to the key from `start` to here.
  std::string_view id_to_line_end(std::size_t start, bool begins_line) const {
    const std::string_view key = text_.substr(start, at_ - start);
    if (bare_ids_ == BareIds::at_space || (key != "id" && key != "source" && key != "target"))
      return {};
    if (!begins_line) return {};
    const std::string_view rest = trimmed(text_.substr(at_, text_.find('\n', at_) - at_));
    return rest.starts_with('"') ? std::string_view() : rest;
  }

  void read_pair() {
    const std::size_t start = at_;
    const std::size_t key_line = line();
    const bool begins_line = std::exchange(last_key_line_, key_line) != key_line;
    const std::string_view key = word();
    if (key.empty() || parse_real(key)) {
      fail("expected a key, but found " + in_quotes(key.empty() ? text_.substr(start, 1) : key));
    }
    if (const std::string_view id = id_to_line_end(start, begins_line); !id.empty()) {
      builder_.entry(std::string(key), std::string(id), key_line);
      at_ = text_.find('\n', at_);
      return;
    }
    if (!skip_space() || text_[at_] == ']') {
      builder_.fail(key_line, fmt::format("broken GML: {} has no value", in_quotes(key)));
    }
    if (text_[at_] != '[') {
      builder_.entry(std::string(key), text_[at_] == '"' ? string() : std::string(word()),
                     key_line);
      return;
    }
    builder_.key(std::string(key), key_line);
    builder_.open(Value::Kind::map, key_line);
    ++at_;
  }

  std::string_view text_;
  BareIds bare_ids_;
  std::size_t last_key_line_ = 0;
  std::size_t at_ = 0;
  LineCounter lines_;
  ValueBuilder builder_;
};

Description describe_graph(const Value& root) {
  const Value* graph = root.find("graph");
  if (graph == nullptr || !graph->is_map()) root.fail("the GML file has no `graph [ ... ]` block");
  for (const Value& entry : root.entries()) {
    if (&entry != graph && same_word(entry.key, "graph")) {
      entry.fail("a second graph begins here, but a file holds one");
    }
    if (same_word(entry.key, "node") || same_word(entry.key, "edge")) {
      entry.fail("this " + entry.key + " stands outside the graph's block");
    }
  }
  GraphImport import(*root.file);
  import.read_graph(*graph);
  for (const Value& entry : graph->entries()) {
    if (same_word(entry.key, "node")) import.add_node(entry.at("id").text(), entry);
  }
  const bool directed = is_set(graph->find("directed"));
  for (const Value& entry : graph->entries()) {
    if (!same_word(entry.key, "edge")) continue;
    // Gephi marks each edge of a graph that has both kinds.
    const Value* own = entry.find("directed");
    import.add_edge(entry.at("source").text(), entry.at("target").text(), entry,
                    directed && (own == nullptr || is_set(own)));
  }
  return import.finish();
}

}  // namespace

Description describe_gml(const TextFile& file) {
  const auto read = [&file](bool as_gephi) {
    return describe_graph(
        GmlParser(file, as_gephi ? BareIds::at_line_end : BareIds::at_space).parse());
  };
  const bool by_gephi =
      std::string_view(file.text).substr(0, 4096).find("\"Gephi") != std::string_view::npos;
  try {
    return read(by_gephi);
  } catch (const InputError& likelier) {
    // An edit may have taken out the line that names Gephi, or put several keys on one line.
    try {
      return read(!by_gephi);
    } catch (const InputError&) {
      throw likelier;
    }
  }
}

}  // namespace entcap
