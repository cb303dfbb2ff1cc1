// The table of results, cut down for people.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "entcap/experiment.hpp"

namespace entcap::experiments {

template <class Number>
Cell cell_of(const std::optional<Number>& value) {
  return value ? Cell(*value) : Cell();
}

/// The table for people: the first `most_rows` rows, fewer digits, no idle columns, and plain
/// headings. Every cell is text.
struct Digest {
  std::vector<std::string> headings;
  std::vector<bool> numeric;
  std::vector<std::vector<std::string>> rows;
  std::size_t rows_left_out = 0;
  /// A sentence that names the capacities' unit.
  std::string unit_note;
  /// How many of the first columns hold swept values.
  std::size_t swept = 0;
};
Digest make_digest(const Table& table, std::size_t most_rows);

/// In aligned columns, for a terminal of this width.
std::string digest_text(const Digest& digest, std::size_t width);

}  // namespace entcap::experiments
