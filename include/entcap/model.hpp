// A mixed-integer program with linear or quadratic constraints and objective.
//
//   entcap::Model model("knapsack");
//   const auto tent = model.add_binary("tent");
//   const auto water = model.add_continuous("water", 0, 4);
//   model.add_constraint(3 * tent + water <= 5, "weight");
//   model.maximize(10 * tent + 2 * water);
//
// solve.hpp solves a linear model, and model_file.hpp writes any model for another solver.
// A Model is a value. Whatever would make it invalid throws InputError and changes nothing.
// A copy shares the variables that exist when it is made, and no later ones.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "entcap/expression.hpp"
#include "entcap/lineage.hpp"

namespace entcap {

enum class Sense { minimize, maximize };

/// What a model knows of a variable.
struct Column {
  std::string name;
  double lower = 0;
  double upper = infinity;
  bool integer = false;

  bool is_binary() const { return integer && lower == 0 && upper == 1; }
  bool operator==(const Column&) const = default;
};

/// A stored constraint: lower ≤ body ≤ upper, with at least one side finite. The body has no
/// constant, and its terms and products are sorted, distinct and not zero.
struct Row {
  std::string name;
  double lower = -infinity;
  Expression body;
  double upper = infinity;
};

struct Violation {
  enum class Kind { bound, integrality, constraint };
  Kind kind = Kind::constraint;
  /// Into Model::constraints() for a constraint, else into Model::variables().
  std::size_t index = 0;
  double amount = 0;
};

struct Evaluation {
  double objective = 0;
  std::vector<Violation> violations;

  bool feasible() const { return violations.empty(); }
};

class Model {
 public:
  explicit Model(std::string name = "");

  /// Names are for people: any text will do, and they may repeat.
  Variable add_continuous(std::string name, double lower = 0, double upper = infinity);
  /// The bounds are rounded inward to whole numbers.
  Variable add_integer(std::string name, double lower = 0, double upper = infinity);
  Variable add_binary(std::string name);
  /// Returns the constraint's index.
  std::size_t add_constraint(Constraint constraint, std::string name = "");
  void minimize(Expression objective);
  void maximize(Expression objective);

  const std::string& name() const { return name_; }
  const std::vector<Column>& variables() const { return columns_; }
  const std::vector<Row>& constraints() const { return rows_; }
  /// Simplified like a row's body, but with its constant. 0 until one is set.
  const Expression& objective() const { return objective_; }
  Sense sense() const { return sense_; }
  bool is_linear() const;
  const Lineage& lineage() const { return lineage_; }

  Variable variable(std::size_t index) const;
  /// The first variable of this name, by a linear search.
  std::optional<Variable> find_variable(std::string_view name) const;

  /// Checks a candidate solution, one value a variable. A bound or a constraint may be missed by
  /// `tolerance` × the larger of 1 and its largest term, and a whole number by `tolerance`.
  Evaluation evaluate(std::span<const double> values, double tolerance = 1e-6) const;
  /// Such as "constraint 'weight' is violated by 0.5".
  std::string describe(const Violation& violation) const;

 private:
  Variable add_variable(Column column);
  void set_objective(Sense sense, Expression objective);
  void admit(Expression& expression, std::string_view kind, std::string_view name) const;

  Lineage lineage_;
  std::string name_;
  std::vector<Column> columns_;
  std::vector<Row> rows_;
  Expression objective_;
  Sense sense_ = Sense::minimize;
};

}  // namespace entcap
