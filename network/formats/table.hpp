// Tables as spreadsheets and people save them: CSV, TSV, or columns between spaces.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "network/formats/attributes.hpp"
#include "network/formats/row_scanner.hpp"

namespace entcap {

/// Finds the header, below any title: the first row with a column for each of `required`,
/// which are two or more lists with no name in common.
std::optional<RowScanner> find_header(const TextFile& file,
                                      const std::vector<attributes::Names>& required);

/// Calls `take` with each row below `header`, as a map from column to cell. Only columns of
/// `names` and `numbers` are kept; the latter may have decimal commas. Returns warnings.
std::vector<std::string> read_rows(const RowScanner& header,
                                   const std::vector<attributes::Names>& names,
                                   const std::vector<attributes::Names>& numbers,
                                   const std::function<void(const Value&)>& take);

}  // namespace entcap
