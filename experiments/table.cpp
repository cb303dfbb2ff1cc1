#include "experiments/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "entcap/quantities.hpp"
#include "experiments/plan.hpp"
#include "network/formats/text.hpp"
#include "output/text_table.hpp"
#include "pictures/markup.hpp"

namespace entcap::experiments {
namespace {

using pictures::printable;

using Row = std::vector<Cell>;

/// The columns after the swept values, with their cells.
std::vector<std::pair<std::string, Cell>> result_cells(const PointResult& point,
                                                       const std::string& unit,
                                                       const std::optional<double>& slot_time,
                                                       const Point& place) {
  const CapacityResult result = point.result.value_or(CapacityResult());
  const Interval interval = result.interval.value_or(Interval());
  const std::optional<Interval> paired = result.paired_share.value_or(Figure()).interval;
  const auto known = [&](const Cell& cell) { return point.result ? cell : Cell(); };
  const auto sampled = [&](const Cell& cell) { return result.interval ? cell : Cell(); };
  return {
      {"capacity", cell_of(result.capacity)},
      {"lower", known(result.lower)},
      {"upper", known(result.upper)},
      {"exact", known(result.exact)},
      {"interval_low", sampled(interval.low)},
      {"interval_high", sampled(interval.high)},
      {"interval_confidence", sampled(interval.confidence)},
      {"share_of_optimum", cell_of(point.share_of_optimum())},
      {"full_snapshot_capacity", cell_of(result.full_snapshot_capacity)},
      {"method_used", known(std::string(name_of(result.method)))},
      {"stop", known(std::string(name_of(result.stop)))},
      {"snapshots_solved", known(result.snapshots_solved)},
      {"samples_drawn", known(result.samples)},
      {"seconds", known(result.seconds)},
      {"models", point.models.empty() ? Cell() : point.models},
      {"status", point.status()},
      {"error", point.error.empty() ? Cell() : point.error},
      {"interval_allows_for_unseen", sampled(interval.allows_for_unseen)},
      {"interval_proven", sampled(interval.proven)},
      {"unit", unit},
      {"per_second", result.capacity && slot_time ? Cell(*result.capacity / *slot_time) : Cell()},
      {"hops", cell_of(place.separation.hops)},
      {"distance_km", cell_of(place.separation.km)},
      {"share_low", paired ? Cell(paired->low) : Cell()},
      {"share_high", paired ? Cell(paired->high) : Cell()},
      {"direct_bound", cell_of(place.direct_bound)}};
}

std::string csv_text(std::string text) {
  const std::string_view start = trimmed(text);
  const bool formula = !start.empty() && start.find_first_of("=+-@") == 0;
  if (formula || text.find_first_of("\t\r") == 0) text.insert(0, "'");
  if (text.find_first_of(",;\"\t\r\n") == std::string::npos && trimmed(text) == text) return text;
  std::string field = "\"";
  for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
  return field + '"';
}

struct CsvField {
  std::string operator()(std::monostate) const { return ""; }
  std::string operator()(const std::string& text) const { return csv_text(text); }
  std::string operator()(auto value) const { return fmt::format("{}", value); }
};

struct ShortText {
  std::string_view column;

