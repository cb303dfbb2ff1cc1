// The only file that parses with yaml-cpp. It takes the parser's events, because a YAML::Node
// hides repeated keys, puts no limit on aliases, and looks keys up slowly.
#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <sstream>
#include <unordered_map>
#include <unordered_set>

#include "entcap/error.hpp"
#include "network/formats/limits.hpp"
#include "network/formats/syntax.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

using Kind = Value::Kind;

std::size_t line_of(const YAML::Mark& mark) {
  return mark.is_null() ? 0 : static_cast<std::size_t>(mark.line) + 1;
}

/// Replaces each `<<` entry by those entries of its maps whose keys `map` does not have yet.
void merge_keys(Value& map) {
  const auto is_own = [](const Value& entry) { return entry.key != "<<"; };
  std::vector<Value>& entries = map.children;
  if (std::all_of(entries.begin(), entries.end(), is_own)) return;
  const auto own_end = std::stable_partition(entries.begin(), entries.end(), is_own);
  const std::vector<Value> merges(own_end, entries.end());
  entries.erase(own_end, entries.end());
  std::unordered_set<std::string> keys;
  for (const Value& entry : entries) keys.insert(entry.key);
  for (const Value& merge : merges) {
    for (const Value& source : merge.is_list() ? merge.children : std::vector{merge}) {
      for (const Value& entry : source.entries()) {
        if (keys.insert(entry.key).second) entries.push_back(entry);
      }
    }
  }
}

class YamlEvents : public YAML::EventHandler {
 public:
  explicit YamlEvents(const TextFile& file) : text_(file.text), builder_(file.name) {}
  Value finish() { return builder_.finish(); }

  void OnDocumentStart(const YAML::Mark&) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    // yaml-cpp drops the spelling, but `null` and `NULL` are ids like any other.
    const std::string_view word = text_.substr(std::min<std::size_t>(mark.pos, text_.size()), 4);
    leaf(Kind::null, lower_case(word) == "null" ? std::string(word) : "", mark, anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                const std::string& text) override {
    leaf(Kind::scalar, text, mark, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end()) builder_.fail(line_of(mark), "an alias refers to itself");
    const Value& original = found->second;
    charge(original, builder_.depth(), line_of(mark));
    if (original.is_scalar()) return leaf(Kind::scalar, original.scalar, mark, YAML::NullAnchor);
    refuse_as_key(mark);
    builder_.add(original.kind, original.scalar, line_of(mark)).children = original.children;
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value) override {
    open(Kind::list, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }

  void OnMapStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value) override {
    open(Kind::map, mark, anchor);
  }
  void OnMapEnd() override { close(); }

 private:
  void leaf(Kind kind, const std::string& text, const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (!builder_.expects_key()) return remember(anchor, builder_.add(kind, text, line_of(mark)));
    builder_.key(text, line_of(mark));
    if (anchor != YAML::NullAnchor) remember(anchor, Value{.kind = kind, .scalar = text});
  }

  void refuse_as_key(const YAML::Mark& mark) const {
    if (builder_.expects_key()) builder_.fail(line_of(mark), "a list or a map cannot be a key");
  }

  void open(Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    refuse_as_key(mark);
    builder_.open(kind, line_of(mark));
    open_anchors_.push_back(anchor);
  }

  void close() {
    Value& value = builder_.close();
    if (value.is_map()) merge_keys(value);
    remember(open_anchors_.back(), value);
    open_anchors_.pop_back();
  }

  void remember(YAML::anchor_t anchor, const Value& value) {
    if (anchor == YAML::NullAnchor) return;
    charge(value, 0, value.line);
    anchored_[anchor] = value;
  }

  /// Counts a copy of `value` against the limits before it is made. Long text counts for more.
  void charge(const Value& value, std::size_t depth, std::size_t line) {
    copied_ += 1 + (value.key.size() + value.scalar.size()) / sizeof(Value);
    if (copied_ > limits::aliased_values || depth > limits::nesting) {
      builder_.fail(line, fmt::format("aliases expand beyond the limit of {} values or {} levels",
                                      limits::aliased_values, limits::nesting));
    }
    for (const Value& child : value.children) charge(child, depth + 1, line);
  }

  std::string_view text_;
  ValueBuilder builder_;
  std::vector<YAML::anchor_t> open_anchors_;
  std::unordered_map<YAML::anchor_t, Value> anchored_;
  std::size_t copied_ = 0;
};

/// yaml-cpp queues every token up to the bracket that closes the outermost one before it reports
/// any, so runaway brackets are caught here first. The wide margin is for brackets inside text.
void refuse_runaway_brackets(const TextFile& file) {
  std::size_t depth = 0;
  std::size_t items = 0;
  for (std::size_t i = 0; i < file.text.size(); ++i) {
    const char letter = file.text[i];
    if (letter == '[' || letter == '{') ++depth;
    if ((letter == ']' || letter == '}') && depth > 0) --depth;
    items = depth == 0 ? 0 : items + (letter == ',');
    const bool too_deep = depth > 100 * limits::nesting;
    if (!too_deep && items < limits::bracketed_yaml_items) continue;
    throw InputError(file.name, LineCounter(file.text).line_at(i),
                     too_deep
                         ? fmt::format("nested deeper than the limit of {} levels", limits::nesting)
                         : fmt::format("over the limit of {} items within one pair of brackets",
                                       limits::bracketed_yaml_items));
  }
}

/// Names the slips that yaml-cpp's own messages leave obscure.
std::string hint_for(std::string_view text) {
  if (text.find("\n\t") != std::string_view::npos) return "; indent with spaces, not tabs";
  if (text.find("\u00a0") != std::string_view::npos) return "; the file holds no-break spaces";
  return "";
}

}  // namespace

Value parse_yaml(const TextFile& file) {
  refuse_runaway_brackets(file);
  std::istringstream stream(file.text);
  try {
    YAML::Parser parser(stream);
    YamlEvents first(file);
    YamlEvents second(file);
    parser.HandleNextDocument(first);
    parser.HandleNextDocument(second);
    if (const Value extra = second.finish(); !extra.is_null()) {
      extra.fail("a second YAML document begins here, but a file holds one");
    }
    return first.finish();
  } catch (const YAML::Exception& error) {
    throw InputError(file.name, line_of(error.mark),
                     "broken YAML: " + error.msg + hint_for(file.text));
  }
}

}  // namespace entcap
