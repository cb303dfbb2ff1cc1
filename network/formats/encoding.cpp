#include "network/formats/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <system_error>

#include "entcap/error.hpp"
#include "network/formats/limits.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

using namespace std::string_view_literals;

/// What a file's first bytes say about it.
struct Signature {
  std::string_view start;
  const char* meaning;
};

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

constexpr Signature wide_marks[] = {{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                    {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                    {"\xFF\xFE", "UTF-16LE"},
                                    {"\xFE\xFF", "UTF-16BE"}};

constexpr Signature binary_files[] = {
    {"PK\x03\x04", "a workbook or a zip archive: save the sheet as CSV, or unpack the archive"},
    {"\xD0\xCF\x11\xE0", "an Excel workbook: save the sheet as CSV"},
    {"\x1F\x8B", "compressed with gzip: unpack it first"},
    {"{\\rtf", "rich text: save it as plain text"}};

/// `bytes` as UTF-8, or nothing if they are not valid in `encoding`.
std::optional<std::string> to_utf8(std::string_view bytes, const std::string& encoding) {
  iconv_t converter = ::iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, ::iconv_close);
  std::string text;
  std::array<char, 4096> chunk;
  // iconv takes a pointer to non-const, but only reads through it.
  char* input = const_cast<char*>(bytes.data());
  for (std::size_t left = bytes.size(); left > 0;) {
    char* output = chunk.data();
    std::size_t room = chunk.size();
    const bool stopped = ::iconv(converter, &input, &left, &output, &room) == SIZE_MAX;
    if (stopped && errno != E2BIG) return std::nullopt;
    text.append(chunk.data(), output);
  }
  return text;
}

const char* wide_encoding(std::string_view bytes) {
  for (const Signature& mark : wide_marks) {
    if (bytes.starts_with(mark.start)) return mark.meaning;
  }
  // Without a mark, UTF-16 shows by the zero byte of each ASCII character.
  if (bytes.size() < 4 || bytes.size() % 2 != 0) return nullptr;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return nullptr;
}

std::optional<std::string> from_declared_encoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return std::nullopt;
  const std::string_view declaration = bytes.substr(0, bytes.find('>'));
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == std::string_view::npos) return std::nullopt;
  const std::string_view rest = declaration.substr(open + 1);
  const std::string encoding = lower_case(rest.substr(0, rest.find_first_of("\"'/")));
  if (encoding.empty() || encoding.starts_with("utf")) return std::nullopt;
  return to_utf8(bytes, encoding);
}

/// The length of the UTF-8 character that `text` begins with, or 0 if it is not a valid one.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return 1;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  char32_t code = lead & (0x7F >> length);
  for (const char next : text.substr(1, length - 1)) code = code << 6 | (next & 0x3F);
  return utf8_of(code) == text.substr(0, length) ? length : 0;
}

/// The character that a byte outside ASCII stands for in Windows-1252.
const std::string& windows_character(char byte) {
  static const auto characters = [] {
    std::array<std::string, 128> table;
    for (std::size_t i = 0; i < table.size(); ++i) {
      table[i] =
          to_utf8(std::string(1, static_cast<char>(128 + i)), "WINDOWS-1252").value_or("\uFFFD");
    }
    return table;
  }();
  return characters[byte & 0x7F];
}

/// The offset of the first byte that is not part of valid UTF-8, or the size.
std::size_t first_stray_byte(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    const std::size_t length = character_length(text.substr(at));
    if (length == 0) break;
    at += length;
  }
  return at;
}

std::string decode(std::string_view bytes, TextFile& file) {
  if (const char* encoding = wide_encoding(bytes)) {
    if (auto text = to_utf8(bytes, encoding)) return std::move(*text);
    throw InputError(file.name, 0, fmt::format("the file begins as {} but is damaged", encoding));
  }
  if (bytes.starts_with(utf8_mark)) bytes.remove_prefix(utf8_mark.size());
  const std::size_t stray = first_stray_byte(bytes);
  if (stray == bytes.size()) return std::string(bytes);
  if (auto text = from_declared_encoding(bytes)) return std::move(*text);
  file.warnings.emplace_back(InputError(file.name, LineCounter(bytes).line_at(stray),
                                        "not UTF-8, so read as Windows-1252; if names look wrong, "
                                        "save the file as UTF-8")
                                 .what());
  return valid_utf8(std::string(bytes));
}

