#include "network/formats/value.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "entcap/error.hpp"
#include "network/formats/encoding.hpp"
#include "network/formats/limits.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

[[noreturn]] void expected(const Value& value, const std::string& wanted) {
  std::string found = value.scalar.empty() ? "empty" : in_quotes(value.scalar);
  if (value.is_list()) found = "a list";
  if (value.is_map()) found = "a map";
  value.fail(fmt::format("{} must be {}, but is {}", value.key.empty() ? "this entry" : value.key,
                         wanted, found));
}

void refuse_ambiguous_comma(const Value& value) {
  if (!may_group_thousands(trimmed(value.scalar), ',')) return;
  value.fail(fmt::format(
      "{} is {}, where the comma may mark decimals or thousands: write a decimal point, or no mark",
      value.key, in_quotes(value.scalar)));
}

[[noreturn]] void refuse_key(const Value& entry, const std::vector<std::string_view>& known) {
  std::string hint = fmt::format("did you mean '{}'?", nearest(entry.key, known));
  if (entry.is_null() && parse_real(entry.key)) {
    hint = "inside { } a comma ends a value, so write numbers with a decimal point.";
  } else if (entry.is_null() && entry.key.find(':') != std::string::npos) {
    hint = "a colon needs a space after it.";
  }
  entry.fail(fmt::format("unknown key {}: {} The keys here are {}", in_quotes(entry.key), hint,
                         fmt::join(known, ", ")));
}

}  // namespace

void Value::fail(const std::string& cause) const {
  throw InputError(file ? *file : std::string(), line, cause);
}

const std::vector<Value>& Value::items() const {
  if (!is_list() && !is_null()) expected(*this, "a list");
  return children;
}

const std::vector<Value>& Value::entries() const {
  if (!is_map() && !is_null()) expected(*this, "a map of `key: value`");
  return children;
}

void Value::check_keys(const std::vector<std::string_view>& known) const {
  for (const Value& entry : entries()) {
    if (std::find(known.begin(), known.end(), entry.key) == known.end()) refuse_key(entry, known);
    if (const Value* first = find(entry.key); first != &entry) {
      entry.fail(
          fmt::format("repeated key {}: it is also on line {}", in_quotes(entry.key), first->line));
    }
  }
}

const Value* Value::find(std::string_view name) const {
  for (const Value& entry : entries()) {
    if (same_word(entry.key, name)) return &entry;
  }
  return nullptr;
}

const Value& Value::at(std::string_view name) const {
  if (const Value* entry = find(name)) return *entry;
  fail(fmt::format("{} has no '{}'", key.empty() ? "this entry" : key, name));
}

const std::string& Value::text() const {
  if (scalar.empty()) expected(*this, "text");
  return scalar;
}

double Value::number(double least, double most) const {
  const auto value = parse_real(scalar);
  if (value && *value >= least && *value <= most) return *value;
  refuse_ambiguous_comma(*this);
  if (most < 1e300) expected(*this, fmt::format("a number between {} and {}", least, most));
  expected(*this, least > -1e300 ? fmt::format("a number of at least {}", least) : "a number");
}

std::uint64_t Value::whole(std::uint64_t least, std::uint64_t most) const {
  // Digits are read as such, since a double would round a 64-bit seed.
  std::uint64_t value = 0;
  const auto [end, code] = std::from_chars(scalar.data(), scalar.data() + scalar.size(), value);
  bool is_whole = code == std::errc() && end == scalar.data() + scalar.size();
  if (!is_whole) {
    const double real = parse_real(scalar).value_or(-1);
    is_whole = real >= 0 && real < 0x1p63 && real == std::floor(real);
    if (is_whole) value = static_cast<std::uint64_t>(real);
  }
  if (is_whole && value >= least && value <= most) return value;
  refuse_ambiguous_comma(*this);
  expected(*this, fmt::format("a whole number between {} and {}", least, most));
}

ValueBuilder::ValueBuilder(const std::string& file)
    : file_(std::make_shared<const std::string>(file)), open_{Value{.kind = Value::Kind::list}} {}

bool ValueBuilder::expects_key() const {
  return open_.back().is_map() && !has_key_;
}

void ValueBuilder::key(std::string name, std::size_t line) {
  key_ = std::move(name);
  key_line_ = line;
  has_key_ = true;
}

Value ValueBuilder::make(Value::Kind kind, std::size_t line) {
  if (++count_ > limits::values) {
    fail(line, fmt::format("the file is over the limit of {} values", limits::values));
  }
  Value value{.kind = kind, .line = static_cast<std::uint32_t>(has_key_ ? key_line_ : line)};
  value.file = file_;
  if (has_key_) value.key = std::move(key_);
  has_key_ = false;
  return value;
}

Value& ValueBuilder::add(Value::Kind kind, std::string scalar, std::size_t line) {
  Value& value = open_.back().children.emplace_back(make(kind, line));
  value.scalar = valid_utf8(std::move(scalar));
  return value;
}

void ValueBuilder::open(Value::Kind kind, std::size_t line) {
  if (depth() >= limits::nesting) {
    fail(line, fmt::format("nested deeper than the limit of {} levels", limits::nesting));
  }
  open_.push_back(make(kind, line));
}

Value& ValueBuilder::close() {
  Value value = std::move(open_.back());
  open_.pop_back();
  return open_.back().children.emplace_back(std::move(value));
}

void ValueBuilder::entry(std::string name, std::string scalar, std::size_t line) {
  key(std::move(name), line);
  add(Value::Kind::scalar, std::move(scalar), line);
}

Value ValueBuilder::finish() {
  std::vector<Value> roots = std::exchange(open_.front().children, {});
  return roots.empty() ? make(Value::Kind::null, 0) : std::move(roots.front());
}

void ValueBuilder::fail(std::size_t line, const std::string& cause) const {
  throw InputError(*file_, line, cause);
}

}  // namespace entcap
