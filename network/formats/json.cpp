// JSON, through nlohmann's event parser, which does not recurse.
#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>

#include "network/formats/syntax.hpp"

namespace entcap {
namespace {

using Json = nlohmann::json;
using Kind = Value::Kind;

/// Puts quotes round the NaN and Infinity that Python writes, which JSON itself does not allow.
std::string with_words_quoted(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') in_string = !in_string;
    if (text[i] == '\n') in_string = false;
    std::size_t length = in_string && text[i] == '\\' ? 2 : 1;
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
      if (!in_string && text[i] == word[0] && text.substr(i).starts_with(word))
        length = word.size();
    }
    if (length > 2) result += '"';
    result += text.substr(i, length);
    if (length > 2) result += '"';
    i += length - 1;
  }
  return result;
}

/// An iterator over a text that leaves its position where the events can see it, since the parser
/// tells its position only for an error.
struct Cursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return *at; }
  Cursor& operator++() {
    *last_read = at++;
    return *this;
  }
  bool operator==(const Cursor&) const = default;

  const char* at;
  const char** last_read;
};

class JsonEvents : public Json::json_sax_t {
 public:
  explicit JsonEvents(const TextFile& file)
      : text_(with_words_quoted(file.text)), lines_(text_), builder_(file.name) {}

  Value parse() {
    Json::sax_parse(Cursor{text_.data(), &last_read_},
                    Cursor{text_.data() + text_.size(), &last_read_}, this,
                    Json::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
    return builder_.finish();
  }

  bool null() override { return add(Kind::null, ""); }
  bool boolean(bool value) override { return add(Kind::scalar, value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override {
    return add(Kind::scalar, std::to_string(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return add(Kind::scalar, std::to_string(value));
  }
  bool number_float(number_float_t, const string_t& typed) override {
    // The parser has put the C locale's decimal mark in place of the point.
    std::string text = typed;
    std::replace(text.begin(), text.end(), ',', '.');
    return add(Kind::scalar, std::move(text));
  }
  bool string(string_t& text) override {
    builder_.add(Kind::scalar, std::move(text), line()).is_string = true;
    return true;
  }
  bool binary(binary_t&) override { return false; }

  bool start_object(std::size_t) override { return open(Kind::map); }
  bool start_array(std::size_t) override { return open(Kind::list); }
  bool end_object() override { return end_array(); }
  bool end_array() override {
    builder_.close();
    return true;
  }
  bool key(string_t& name) override {
    builder_.key(std::move(name), line());
    return true;
  }

  bool parse_error(std::size_t, const std::string&, const Json::exception& error) override {
    // The message reads "[its code] its position: cause; last read: all of the token".
    std::string cause = error.what();
    cause.erase(0, cause.find(cause.find(": ") == std::string::npos ? "] " : ": ") + 2);
    builder_.fail(line(), "broken JSON: " + valid_utf8(cause.substr(0, 200)));
  }

 private:
  std::size_t line() { return lines_.line_at(last_read_ - text_.data()); }

  bool add(Kind kind, std::string text) {
    builder_.add(kind, std::move(text), line());
    return true;
  }

  bool open(Kind kind) {
    builder_.open(kind, line());
    return true;
  }

  const std::string text_;
  const char* last_read_ = text_.data();
  LineCounter lines_;
  ValueBuilder builder_;
};

}  // namespace

Value parse_json(const TextFile& file) {
  return JsonEvents(file).parse();
}

}  // namespace entcap
