// Columns of text for a terminal.
#pragma once

#include <string>
#include <vector>

namespace entcap {

/// Rows of cells. A row may be shorter than the others.
using TextTable = std::vector<std::vector<std::string>>;

/// A line for each row, indented, with the columns flush left and no control characters.
std::string aligned(const TextTable& table);

/// The same with no indent. Columns that do not fit into `width` follow in further blocks, each of
/// which repeats the first `keys` columns.
std::string aligned_within(const TextTable& table, std::size_t width, std::size_t keys);

}  // namespace entcap
