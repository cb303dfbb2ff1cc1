#include <cmath>

#include "writers/formats.hpp"
#include "writers/names.hpp"
#include "writers/table.hpp"

namespace entcap {
namespace {

void write_term(double coefficient, std::string_view variable, TextSink& out) {
  out.wrap();
  out.add(coefficient < 0 ? " - " : " + ");
  if (std::abs(coefficient) != 1) out.add(std::abs(coefficient), " ");
  out.add(variable);
}

void write_products(const Table& table, const Expression& body, double factor, TextSink& out) {
  out.add(" + [");
  for (const Product& product : body.products()) {
    write_term(factor * product.coefficient, table.name(product.first), out);
    if (product.first == product.second) {
      out.add(" ^2");
    } else {
      out.add(" * ", table.name(product.second));
    }
  }
  out.add(" ]");
}

/// Readers number the variables as they meet them. So all stand here, in order, with 0 if need be.
void write_objective(const Model& model, const Table& table, TextSink& out) {
  out.line(model.sense() == Sense::maximize ? "Maximize" : "Minimize");
  out.add(" ", objective_name, ":");
  for (const Table::Variable& variable : table.variables) {
    write_term(variable.cost, variable.column.name, out);
  }
  if (!model.objective().products().empty()) {
    write_products(table, model.objective(), 2, out);
    out.add(" / 2");
  }
  out.line();
}

void write_lp_rows(const Table& table, TextSink& out) {
  out.line("Subject To");
  for (const Table::Relation& row : table.rows) {
    out.add(" ", row.name, ":");
    for (const Term& term : row.body->terms()) {
      write_term(term.coefficient, table.name(term.variable), out);
    }
    if (!row.body->products().empty()) {
      write_products(table, *row.body, 1, out);
    } else if (row.body->terms().empty()) {
      write_term(0, table.name(0), out);
    }
    out.wrap();
    out.line(row.sense == 'L' ? " <= " : row.sense == 'G' ? " >= " : " = ", row.side);
  }
}

void write_lp_bounds(const Table& table, TextSink& out) {
  out.line("Bounds");
  for (const auto& [column, cost] : table.variables) {
    if (column.lower == column.upper) {
      out.line(" ", column.name, " = ", column.lower);
    } else if (column.upper < infinity) {
      out.line(" ", column.lower, " <= ", column.name, " <= ", column.upper);
    } else if (column.lower > -infinity) {
      out.line(" ", column.name, " >= ", column.lower);
    } else {
      out.line(" ", column.name, " free");
    }
  }
}

void write_integers(const Table& table, TextSink& out) {
  bool any = false;
  for (const auto& [column, cost] : table.variables) {
    if (!column.integer) continue;
    if (!any) out.line("Generals");
    any = true;
    out.line(" ", column.name);
  }
}

}  // namespace

void write_lp(const Model& model, std::string_view comment, TextSink& out) {
  const Table table(model);
  out.comment("\\", problem_name(model));
  out.comment("\\", comment);
  write_objective(model, table, out);
  write_lp_rows(table, out);
  write_lp_bounds(table, out);
  write_integers(table, out);
  out.line("End");
}

}  // namespace entcap
