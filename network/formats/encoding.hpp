// The one place where a file's bytes become text.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace entcap {

/// A file's content as valid UTF-8, with "\n" for every line end and no byte-order mark.
struct TextFile {
  /// The file's name, as messages show it.
  std::string name;
  std::string text;
  /// Says so if the encoding was a guess.
  std::vector<std::string> warnings;
};

/// Decodes UTF-8, UTF-16, UTF-32, an XML declaration's encoding, or else Windows-1252.
TextFile decode_text(std::string_view bytes, const std::string& name);

/// Reads and decodes the file at `path`, or standard input for "-".
TextFile read_text(const std::filesystem::path& path);

/// `text` with each byte that is not part of valid UTF-8 read as Windows-1252. Files edited in two
/// programs mix the two, and escapes or entities can put such bytes into a decoded file's strings.
std::string valid_utf8(std::string text);
std::string utf8_of(char32_t code_point);

/// The line, from 1, that holds the byte at `offset`. Cheap as long as the offsets grow.
class LineCounter {
 public:
  explicit LineCounter(std::string_view text) : text_(text) {}
  std::size_t line_at(std::size_t offset);

 private:
  std::string_view text_;
  std::size_t offset_ = 0;
  std::size_t line_ = 1;
};

}  // namespace entcap
