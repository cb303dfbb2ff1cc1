#include "network/formats/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "entcap/error.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

using attributes::Names;

/// How many rows of title and notes may stand above a header.
constexpr int most_title_rows = 100;

/// "Length (km)" gives length_km.
std::string column_name(std::string_view heading) {
  std::string name;
  for (const char letter : lower_case(trimmed(heading))) {
    const bool in_word = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ||
                         (letter & 0x80) != 0 || letter == '{';
    if (in_word || (!name.empty() && name.back() != '_')) name += in_word ? letter : '_';
  }
  if (name.ends_with('_')) name.pop_back();
  return name;
}

bool is_among(const std::string& name, const std::vector<Names>& lists) {
  return std::any_of(lists.begin(), lists.end(), [&](Names names) {
    return std::find(names.begin(), names.end(), name) != names.end();
  });
}

/// The header's cells, less the # that may stand before a header of plain columns.
std::vector<std::string> headings_of(const RowScanner& header) {
  std::vector<std::string> headings = header.cells();
  if (header.separator() == ' ' && headings.front() == "#") headings.erase(headings.begin());
  return headings;
}

/// How surely `row` is the header: 0 unless it has a column for each of `required`. A comment, or
/// a title such as "Links from Delft to Zwolle" split at its spaces, serves only if no other does.
int header_rank(const RowScanner& row, const std::vector<Names>& required) {
  std::vector<std::string> names;
  for (const std::string& heading : headings_of(row)) names.push_back(column_name(heading));
  for (const Names wanted : required) {
    const auto matches = [&](const std::string& name) { return is_among(name, {wanted}); };
    if (std::none_of(names.begin(), names.end(), matches)) return 0;
  }
  const bool sure =
      row.separator() != ' ' || (is_among(names.front(), required) && is_among(names[1], required));
  return 1 + 2 * sure + !row.is_comment();
}

struct Column {
  std::size_t position;
  std::string name;
  bool is_number;
  bool in_percent;
};

class RowReader {
 public:
  RowReader(const RowScanner& header, const std::vector<Names>& names,
            const std::vector<Names>& numbers)
      : header_(header), headings_(headings_of(header)), builder_(header.file().name) {
    std::vector<std::string> unused;
    for (std::size_t i = 0; i < headings_.size(); ++i) {
      const std::string name = column_name(headings_[i]);
      const bool is_number = is_among(name, numbers);
      if (is_number || is_among(name, names)) {
        add_column({i, name, is_number, headings_[i].find('%') != std::string::npos});
      } else if (!name.empty()) {
        unused.push_back(in_quotes(headings_[i]));
      }
    }
    if (!unused.empty()) warn(header, "ignored columns: " + some_of(unused, unused.size()));
    decimal_commas_ = has_decimal_commas();
  }

  std::vector<std::string> read(const std::function<void(const Value&)>& take) {
    bool warned = false;
    for (RowScanner row = header_; row.next();) {
      if (row.cells() == header_.cells()) continue;
      if (!row.is_comment()) {
        take(as_map(row));
      } else if (!warned && row.separator() != ' ' && row.cells().size() == headings_.size()) {
        warn(row, "a row that begins with # is a comment; put an id with # in double quotes");
        warned = true;
      }
    }
    return warnings_;
  }

 private:
  void warn(const RowScanner& row, const std::string& text) {
    warnings_.emplace_back(InputError(row.file().name, row.line(), text).what());
  }

  void add_column(const Column& column) {
    for (const Column& earlier : columns_) {
      if (earlier.name == column.name) header_.fail("two columns are named " + column.name);
    }
    columns_.push_back(column);
  }

  /// Whether some number has a comma that can only be a decimal mark.
  bool has_decimal_commas() const {
    for (RowScanner row = header_; row.next();) {
      for (const Column& column : columns_) {
        if (row.is_comment() || !column.is_number || column.position >= row.cells().size())
          continue;
        const std::string& cell = row.cells()[column.position];
        const std::size_t comma = cell.find(',');
        if (comma != std::string::npos && comma == cell.find_last_of(",.") && parse_real(cell)) {
          return true;
        }
      }
    }
    return false;
  }

  std::string number(const RowScanner& row, const Column& column, std::string cell) const {
    if (decimal_commas_ && may_group_thousands(cell, '.')) {
      row.fail(
          fmt::format("{} is {} in a table with decimal commas, so the point may mark "
                      "thousands or decimals: write a comma, or no mark",
                      column.name, in_quotes(cell)));
    }
    if (decimal_commas_ && may_group_thousands(cell, ',')) cell[cell.find(',')] = '.';
    if (column.in_percent && !cell.empty() && !cell.ends_with('%')) cell += '%';
    return cell;
  }

  Value as_map(const RowScanner& row) {
    const std::size_t count = row.cells().size();
    const bool spaced = row.separator() == ' ';
    if (count > headings_.size() || (spaced && count < headings_.size())) {
      row.fail(fmt::format("the row has {}, but the header on line {} has {}. {}",
                           count_of(count, "cell"), header_.line(), headings_.size(),
                           spaced ? "Put names with spaces in double quotes, and - in an empty cell"
                                  : "Put double quotes round a name or a number that holds the "
                                    "separator, such as a decimal comma"));
    }
    builder_.open(Value::Kind::map, row.line());
    for (const Column& column : columns_) {
      if (column.position >= count) continue;
      const std::string& cell = row.cells()[column.position];
      if (column.is_number && cell == "-") continue;
      builder_.entry(column.name, column.is_number ? number(row, column, cell) : cell, row.line());
    }
    builder_.close();
    return builder_.finish();
  }

  const RowScanner& header_;
  std::vector<std::string> headings_;
  std::vector<Column> columns_;
  bool decimal_commas_ = false;
  ValueBuilder builder_;
  std::vector<std::string> warnings_;
};

}  // namespace

std::optional<RowScanner> find_header(const TextFile& file, const std::vector<Names>& required) {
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

std::vector<std::string> read_rows(const RowScanner& header, const std::vector<Names>& names,
                                   const std::vector<Names>& numbers,
                                   const std::function<void(const Value&)>& take) {
  return RowReader(header, names, numbers).read(take);
}

}  // namespace entcap
