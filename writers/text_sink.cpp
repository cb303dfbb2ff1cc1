#include "writers/text_sink.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <ostream>

#include "entcap/error.hpp"

namespace entcap {
namespace {

constexpr std::size_t line_width = 80;
constexpr std::size_t comment_width = 160;
constexpr std::size_t buffer_size = std::size_t{1} << 16;

bool continues_a_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

}  // namespace

void TextSink::put(double number) {
  std::array<char, 32> digits;
  char* const first = digits.data();
  buffer_.append(first, std::to_chars(first, first + digits.size(), number + 0.0).ptr);  // No -0.
}

void TextSink::end_line() {
  buffer_ += '\n';
  if (buffer_.size() >= buffer_size) flush();
  line_start_ = buffer_.size();
}

void TextSink::wrap() {
  if (buffer_.size() - line_start_ < line_width) return;
  end_line();
  buffer_ += "  ";
}

void TextSink::comment(std::string_view marker, std::string_view text) {
  while (!text.empty()) {
    std::size_t end = std::min({text.find('\n'), text.size(), comment_width});
    while (end < text.size() && end < comment_width + 3 && continues_a_character(text[end])) ++end;
    line(marker, " ", on_one_line(text.substr(0, end)));
    text.remove_prefix(end < text.size() && text[end] == '\n' ? end + 1 : end);
  }
}

void TextSink::flush() {
  out_.write(buffer_.data(), static_cast<std::streamsize>(buffer_.size()));
  if (!out_) throw Error("the model could not be written");
  buffer_.clear();
  line_start_ = 0;
}

std::string on_one_line(std::string_view text) {
  std::string result(text);
  std::replace_if(
      result.begin(), result.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return result;
}

}  // namespace entcap
