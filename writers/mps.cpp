#include <algorithm>
#include <numeric>
#include <tuple>

#include "entcap/model_file.hpp"
#include "writers/formats.hpp"
#include "writers/names.hpp"
#include "writers/table.hpp"

namespace entcap {
namespace {

/// The linear coefficients by column: variable j has entries[starts[j]] up to starts[j + 1].
struct ByColumn {
  struct Entry {
    std::size_t row = 0;
    double coefficient = 0;
  };

  explicit ByColumn(const Table& table) : starts(table.variables.size() + 1) {
    for (const Table::Relation& row : table.rows) {
      for (const Term& term : row.body->terms()) ++starts[term.variable + 1];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    entries.resize(starts.back());
    std::vector<std::size_t> next = starts;
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      for (const Term& term : table.rows[row].body->terms()) {
        entries[next[term.variable]++] = {row, term.coefficient};
      }
    }
  }

  std::vector<std::size_t> starts;
  std::vector<Entry> entries;
};

void write_mps_rows(const Table& table, TextSink& out) {
  out.line("ROWS");
  out.line(" N ", objective_name);
  for (const Table::Relation& row : table.rows) {
    out.line(" ", std::string_view(&row.sense, 1), " ", row.name);
  }
}

void write_columns(const Table& table, int sign, TextSink& out) {
  const ByColumn matrix(table);
  bool in_integers = false;
  const auto mark = [&](bool integer) {
    if (integer != in_integers) out.line(" MARKER 'MARKER' ", integer ? "'INTORG'" : "'INTEND'");
    in_integers = integer;
  };
  out.line("COLUMNS");
  for (std::size_t j = 0; j < table.variables.size(); ++j) {
    const auto& [column, cost] = table.variables[j];
    mark(column.integer);
    // A column exists only if it has an entry.
    if (cost != 0 || matrix.starts[j] == matrix.starts[j + 1]) {
      out.line(" ", column.name, " ", objective_name, " ", sign * cost);
    }
    for (std::size_t k = matrix.starts[j]; k < matrix.starts[j + 1]; ++k) {
      const auto [row, coefficient] = matrix.entries[k];
      out.line(" ", column.name, " ", table.rows[row].name, " ", coefficient);
    }
  }
  mark(false);
}

void write_sides(const Table& table, TextSink& out) {
  out.line("RHS");
  for (const Table::Relation& row : table.rows) {
    if (row.side != 0) out.line(" RHS ", row.name, " ", row.side);
  }
}

/// Readers differ on every default but a lower bound of 0, above all for integers.
void write_mps_bounds(const Table& table, TextSink& out) {
  out.line("BOUNDS");
  for (const auto& [column, cost] : table.variables) {
    if (column.lower == column.upper) {
      out.line(" FX BND ", column.name, " ", column.lower);
    } else if (column.lower == -infinity && column.upper == infinity) {
      out.line(" FR BND ", column.name);
    } else {
      if (column.lower == -infinity) out.line(" MI BND ", column.name);
      if (column.lower > -infinity) out.line(" LO BND ", column.name, " ", column.lower);
      if (column.upper == infinity) out.line(" PL BND ", column.name);
      if (column.upper < infinity) out.line(" UP BND ", column.name, " ", column.upper);
    }
  }
}

void write_entry(const Table& table, const Product& entry, TextSink& out) {
  out.line(" ", table.name(entry.first), " ", table.name(entry.second), " ", entry.coefficient);
}

/// One triangle of Q, for the objective ½ xᵀQx.
void write_quadratic_objective(const Table& table, const Expression& objective, int sign,
                               TextSink& out) {
  if (objective.products().empty()) return;
  out.line("QUADOBJ");
  for (const auto [first, second, coefficient] : objective.products()) {
    write_entry(table, {first, second, sign * coefficient * (first == second ? 2 : 1)}, out);
  }
}

/// The whole of a symmetric Q, for the row xᵀQx.
void write_quadratic_row(const Table& table, const Table::Relation& row, TextSink& out) {
  if (row.body->products().empty()) return;
  std::vector<Product> entries;
  for (const auto [first, second, coefficient] : row.body->products()) {
    entries.push_back({first, second, first == second ? coefficient : coefficient / 2});
    if (first != second) entries.push_back({second, first, coefficient / 2});
  }
  std::sort(entries.begin(), entries.end(), [](const Product& a, const Product& b) {
    return std::tie(a.first, a.second) < std::tie(b.first, b.second);
  });
  out.line("QCMATRIX ", row.name);
  for (const Product& entry : entries) write_entry(table, entry, out);
}

}  // namespace

void write_mps(const Model& model, std::string_view comment, TextSink& out) {
  const Table table(model);
  const int sign = objective_sign(model, ModelFormat::mps);
  out.comment("*", comment);
  if (sign < 0) out.comment("*", "The model maximises. This file minimises its negated objective.");
  // Without FREE, CBC reads short names by their column positions.
  out.line("NAME ", problem_name(model), " FREE");
  write_mps_rows(table, out);
  write_columns(table, sign, out);
  write_sides(table, out);
  write_mps_bounds(table, out);
  write_quadratic_objective(table, model.objective(), sign, out);
  for (const Table::Relation& row : table.rows) write_quadratic_row(table, row, out);
  out.line("ENDATA");
}

}  // namespace entcap
