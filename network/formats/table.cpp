#include "network/formats/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "entcap/error.hpp"
#include "network/formats/table_rows.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

/// How many rows of title and notes may stand above a header.
constexpr int most_title_rows = 100;

bool is_among(const PlainName& name, Names names) {
  return std::ranges::find(names, name.stem) != names.end();
}

/// The quantity that a heading names, in a unit that is known or with none.
const Quantity* quantity_of(const PlainName& name, const std::vector<const Quantity*>& numbers) {
  const auto found = std::ranges::find_if(numbers, [&](const Quantity* quantity) {
    const std::optional<Spelling> spelling = spelling_of(name, *quantity);
    return spelling && !spelling->has_unknown_unit;
  });
  return found == numbers.end() ? nullptr : *found;
}

/// The row's cells, less the # that may stand before plain columns.
std::vector<std::string> cells_of(const RowScanner& row) {
  std::vector<std::string> cells = row.cells();
  if (row.separator() == ' ' && cells.front() == "#") cells.erase(cells.begin());
  return cells;
}

/// Spaces part the columns of some tables, but not a heading from its unit: `length (km)`.
std::vector<std::string> headings_of(const RowScanner& header) {
  std::vector<std::string> headings;
  for (const std::string& cell : cells_of(header)) {
    const bool is_unit = header.separator() == ' ' && !headings.empty() &&
                         cell.find_first_of("([") == 0 && headings.back().find_first_of("([") != 0;
    if (is_unit) {
      headings.back() += " " + cell;
    } else {
      headings.push_back(cell);
    }
  }
  return headings;
}

/// How surely `row` is the header: 0 unless it has each column of `required`. A comment, or a title
/// such as "Links from Delft to Zwolle" split at its spaces, serves only if no other does.
int header_rank(const RowScanner& row, const WantedColumns& required) {
  std::vector<PlainName> names;
  for (const std::string& heading : headings_of(row)) names.emplace_back(heading);
  std::vector<bool> is_required(names.size());
  const auto has_column = [&](const auto& matches) {
    bool found = false;
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (matches(names[i])) found = is_required[i] = true;
    }
    return found;
  };
  for (const Names list : required.names) {
    if (!has_column([&](const PlainName& name) { return is_among(name, list); })) return 0;
  }
  for (const Quantity* quantity : required.numbers) {
    const auto matches = [&](const PlainName& name) {
      return spelling_of(name, *quantity).has_value();
    };
    if (!has_column(matches)) return 0;
  }
  const bool sure = row.separator() != ' ' || (is_required[0] && is_required[1]);
  return 1 + 2 * sure + !row.is_comment();
}

/// The columns with a name of `list`. A heading with brackets, such as `From (city)`, serves only
/// if there is none without, as it may also be like `From (km)`.
std::vector<std::size_t> columns_named(const std::vector<PlainName>& names, Names list) {
  std::vector<std::size_t> plain;
  std::vector<std::size_t> first_with_brackets;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!is_among(names[i], list)) continue;
    if (names[i].brackets.empty()) {
      plain.push_back(i);
    } else if (first_with_brackets.empty()) {
      first_with_brackets.push_back(i);
    }
  }
  return plain.empty() ? first_with_brackets : plain;
}

struct Column {
  std::size_t position;
  /// The key of its cells in a row's map.
  std::string name;
  bool is_number;
  /// Its numbers say nothing about how the table is written.
  bool is_dispensable;
  /// A dispensable share, which never reaches a thousand.
  bool is_share;
};

class RowReader {
 public:
  RowReader(const RowScanner& header, const WantedColumns& wanted)
      : header_(header),
        above_data_(header),
        headings_(headings_of(header)),
        builder_(header.file().name) {
    if (RowScanner row = header; row.next() && take_units(row, wanted, headings_))
      above_data_ = row;
    choose_columns(wanted);
    decimal_commas_ = has_decimal_commas();
  }

  TableRemarks read(const std::function<void(const Value&)>& take) {
    bool warned = false;
    TotalsFinder totals(node_columns_, number_columns());
    for (RowScanner row = above_data_; row.next();) {
      if (row.cells() == header_.cells() || row.cells() == above_data_.cells()) continue;
      if (!row.is_comment() && totals.is_totals(row)) {
        warn(row, "skipped a row of totals");
      } else if (!row.is_comment()) {
        take(as_map(row));
        note_unused_numbers(row);
      } else if (!warned && row.separator() != ' ' && row.cells().size() == headings_.size()) {
        warn(row, "a row that begins with # is a comment; put an id with # in double quotes");
        warned = true;
      }
    }
    return remarks_;
  }

 private:
  void warn(const RowScanner& row, const std::string& text) {
    remarks_.warnings.emplace_back(InputError(row.file().name, row.line(), text).what());
  }

