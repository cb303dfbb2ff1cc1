// Writes JSON. The JSON library is slow to compile, and this keeps it out of the files that write.
//
//   JsonObject().add("name", "grid").add("links", std::vector{0, 3}).line()
#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace entcap {

/// `text` as a JSON string, quotes included. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(const std::string& text);

class JsonValue;

/// Its fields stay in the order in which they are added. No key may come twice.
class JsonObject {
 public:
  JsonObject& add(std::string_view key, const JsonValue& value);

  std::string text() const { return '{' + fields_ + '}'; }
  /// The text and a line end.
  std::string line() const { return text() + '\n'; }

 private:
  std::string fields_;
};

/// The text of one value, without white space.
class JsonValue {
 public:
  JsonValue() : text_("null") {}
  JsonValue(bool value) : text_(value ? "true" : "false") {}
  template <std::integral Whole>
  JsonValue(Whole value) : text_(std::to_string(value)) {}
  /// At round-trip precision; null if it is not finite.
  JsonValue(double value);
  JsonValue(const std::string& text) : text_(json_string(text)) {}
  JsonValue(std::string_view text) : JsonValue(std::string(text)) {}
  JsonValue(const char* text) : JsonValue(std::string(text)) {}
  JsonValue(const JsonObject& object) : text_(object.text()) {}
  template <class Held>
  JsonValue(const std::optional<Held>& value) : text_(value ? JsonValue(*value).text() : "null") {}
  template <class Item>
  JsonValue(const std::vector<Item>& items) : text_("[") {
    for (const Item& item : items) {
      if (text_.size() > 1) text_ += ',';
      text_ += JsonValue(item).text();
    }
    text_ += ']';
  }

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

}  // namespace entcap