/// Blanks the ``` lines round text that was copied from Markdown.
void drop_code_fence(std::string& text) {
  const std::string_view body = trimmed(text);
  if (!body.starts_with("```") || !body.ends_with("\n```")) return;
  text.erase(text.rfind("```"));
  const std::size_t start = text.find("```");
  text.erase(start, text.find('\n', start) - start);
}

/// Also drops byte-order marks, wherever joining files left them, and DOS's end-of-file mark.
std::string with_plain_line_ends(std::string_view text) {
  if (text.ends_with('\x1A')) text.remove_suffix(1);
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == utf8_mark[0] && text.substr(i).starts_with(utf8_mark)) {
      i += utf8_mark.size() - 1;
    } else if (text[i] != '\r') {
      plain += text[i];
    } else if (!text.substr(i).starts_with("\r\n") && !text.substr(i).starts_with("\r\r\n")) {
      plain += '\n';
    }
  }
  return plain;
}

void check_size(std::uintmax_t bytes, const std::string& name) {
  if (bytes <= limits::file_bytes) return;
  throw InputError(name, 0,
                   fmt::format("the file is over the limit of {} MiB", limits::file_bytes >> 20));
}

[[noreturn]] void fail_to_read(const std::string& name) {
  throw InputError(name, 0, "cannot read the file: " + std::generic_category().message(errno));
}

TextFile read_stream(std::FILE* stream, const std::string& name) {
  std::string bytes;
  std::array<char, 65536> chunk;
  while (const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), stream)) {
    check_size(bytes.size() + count, name);
    bytes.append(chunk.data(), count);
  }
  if (std::ferror(stream) != 0) fail_to_read(name);
  return decode_text(bytes, name);
}

}  // namespace

std::string utf8_of(char32_t code_point) {
  if (code_point > 0x10FFFF || (code_point >= 0xD800 && code_point < 0xE000)) return "\uFFFD";
  if (code_point < 0x80) return {static_cast<char>(code_point)};
  const int trailing = 1 + (code_point >= 0x800) + (code_point >= 0x10000);
  std::string bytes(1, static_cast<char>(0xFF80 >> trailing | code_point >> 6 * trailing));
  for (int i = trailing - 1; i >= 0; --i) {
    bytes += static_cast<char>(0x80 | (code_point >> 6 * i & 0x3F));
  }
  return bytes;
}

std::string valid_utf8(std::string text) {
  if (first_stray_byte(text) == text.size()) return text;
  std::string valid;
  for (std::string_view rest = text;;) {
    const std::size_t stray = first_stray_byte(rest);
    valid += rest.substr(0, stray);
    if (stray == rest.size()) return valid;
    valid += windows_character(rest[stray]);
    rest.remove_prefix(stray + 1);
  }
}

TextFile decode_text(std::string_view bytes, const std::string& name) {
  check_size(bytes.size(), name);
  for (const Signature& kind : binary_files) {
    if (bytes.starts_with(kind.start)) {
      throw InputError(name, 0, fmt::format("the file is {}", kind.meaning));
    }
  }
  TextFile file{.name = name};
  file.text = with_plain_line_ends(decode(bytes, file));
  if (const std::size_t zero = file.text.find('\0'); zero != std::string::npos) {
    throw InputError(name, LineCounter(file.text).line_at(zero),
                     "the file holds a zero byte, so it is not text");
  }
  drop_code_fence(file.text);
  if (trimmed(file.text).empty()) throw InputError(name, 0, "the file is empty");
  return file;
}

TextFile read_text(const std::filesystem::path& path) {
  if (path == "-") return read_stream(stdin, "<stdin>");
  std::error_code no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  if (!no_size) check_size(size, path.string());
  const auto close = [](std::FILE* stream) { std::fclose(stream); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(path.c_str(), "rb"), close);
  if (!stream) fail_to_read(path.string());
  return read_stream(stream.get(), path.string());
}

std::size_t LineCounter::line_at(std::size_t offset) {
  offset = std::min(offset, text_.size());
  const auto between = static_cast<std::size_t>(std::count(
      text_.begin() + std::min(offset, offset_), text_.begin() + std::max(offset, offset_), '\n'));
  line_ = offset >= offset_ ? line_ + between : line_ - between;
  offset_ = offset;
  return line_;
}

}  // namespace entcap
