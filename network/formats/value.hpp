// A parsed document, whatever its syntax: scalars, lists and maps that know where they stood.
//
//   const Value root = parse_yaml(read_text(path));
//   root.check_keys({"name", "seed"});
//   if (const Value* seed = root.find("seed")) options.seed = seed->whole(0, 1000);
//
// Every accessor throws InputError, with file, line and key, when the value is not what it asks.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace entcap {

struct Value {
  enum class Kind : std::uint8_t { null, scalar, list, map };

  Kind kind = Kind::null;
  /// For an entry of a map, the line of its key.
  std::uint32_t line = 0;
  std::shared_ptr<const std::string> file;
  /// The value's key in its map. An item of a list has none.
  std::string key;
  /// A scalar, as typed.
  std::string scalar;
  /// A list's items or a map's entries, in file order.
  std::vector<Value> children;
  /// Whether JSON gave the scalar as a string, which tells "1" from 1.
  bool is_string = false;

  bool is_null() const { return kind == Kind::null; }
  bool is_scalar() const { return kind == Kind::scalar; }
  bool is_list() const { return kind == Kind::list; }
  bool is_map() const { return kind == Kind::map; }

  /// Throws an InputError that points at this value.
  [[noreturn]] void fail(const std::string& cause) const;

  /// A list's items, or a map's entries. A key with nothing after it has none.
  const std::vector<Value>& items() const;
  const std::vector<Value>& entries() const;
  /// Refuses an unknown key, naming the nearest known one, and a repeated key.
  void check_keys(const std::vector<std::string_view>& known) const;
  /// The first entry with this key, in any letter case, or null.
  const Value* find(std::string_view name) const;
  const Value& at(std::string_view name) const;

  /// A scalar that is not empty.
  const std::string& text() const;
  /// A finite number within the bounds, spelt in any way that parse_real() takes.
  double number(double least, double most = std::numeric_limits<double>::max()) const;
  double probability() const { return number(0, 1); }
  /// A whole number within the bounds; 2.0 and 1e6 are whole.
  std::uint64_t whole(std::uint64_t least, std::uint64_t most) const;
};

/// Assembles a document from a parser's events, within the limits on nesting and size.
class ValueBuilder {
 public:
  explicit ValueBuilder(const std::string& file);

  /// Whether the next event must be key() or close().
  bool expects_key() const;
  void key(std::string name, std::size_t line);
  /// Adds a scalar or a null, and returns it. The reference lasts until the next event.
  Value& add(Value::Kind kind, std::string scalar, std::size_t line);
  /// A key and its scalar.
  void entry(std::string name, std::string scalar, std::size_t line);
  void open(Value::Kind kind, std::size_t line);
  /// Ends the innermost list or map, and returns it. The reference lasts until the next event.
  Value& close();
  /// The number of lists and maps that are open, and the innermost of them.
  std::size_t depth() const { return open_.size() - 1; }
  const Value& innermost() const { return open_.back(); }
  /// Takes the document's root, which is null if there was no event. Another may follow.
  Value finish();

  [[noreturn]] void fail(std::size_t line, const std::string& cause) const;

 private:
  Value make(Value::Kind kind, std::size_t line);

  std::shared_ptr<const std::string> file_;
  /// The first is a list that only holds the root.
  std::vector<Value> open_;
  std::string key_;
  std::size_t key_line_ = 0;
  bool has_key_ = false;
  std::size_t count_ = 0;
};

}  // namespace entcap
