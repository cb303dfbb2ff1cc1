#pragma once

#include <string>
#include <vector>

#include "network/formats/encoding.hpp"

namespace entcap {

/// Splits a text into rows of trimmed cells. Skips empty rows and rules such as `---|---`.
class RowScanner {
 public:
  /// A `separator` of ' ' stands for any run of spaces and tabs.
  RowScanner(const TextFile& file, char separator) : file_(&file), separator_(separator) {}

  /// Moves to the next row, or returns false. Empty cells at its end are dropped.
  bool next();
  const std::vector<std::string>& cells() const { return cells_; }
  std::size_t line() const { return row_line_; }
  /// Whether the row begins with #.
  bool is_comment() const { return is_comment_; }
  char separator() const { return separator_; }
  const TextFile& file() const { return *file_; }
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  std::string read_cell();
  std::string read_quoted();

  const TextFile* file_;
  char separator_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
  std::size_t row_line_ = 1;
  bool is_comment_ = false;
  std::vector<std::string> cells_;
};

inline constexpr char table_separators[] = {'\t', ';', ',', '|', ' '};

}  // namespace entcap
