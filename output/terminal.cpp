#include "entcap/terminal.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace entcap {
namespace {

constexpr std::size_t none = std::string_view::npos;

/// The start of the last column that leaves over two fifths of the width.
std::size_t hanging_indent(std::string_view line, std::size_t width) {
  std::size_t indent = 0;
  for (std::size_t gap = line.find("  "); gap != none; gap = line.find("  ", gap)) {
    gap = line.find_first_not_of(' ', gap);
    const std::size_t column = terminal_width(line.substr(0, gap));
    if (gap == none || 5 * column > 3 * width) break;
    indent = column;
  }
  return indent;
}

std::string wrapped_line(std::string_view line, std::size_t width) {
  if (terminal_width(line) <= width) return std::string(line);
  const std::size_t indent = hanging_indent(line, width);
  std::string text;
  std::size_t used = 0;
  for (std::size_t at = 0; at < line.size();) {
    const std::size_t start = line.find_first_not_of(' ', at);
    if (start == none) break;
    const std::size_t end = std::min(line.find(' ', start), line.size());
    if (used > indent && used + terminal_width(line.substr(at, end - at)) > width) {
      text += '\n' + std::string(indent, ' ');
      used = indent;
      at = start;
    }
    text += line.substr(at, end - at);
    used += terminal_width(line.substr(at, end - at));
    at = end;
  }
  return text;
}

}  // namespace

/// As fmt reckons them when it pads.
std::size_t terminal_width(std::string_view line) {
  const std::size_t ample = 2 * line.size();
  return ample - (fmt::formatted_size("{:<{}}", line, ample) - line.size());
}

std::string wrapped(std::string_view text, std::size_t width) {
  std::string result;
  for (std::size_t end = text.find('\n'); end != none; end = text.find('\n')) {
    result += wrapped_line(text.substr(0, end), width) + '\n';
    text.remove_prefix(end + 1);
  }
  return result + wrapped_line(text, width);
}

}  // namespace entcap