  std::string operator()(std::monostate) const { return ""; }
  std::string operator()(const std::string& text) const { return printable(text); }
  std::string operator()(bool value) const { return value ? "yes" : "no"; }
  std::string operator()(std::uint64_t value) const { return std::to_string(value); }
  std::string operator()(double value) const {
    if (column == "share_of_optimum") return fmt::format("{:.1f}%", 100 * value);
    if (column == "std_error") return fmt::format("{:.3g}", value);
    if (column == "seconds") return fmt::format("{:.2f}", value);
    if (column == "lower" || column == "interval_low") return rounded(value, 7, -1);
    if (column == "upper" || column == "interval_high") return rounded(value, 7, 1);
    return fmt::format("{:.7g}", value);
  }
};

/// The unit of every row; empty if they differ.
std::string common_unit(const Table& table) {
  const auto column = std::ranges::find(table.columns, "unit");
  if (column == table.columns.end() || table.rows.empty()) return "";
  const auto index = column - table.columns.begin();
  const Cell& first = table.rows.front()[index];
  const bool same =
      std::ranges::all_of(table.rows, [&](const Row& row) { return row[index] == first; });
  return same ? std::visit(ShortText{}, first) : "";
}

/// Whether a column of results tells a reader anything.
bool is_telling(const Table& table, std::size_t column) {
  const auto any_other_than = [&](const std::string& name, const Cell& usual) {
    const auto index =
        std::find(table.columns.begin(), table.columns.end(), name) - table.columns.begin();
    return std::any_of(table.rows.begin(), table.rows.end(),
                       [&](const Row& row) { return row[index] != usual && row[index] != Cell(); });
  };
  const std::string& name = table.columns[column];
  if (name == "lower" || name == "upper") return any_other_than("exact", true);
  if (name == "share_of_optimum") return any_other_than(name, 1.0);
  if (name == "interval_allows_for_unseen") return any_other_than(name, true);
  if (name == "status") return any_other_than(name, std::string("done"));
  if (name == "left_out") return any_other_than(name, std::uint64_t{0});
  if (name == "unit") return common_unit(table).empty();
  constexpr std::array shown = {"per_second",   "capacity",      "exact",
                                "interval_low", "interval_high", "method_used",
                                "seconds",      "std_error",     "count"};
  return std::find(shown.begin(), shown.end(), name) != shown.end() && any_other_than(name, Cell());
}

}  // namespace

Table make_table(const Experiment& experiment, const std::vector<PointResult>& results) {
  const Plan& plan = experiment.plan();
  check_results(plan, results);
  Table table;
  const std::size_t first = plan.lists_networks ? 0 : 1;
  const std::vector<Variable>& variables = plan.variables();
  for (std::size_t i = first; i < variables.size(); ++i) {
    for (const std::string& column : variables[i].columns) table.columns.push_back(column);
  }
  table.swept = table.columns.size();
  for (const auto& [column, cell] : result_cells({}, "", {}, {})) table.columns.push_back(column);

  for (std::size_t point = 0; point < results.size(); ++point) {
    Row& row = table.rows.emplace_back();
    for (std::size_t i = first; i < variables.size(); ++i) {
      const Row& cells = plan.choice(plan.points[point], i).cells;
      row.insert(row.end(), cells.begin(), cells.end());
    }
    const Point& place = plan.points[point];
    for (const auto& [column, cell] : result_cells(
             results[point], plan.unit(place), plan.settings(place).asked.block.slot_time, place)) {
      row.push_back(cell);
    }
  }
  return table;
}

std::string table_csv(const Table& table) {
  std::string csv;
  const auto add = [&](const Row& row) {
    for (const Cell& cell : row) csv += std::visit(CsvField(), cell) + ',';
    csv.back() = '\n';
  };
  add(Row(table.columns.begin(), table.columns.end()));
  for (const Row& row : table.rows) add(row);
  return csv;
}

Digest make_digest(const Table& table, std::size_t most_rows) {
  Digest digest{.swept = table.swept};
  digest.rows.resize(std::min(most_rows, table.rows.size()));
  const std::string unit = common_unit(table);
  digest.unit_note = unit.empty() ? "Each row names the unit of its capacity."
                                  : fmt::format("Capacities are in {}.", unit);
  digest.rows_left_out = table.rows.size() - digest.rows.size();
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::string& name = table.columns[column];
    if (column >= table.swept && !is_telling(table, column)) continue;
    std::string& heading = digest.headings.emplace_back(printable(name));
    if (column >= table.swept) std::replace(heading.begin(), heading.end(), '_', ' ');
    bool numeric = false;
    for (std::size_t row = 0; row < digest.rows.size(); ++row) {
      const Cell& cell = table.rows[row][column];
      digest.rows[row].push_back(std::visit(ShortText{name}, cell));
      numeric = numeric || std::holds_alternative<double>(cell) ||
                std::holds_alternative<std::uint64_t>(cell);
    }
    digest.numeric.push_back(numeric);
  }
  return digest;
}

std::string digest_text(const Digest& digest, std::size_t width) {
  TextTable lines = digest.rows;
  lines.insert(lines.begin(), digest.headings);
  std::string text = aligned_within(lines, width, digest.swept);
  if (digest.rows_left_out > 0) text += fmt::format("… and {} more\n", digest.rows_left_out);
  return text + digest.unit_note + '\n';
}

}  // namespace entcap::experiments
