#include "entcap/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "entcap/error.hpp"

namespace entcap {
namespace {

/// False for NaN too.
bool holds_a_number(double lower, double upper) {
  return lower <= upper && lower < infinity && upper > -infinity;
}

/// How far `value` lies outside its bounds; infinity if it is no finite number.
double excess(double lower, double value, double upper) {
  return std::isfinite(value) ? std::max(lower - value, value - upper) : infinity;
}

double largest_term(const Expression& body, std::span<const double> values) {
  double largest = 1;
  for (const Term& term : body.terms()) {
    largest = std::max(largest, std::abs(term.coefficient * values[term.variable]));
  }
  for (const Product& item : body.products()) {
    largest =
        std::max(largest, std::abs(item.coefficient * values[item.first] * values[item.second]));
  }
  return largest;
}

std::string label(const std::string& name, std::size_t index) {
  return name.empty() ? std::to_string(index) : fmt::format("'{}'", name);
}

}  // namespace

Model::Model(std::string name) : name_(std::move(name)) {}

Variable Model::add_continuous(std::string name, double lower, double upper) {
  return add_variable({std::move(name), lower, upper, false});
}

Variable Model::add_integer(std::string name, double lower, double upper) {
  return add_variable({std::move(name), std::ceil(lower), std::floor(upper), true});
}

Variable Model::add_binary(std::string name) {
  return add_integer(std::move(name), 0, 1);
}

Variable Model::add_variable(Column column) {
  if (!holds_a_number(column.lower, column.upper)) {
    throw InputError(fmt::format("variable '{}' has no value between its bounds {} and {}",
                                 column.name, column.lower, column.upper));
  }
  columns_.push_back(std::move(column));
  return lineage_.add();
}

void Model::admit(Expression& expression, std::string_view kind, std::string_view name) const {
  expression.simplify();
  bool finite = std::isfinite(expression.constant_);
  for (const Term& term : expression.terms_) finite = finite && std::isfinite(term.coefficient);
  for (const Product& product : expression.products_) {
    finite = finite && std::isfinite(product.coefficient);
  }
  if (!lineage_.has_variables_of(expression)) {
    throw InputError(fmt::format(
        "{} '{}' uses a variable of another model, or one added to another copy of this model",
        kind, name));
  }
  if (!finite) throw InputError(fmt::format("{} '{}' has a number that is not finite", kind, name));
}

std::size_t Model::add_constraint(Constraint constraint, std::string name) {
  admit(constraint.body, "constraint", name);
  const double lower = constraint.lower - constraint.body.constant_;
  const double upper = constraint.upper - constraint.body.constant_;
  if (!holds_a_number(lower, upper) || (lower == -infinity && upper == infinity)) {
    throw InputError(fmt::format("constraint '{}' cannot have the bounds {} and {}", name,
                                 constraint.lower, constraint.upper));
  }
  constraint.body.constant_ = 0;
  rows_.push_back({std::move(name), lower, std::move(constraint.body), upper});
  return rows_.size() - 1;
}

void Model::minimize(Expression objective) {
  set_objective(Sense::minimize, std::move(objective));
}

void Model::maximize(Expression objective) {
  set_objective(Sense::maximize, std::move(objective));
}

void Model::set_objective(Sense sense, Expression objective) {
  admit(objective, "the objective of", name_);
  objective_ = std::move(objective);
  sense_ = sense;
}

bool Model::is_linear() const {
  return objective_.products().empty() &&
         std::all_of(rows_.begin(), rows_.end(),
                     [](const Row& row) { return row.body.products().empty(); });
}

Variable Model::variable(std::size_t index) const {
  if (index >= columns_.size()) {
    throw InputError(fmt::format("the model has no variable {}", index));
  }
  return lineage_.variable(index);
}

std::optional<Variable> Model::find_variable(std::string_view name) const {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (columns_[i].name == name) return variable(i);
  }
  return std::nullopt;
}

Evaluation Model::evaluate(std::span<const double> values, double tolerance) const {
  if (values.size() != columns_.size()) {
    throw InputError(fmt::format("the model has {} variables, but {} values are given",
                                 columns_.size(), values.size()));
  }
  Evaluation result{.objective = objective_.evaluate(values)};
  const auto check = [&](Violation::Kind kind, std::size_t index, double amount, double scale) {
    if (amount == infinity || amount > tolerance * scale) {
      result.violations.push_back({kind, index, amount});
    }
  };
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const Column& column = columns_[i];
    check(Violation::Kind::bound, i, excess(column.lower, values[i], column.upper),
          std::max(1.0, std::abs(values[i])));
    if (column.integer) {
      check(Violation::Kind::integrality, i, std::abs(values[i] - std::round(values[i])), 1);
    }
  }
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Row& row = rows_[i];
    check(Violation::Kind::constraint, i, excess(row.lower, row.body.evaluate(values), row.upper),
          largest_term(row.body, values));
  }
  return result;
}

std::string Model::describe(const Violation& violation) const {
  const std::size_t index = violation.index;
  if (violation.kind == Violation::Kind::constraint) {
    return fmt::format("constraint {} is violated by {:g}", label(rows_.at(index).name, index),
                       violation.amount);
  }
  return fmt::format("variable {} is {:g} away from {}", label(columns_.at(index).name, index),
                     violation.amount,
                     violation.kind == Violation::Kind::bound ? "its bounds" : "a whole number");
}

}  // namespace entcap
