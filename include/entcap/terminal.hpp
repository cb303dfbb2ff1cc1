// Text for a terminal of a given width.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace entcap {

/// The columns that one line takes.
std::size_t terminal_width(std::string_view line);

/// Breaks the lines that are longer than `width` at spaces. The rest of a line stands under its
/// last column, where it has columns, and else under its start.
std::string wrapped(std::string_view text, std::size_t width);

}  // namespace entcap
