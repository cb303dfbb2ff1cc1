// Plain values in and out of byte strings, for messages and checkpoints.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

#include "entcap/error.hpp"

namespace entcap {

template <class Value>
concept List = std::is_same_v<Value, std::vector<typename Value::value_type>>;

/// A type that lists what is stored of it, as `static auto members(auto& self) { std::tie(...) }`.
template <class Value>
concept HasMembers = requires(Value& value) {
  Value::members(value);
};

class ByteWriter {
 public:
  /// Plain data, a List, a value that HasMembers, or one with `void write(ByteWriter&) const`.
  template <class Value>
  ByteWriter& put(const Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else if constexpr (List<Value>) {
      put<std::uint64_t>(value.size());
      for (const auto& item : value) put(item);
    } else if constexpr (HasMembers<Value>) {
      std::apply([this](const auto&... member) { (this->put(member), ...); },
                 Value::members(value));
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
  std::string take() { return std::move(bytes_); }

 private:
  std::string bytes_;
};

/// Reads what a ByteWriter wrote. The bytes must outlive it.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  /// A type with write() has `static Value read(ByteReader&)`.
  template <class Value>
  Value get() {
    Value value{};
    if constexpr (std::is_trivially_copyable_v<Value>) {
      std::memcpy(&value, take(sizeof value).data(), sizeof value);
    } else if constexpr (List<Value>) {
      for (auto left = get<std::uint64_t>(); left > 0; --left)
        value.push_back(get<typename Value::value_type>());
    } else if constexpr (HasMembers<Value>) {
      std::apply([this](auto&... member) { (this->into(member), ...); }, Value::members(value));
    } else {
      value = Value::read(*this);
    }
    return value;
  }
  template <class Value>
  ByteReader& into(Value& value) {
    value = get<Value>();
    return *this;
  }
  std::string_view get_text() { return take(get<std::uint64_t>()); }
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
