// Tables as spreadsheets and people save them: CSV, TSV, or columns between spaces.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "network/formats/quantity.hpp"
#include "network/formats/row_scanner.hpp"

namespace entcap {

/// The columns that a reader asks for.
struct WantedColumns {
  /// Those that name nodes, as lists with no name in common.
  std::vector<Names> names;
  std::vector<const Quantity*> numbers;
};

/// Finds the header, below any title: the first row with all the `required` columns, of which there
/// are two or more.
std::optional<RowScanner> find_header(const TextFile& file, const WantedColumns& required);

struct TableRemarks {
  std::vector<std::string> warnings;
  /// The headings of the columns that hold numbers but are not wanted.
  std::vector<std::string> unused_numbers;
};

/// Calls `take` with each row below `header`, as a map from column to cell. Only the `wanted`
/// columns are kept. Their numbers may have decimal commas. A row of units goes into the columns'
/// names, and rows of totals are left out.
TableRemarks read_rows(const RowScanner& header, const WantedColumns& wanted,
                       const std::function<void(const Value&)>& take);

}  // namespace entcap
