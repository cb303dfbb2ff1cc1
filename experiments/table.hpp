// The table of results: a row for each point.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "experiments/runner.hpp"

namespace entcap::experiments {

struct Table {
  std::vector<std::string> columns;
  /// How many of the first columns hold swept values.
  std::size_t swept = 0;
  std::vector<std::vector<Cell>> rows;
};

Table make_table(const Experiment& experiment, const std::vector<PointResult>& results);

/// RFC 4180, with numbers at round-trip precision. Text that a spreadsheet would run as a formula
/// gets an apostrophe in front.
std::string table_csv(const Table& table);

/// The table for people: the first `most_rows` rows, fewer digits, no idle columns, and plain
/// headings. Every cell is text.
struct Digest {
  std::vector<std::string> headings;
  std::vector<bool> numeric;
  std::vector<std::vector<std::string>> rows;
  std::size_t rows_left_out = 0;
};
Digest make_digest(const Table& table, std::size_t most_rows);

/// In aligned columns, for a terminal.
std::string digest_text(const Digest& digest);

}  // namespace entcap::experiments
