// The rows of a table that hold no data: the units below its header, and its totals.
#pragma once

#include <string>
#include <unordered_set>
#include <vector>

#include "network/formats/table.hpp"

namespace entcap {

/// If `row`, which follows the header, gives the columns' units, adds each in brackets to its
/// heading and returns true. Throws for an unknown unit of a wanted column.
bool take_units(const RowScanner& row, const WantedColumns& wanted,
                std::vector<std::string>& headings);

/// Tells a row of totals from a row of data. It must see every row, in order.
class TotalsFinder {
 public:
  /// The positions of the columns for each node that a row names, and of those with numbers.
  TotalsFinder(std::vector<std::vector<std::size_t>> nodes, std::vector<std::size_t> numbers);

  bool is_totals(const RowScanner& row);

 private:
  bool holds_a_sum(const RowScanner& row) const;

  std::vector<std::vector<std::size_t>> nodes_;
  std::vector<std::size_t> numbers_;
  /// Of the rows of data so far.
  std::vector<double> sums_;
  std::unordered_set<std::string> names_;
  std::size_t rows_ = 0;
};

}  // namespace entcap
