// Plain values in and out of byte strings, for messages and checkpoints.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "entcap/error.hpp"

namespace entcap {

class ByteWriter {
 public:
  /// Plain data, or a value with `void write(ByteWriter&) const`.
  template <class Value>
  ByteWriter& put(const Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else {
      value.write(*this);
    }
    return *this;
  }
  ByteWriter& put_text(std::string_view text) {
    put<std::uint64_t>(text.size());
    bytes_.append(text);
    return *this;
  }
  template <class Value>
  ByteWriter& put_list(const std::vector<Value>& values) {
    put<std::uint64_t>(values.size());
    for (const Value& value : values) put(value);
    return *this;
  }
  std::string take() { return std::move(bytes_); }

 private:
  std::string bytes_;
};

/// Reads what a ByteWriter wrote. The bytes must outlive it.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  /// Plain data, or a value with `static Value read(ByteReader&)`.
  template <class Value>
  Value get() {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      Value value;
      std::memcpy(&value, take(sizeof value).data(), sizeof value);
      return value;
    } else {
      return Value::read(*this);
    }
  }
  std::string_view get_text() { return take(get<std::uint64_t>()); }
  template <class Value>
  std::vector<Value> get_list() {
    std::vector<Value> values;
    for (auto left = get<std::uint64_t>(); left > 0; --left) values.push_back(get<Value>());
    return values;
  }
  bool done() const { return rest_.empty(); }

 private:
  std::string_view take(std::size_t count) {
    if (count > rest_.size()) throw Error("a message ends too early");
    const std::string_view part = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return part;
  }

  std::string_view rest_;
};

}  // namespace entcap
