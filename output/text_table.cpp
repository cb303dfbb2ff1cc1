#include "output/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "entcap/terminal.hpp"
#include "pictures/markup.hpp"

namespace entcap {
namespace {

std::vector<std::size_t> widths_of(const TextTable& table) {
  std::vector<std::size_t> widths;
  for (const std::vector<std::string>& row : table) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], terminal_width(pictures::printable(row[i])));
    }
  }
  return widths;
}

/// The columns before `keys`, and those from `first` to before `last`.
std::string block_of(const TextTable& table, const std::vector<std::size_t>& widths,
                     std::size_t keys, std::size_t first, std::size_t last,
                     std::string_view indent) {
  std::string text;
  for (const std::vector<std::string>& row : table) {
    std::string line(indent);
    for (std::size_t i = 0; i < std::min(last, row.size()); ++i) {
      if (i < keys || i >= first)
        line += fmt::format("{:<{}}  ", pictures::printable(row[i]), widths[i]);
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

}  // namespace

std::string aligned(const TextTable& table) {
  const std::vector<std::size_t> widths = widths_of(table);
  return block_of(table, widths, 0, 0, widths.size(), "  ");
}

std::string aligned_within(const TextTable& table, std::size_t width, std::size_t keys) {
  const std::vector<std::size_t> widths = widths_of(table);
  std::size_t for_keys = 0;
  for (std::size_t i = 0; i < keys; ++i) for_keys += widths.at(i) + 2;
  std::string text;
  std::size_t first = keys;
  do {
    std::size_t last = first;
    for (std::size_t used = for_keys;
         last < widths.size() && (last == first || used + widths[last] <= width); ++last)
      used += widths[last] + 2;
    text += (text.empty() ? "" : "\n") + block_of(table, widths, keys, first, last, "");
    first = last;
  } while (first < widths.size());
  return text;
}

}  // namespace entcap