  void choose_columns(const WantedColumns& wanted) {
    const std::vector<PlainName> names(headings_.begin(), headings_.end());
    std::vector<bool> names_nodes(names.size());
    for (const Names list : wanted.names) {
      node_columns_.push_back(columns_named(names, list));
      for (const std::size_t position : node_columns_.back()) names_nodes[position] = true;
    }
    std::vector<std::string> unused;
    std::map<std::pair<std::string, std::vector<std::string>>, std::size_t> seen;
    for (std::size_t i = 0; i < names.size(); ++i) {
      const Quantity* quantity = quantity_of(names[i], wanted.numbers);
      const bool is_number = quantity != nullptr;
      const bool is_dispensable = is_number && quantity->is_dispensable;
      if (is_number || names_nodes[i]) {
        const auto [first, is_new] = seen.emplace(std::pair(names[i].stem, names[i].brackets), i);
        if (!is_new && !is_dispensable)
          header_.fail("two columns are named " + headings_[first->second]);
        columns_.push_back({i, is_number ? headings_[i] : names[i].stem, is_number, is_dispensable,
                            is_dispensable && quantity->domain.most <= 1});
      } else if (!names[i].stem.empty()) {
        unused.push_back(in_quotes(headings_[i]));
        unused_.push_back(i);
      }
    }
    if (!unused.empty()) warn(header_, "ignored columns: " + some_of(unused, unused.size()));
  }

  std::vector<std::size_t> number_columns() const {
    std::vector<std::size_t> positions;
    for (const Column& column : columns_) {
      if (column.is_number && !column.is_dispensable) positions.push_back(column.position);
    }
    return positions;
  }

  void note_unused_numbers(const RowScanner& row) {
    std::erase_if(unused_, [&](std::size_t position) {
      const bool is_number = position < row.cells().size() && holds_number(row.cells()[position]);
      if (is_number) remarks_.unused_numbers.push_back(headings_[position]);
      return is_number;
    });
  }

  /// Whether some number has a comma that can only be a decimal mark.
  bool has_decimal_commas() const {
    const std::vector<std::size_t> positions = number_columns();
    for (RowScanner row = header_; row.next();) {
      for (const std::size_t position : positions) {
        if (row.is_comment() || position >= row.cells().size()) continue;
        const std::string& cell = row.cells()[position];
        const std::size_t comma = cell.find(',');
        if (comma != std::string::npos && comma == cell.find_last_of(",.") && parse_real(cell)) {
          return true;
        }
      }
    }
    return false;
  }

  std::string number(const RowScanner& row, const Column& column, std::string cell) const {
    const bool is_share = column.is_share;
    if (column.is_dispensable && !is_share) {
      // A count that may as well be 1 as 1,000 is left to be refused as unusable.
      if (decimal_commas_ && may_group_thousands(cell, '.')) cell[cell.find('.')] = ',';
      return cell;
    }
    if (!is_share && decimal_commas_ && may_group_thousands(cell, '.')) {
      row.fail(
          fmt::format("{} is {} in a table with decimal commas, so the point may mark "
                      "thousands or decimals: write a comma, or no mark",
                      column.name, in_quotes(cell)));
    }
    if ((is_share || decimal_commas_) && may_group_thousands(cell, ',')) cell[cell.find(',')] = '.';
    return cell;
  }

  Value as_map(const RowScanner& row) {
    const std::size_t count = row.cells().size();
    const bool spaced = row.separator() == ' ';
    if (count > headings_.size() || (spaced && count < headings_.size())) {
      row.fail(fmt::format("the row has {}, but the header on line {} has {}. {}",
                           count_of(count, "cell"), header_.line(), headings_.size(),
                           spaced && row.cells().front().find("\u00a0") != std::string::npos
                               ? "No-break spaces do not part cells: replace them with plain ones"
                           : spaced
                               ? "Put names with spaces in double quotes, and - in an empty cell"
                               : "Put double quotes round a name or a number that holds the "
                                 "separator, such as a decimal comma"));
    }
    builder_.open(Value::Kind::map, row.line());
    for (const Column& column : columns_) {
      if (column.position >= count) continue;
      const std::string& cell = row.cells()[column.position];
      if (column.is_number && (cell == "-" || cell == "\u2013" || cell == "\u2014")) continue;
      builder_.entry(column.name, column.is_number ? number(row, column, cell) : cell, row.line());
    }
    builder_.close();
    return builder_.finish();
  }

  const RowScanner& header_;
  /// The row of units, or the header if there is none.
  RowScanner above_data_;
  std::vector<std::string> headings_;
  std::vector<Column> columns_;
  /// For each list of wanted names, the positions of its columns.
  std::vector<std::vector<std::size_t>> node_columns_;
  /// The columns that are not wanted, and in which no number has been seen yet.
  std::vector<std::size_t> unused_;
  bool decimal_commas_ = false;
  ValueBuilder builder_;
  TableRemarks remarks_;
};

}  // namespace

std::optional<RowScanner> find_header(const TextFile& file, const WantedColumns& required) {
  std::optional<RowScanner> best;
  int best_rank = 0;
  for (const char separator : table_separators) {
    RowScanner row(file, separator);
    try {
      for (int rows = 0; rows < most_title_rows && row.next(); ++rows) {
        const int rank = header_rank(row, required);
        if (rank > best_rank) best = row;
        best_rank = std::max(best_rank, rank);
      }
    } catch (const InputError&) {
      continue;  // The quotes do not pair up under this separator.
    }
  }
  return best;
}

TableRemarks read_rows(const RowScanner& header, const WantedColumns& wanted,
                       const std::function<void(const Value&)>& take) {
  return RowReader(header, wanted).read(take);
}

}  // namespace entcap
