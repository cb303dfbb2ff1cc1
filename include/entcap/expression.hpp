// Linear and quadratic expressions, and constraints on them. model.hpp hands out the variables.
//
//   entcap::Expression cost = 3 * x + y / 2 - x * y + 1;
//   entcap::Constraint budget = cost <= 10;
//
// Expressions are values. `sum += term` costs the size of the term, so build long sums that way.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace entcap {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A handle to a variable of one Model, and of the copies made after the variable was added.
class Variable {
 public:
  /// The position in Model::variables(), and in any vector of values.
  std::size_t index() const { return index_; }

 private:
  friend class Expression;
  friend class Lineage;
  Variable(std::uint64_t model, std::uint64_t copy, std::size_t index)
      : model_(model), copy_(copy), index_(index) {}

  /// The same for a model and all its copies.
  std::uint64_t model_;
  /// Which of them added the variable. It equals `model_` for the original.
  std::uint64_t copy_;
  std::size_t index_;
};

/// coefficient × variable
struct Term {
  std::size_t variable = 0;
  double coefficient = 0;

  bool operator==(const Term&) const = default;
};

/// coefficient × first × second, with first ≤ second.
struct Product {
  std::size_t first = 0;
  std::size_t second = 0;
  double coefficient = 0;

  bool operator==(const Product&) const = default;
};

/// A polynomial of degree two at most. A higher degree, or variables of two models in one
/// expression, throws InputError.
class Expression {
 public:
  Expression(double constant = 0) : constant_(constant) {}
  Expression(Variable variable) { add(1, variable); }

  double constant() const { return constant_; }
  /// A variable may stand here more than once until the expression is put into a model.
  const std::vector<Term>& terms() const { return terms_; }
  const std::vector<Product>& products() const { return products_; }

  /// The value when variable i is values[i].
  double evaluate(std::span<const double> values) const;

  /// Adds coefficient × variable with no temporary.
  Expression& add(double coefficient, Variable variable);
  Expression& operator+=(const Expression& other);
  Expression& operator-=(const Expression& other);
  Expression& operator*=(const Expression& other);
  Expression& operator/=(double divisor);

 private:
  friend class Lineage;
  friend class Model;
  void join(Variable variable);
  void join(const Expression& other);
  void add_multiple(double factor, const Expression& other);
  /// Sorts by variable, merges repeats, and drops exact zeros but nothing else.
  void simplify();

  /// 0 until a variable enters.
  std::uint64_t model_ = 0;
  /// The last variable in use of those that the original model added, and of those that each of
  /// its copies added. A model that has these has all the others too.
  std::size_t last_of_original_ = 0;
  std::vector<Variable> last_of_copies_;
  double constant_ = 0;
  std::vector<Term> terms_;
  std::vector<Product> products_;
};

Expression operator+(Expression left, const Expression& right);
Expression operator-(Expression left, const Expression& right);
Expression operator*(Expression left, const Expression& right);
Expression operator/(Expression left, double right);
Expression operator-(Expression operand);

/// lower ≤ body ≤ upper. Write a range as `Constraint{1, x + y, 4}`.
struct Constraint {
  double lower = -infinity;
  Expression body;
  double upper = infinity;
};

Constraint operator<=(Expression left, const Expression& right);
Constraint operator>=(Expression left, const Expression& right);
Constraint operator==(Expression left, const Expression& right);

}  // namespace entcap
