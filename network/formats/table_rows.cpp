#include "network/formats/table_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "network/formats/text.hpp"

namespace entcap {
namespace {

std::string cell_at(const std::vector<std::string>& cells, std::size_t position) {
  return position < cells.size() ? cells[position] : "";
}

/// Whether a cell has nothing but punctuation, or says that it has nothing.
bool is_void(const std::string& cell) {
  return PlainName(cell).stem.empty() || same_word(cell, "n/a");
}

/// Whether a cell is like "Total", "SUM:" or "Total length (km)".
bool is_totals_label(const std::string& cell) {
  constexpr std::string_view words[] = {
      "total", "totals", "subtotal", "grandtotal", "sum",    "sums",  "mean", "average", "Σ",
      "∑",     "totaal", "totale",   "summe",      "gesamt", "somme", "suma", "合计",    "合計"};
  const auto is_word = [&](const std::string& text) {
    return std::ranges::find(words, PlainName(text).stem) != std::end(words);
  };
  return is_word(cell) || is_word(cell.substr(0, cell.find_first_of(" _")));
}

/// The quantities whose name a heading has: a `loss` may be in dB or in dB per km.
std::vector<const Quantity*> quantities_named(const std::string& heading,
                                              const WantedColumns& wanted) {
  std::vector<const Quantity*> named = wanted.numbers;
  const PlainName name(heading);
  std::erase_if(named, [&](const Quantity* quantity) { return !spelling_of(name, *quantity); });
  return named;
}

bool names_a_node(const std::string& heading, const WantedColumns& wanted) {
  const std::string stem = PlainName(heading).stem;
  return std::ranges::any_of(
      wanted.names, [&](Names names) { return std::ranges::find(names, stem) != names.end(); });
}

}  // namespace

bool take_units(const RowScanner& row, const WantedColumns& wanted,
                std::vector<std::string>& headings) {
  std::vector<std::string> cells = row.cells();
  if (row.separator() == ' ' && cells.front() == "#" && cells.size() > headings.size()) {
    cells.erase(cells.begin());
  }
  if (cells.size() > headings.size()) return false;
  // With spaces between the columns, a shorter row does not show which cell is whose.
  if (row.separator() == ' ' && cells.size() < headings.size()) return false;
  std::vector<std::string> with_units = headings;
  bool has_unit = false;
  bool has_dispensable_unit = false;
  bool has_node = false;
  std::optional<std::size_t> unknown;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (is_void(cells[i])) continue;
    has_node |= names_a_node(headings[i], wanted);
    const std::vector<const Quantity*> quantities = quantities_named(headings[i], wanted);
    // A pure number has the unit 1.
    if (quantities.empty() || cells[i] == "1") continue;
    const Quantity& first = *quantities.front();
    if (holds_number(cells[i])) {
      if (first.is_dispensable) continue;
      return false;
    }
    if (first.is_dispensable) {
      has_dispensable_unit |= first.unit(cells[i]) != nullptr;
    } else if (std::ranges::any_of(quantities, [&](const Quantity* known) {
                 return known->unit(cells[i]) != nullptr;
               })) {
      has_unit = true;
    } else if (!unknown && !first.needs_unit) {
      unknown = i;
    }
    const bool has_brackets = cells[i].find_first_of("([") == 0;
    with_units[i] += has_brackets ? " " + cells[i] : " (" + cells[i] + ")";
  }
  has_unit |= has_dispensable_unit && !has_node;
  if (!has_unit && (has_node || !unknown || row.is_comment())) return false;
  if (unknown) {
    row.fail(fmt::format("this row gives the columns' units, but {} is no known unit of {}",
                         in_quotes(cells[*unknown]), in_quotes(headings[*unknown])));
  }
  headings = std::move(with_units);
  return true;
}

TotalsFinder::TotalsFinder(std::vector<std::vector<std::size_t>> nodes,
                           std::vector<std::size_t> numbers)
    : nodes_(std::move(nodes)), numbers_(std::move(numbers)), sums_(numbers_.size()) {}

/// Allows for cells that are shown with fewer digits than their total was computed from.
bool TotalsFinder::holds_a_sum(const RowScanner& row) const {
  for (std::size_t i = 0; i < numbers_.size(); ++i) {
    const double number = parse_real(cell_at(row.cells(), numbers_[i])).value_or(0);
    if (number > 0 && std::abs(number - sums_[i]) <= 0.005 * number) return true;
  }
  return false;
}

bool TotalsFinder::is_totals(const RowScanner& row) {
  const std::vector<std::string>& cells = row.cells();
  std::vector<std::string> names;
  for (const std::vector<std::size_t>& columns : nodes_) {
    const auto filled = std::ranges::find_if(
        columns, [&](std::size_t position) { return !is_void(cell_at(cells, position)); });
    if (filled != columns.end()) names.push_back(cells[*filled]);
  }
  const bool lacks_a_node = names.size() < nodes_.size();
  const auto is_new = [&](const std::string& name) { return !names_.contains(name); };
  if (std::ranges::all_of(names, is_new)) {
    if (std::ranges::any_of(names.empty() ? cells : names, is_totals_label)) {
      // A node may be called Total, so a row with all its nodes needs more to show for it.
      const bool is_short =
          row.separator() == ' ' && !numbers_.empty() && cells.size() <= numbers_.back();
      if (lacks_a_node || is_short || (rows_ > 1 && holds_a_sum(row))) return true;
    } else if (lacks_a_node && (names.empty() || rows_ > 1) && holds_a_sum(row)) {
      // The last row is one of totals under any label, or none.
      if (RowScanner rest = row; !rest.next()) return true;
    }
  }
  ++rows_;
  names_.insert(names.begin(), names.end());
  for (std::size_t i = 0; i < numbers_.size(); ++i) {
    sums_[i] += parse_real(cell_at(cells, numbers_[i])).value_or(0);
  }
  return false;
}

}  // namespace entcap
