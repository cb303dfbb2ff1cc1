#pragma once

#include <concepts>
#include <iosfwd>
#include <string>
#include <string_view>

namespace entcap {

/// Buffered text with round-trip numbers, whatever the stream's locale and flags.
class TextSink {
 public:
  explicit TextSink(std::ostream& out) : out_(out) {}

  /// Appends text and numbers to the current line.
  template <class... Parts>
  void add(const Parts&... parts) {
    (put(parts), ...);
  }
  /// Appends, and ends the line.
  template <class... Parts>
  void line(const Parts&... parts) {
    add(parts...);
    end_line();
  }
  /// Starts an indented line if this one is long. Some readers fail on lines above 255 characters.
  void wrap();
  /// Writes any text as lines that each start with `marker`.
  void comment(std::string_view marker, std::string_view text);
  /// Hands the rest to the stream. Throws Error if the stream has failed.
  void flush();

 private:
  void put(std::string_view text) { buffer_ += text; }
  void put(double number);
  void put(std::integral auto number) { buffer_ += std::to_string(number); }
  void end_line();

  std::ostream& out_;
  std::string buffer_;
  std::size_t line_start_ = 0;
};

/// `text` with a space for each control character.
std::string on_one_line(std::string_view text);

}  // namespace entcap
