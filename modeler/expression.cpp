#include "entcap/expression.hpp"

#include <algorithm>
#include <utility>

#include "entcap/error.hpp"

namespace entcap {
namespace {

/// Equal keys are summed in the order they were written, so the result is the same everywhere.
template <class Item, class Key>
void merge_repeats(std::vector<Item>& items, Key key) {
  const auto before = [&](const Item& a, const Item& b) { return key(a) < key(b); };
  if (!std::is_sorted(items.begin(), items.end(), before)) {
    std::stable_sort(items.begin(), items.end(), before);
  }
  std::size_t kept = 0;
  for (const Item& item : items) {
    if (kept > 0 && key(items[kept - 1]) == key(item)) {
      items[kept - 1].coefficient += item.coefficient;
    } else {
      items[kept++] = item;
    }
  }
  items.resize(kept);
  std::erase_if(items, [](const Item& item) { return item.coefficient == 0; });
}

int degree(const Expression& expression) {
  if (!expression.products().empty()) return 2;
  return expression.terms().empty() ? 0 : 1;
}

}  // namespace

double Expression::evaluate(std::span<const double> values) const {
  const auto value = [&](std::size_t variable) {
    if (variable >= values.size()) throw InputError("a variable of the expression has no value");
    return values[variable];
  };
  double sum = constant_;
  for (const Term& term : terms_) sum += term.coefficient * value(term.variable);
  for (const Product& product : products_) {
    sum += product.coefficient * value(product.first) * value(product.second);
  }
  return sum;
}

void Expression::join(Variable variable) {
  if (model_ != 0 && model_ != variable.model_) {
    throw InputError("an expression cannot mix the variables of two models");
  }
  model_ = variable.model_;
  if (variable.copy_ == model_) {
    last_of_original_ = std::max(last_of_original_, variable.index_);
    return;
  }
  for (Variable& last : last_of_copies_) {
    if (last.copy_ != variable.copy_) continue;
    last.index_ = std::max(last.index_, variable.index_);
    return;
  }
  last_of_copies_.push_back(variable);
}

void Expression::join(const Expression& other) {
  if (other.model_ == 0) return;
  join(Variable(other.model_, other.model_, other.last_of_original_));
  for (const Variable variable : other.last_of_copies_) join(variable);
}

Expression& Expression::add(double coefficient, Variable variable) {
  join(variable);
  terms_.push_back({variable.index_, coefficient});
  return *this;
}

void Expression::add_multiple(double factor, const Expression& other) {
  join(other);
  // By index and up to the old size, since `other` may be this expression.
  for (std::size_t i = 0, size = other.terms_.size(); i < size; ++i) {
    terms_.push_back(other.terms_[i]);
    terms_.back().coefficient *= factor;
  }
  for (std::size_t i = 0, size = other.products_.size(); i < size; ++i) {
    products_.push_back(other.products_[i]);
    products_.back().coefficient *= factor;
  }
}

Expression& Expression::operator+=(const Expression& other) {
  add_multiple(1, other);
  constant_ += other.constant_;
  return *this;
}

Expression& Expression::operator-=(const Expression& other) {
  add_multiple(-1, other);
  constant_ -= other.constant_;
  return *this;
}

Expression& Expression::operator*=(const Expression& other) {
  if (degree(*this) + degree(other) > 2) {
    throw InputError("an expression cannot have a degree above two");
  }
  Expression result(constant_ * other.constant_);
  result.join(*this);
  result.join(other);
  if (other.constant_ != 0) result.add_multiple(other.constant_, *this);
  if (constant_ != 0) result.add_multiple(constant_, other);
  for (const Term& a : terms_) {
    for (const Term& b : other.terms_) {
      const auto [first, second] = std::minmax(a.variable, b.variable);
      result.products_.push_back({first, second, a.coefficient * b.coefficient});
    }
  }
  return *this = std::move(result);
}

Expression& Expression::operator/=(double divisor) {
  if (divisor == 0) throw InputError("an expression cannot be divided by 0");
  constant_ /= divisor;
  for (Term& term : terms_) term.coefficient /= divisor;
  for (Product& product : products_) product.coefficient /= divisor;
  return *this;
}

void Expression::simplify() {
  merge_repeats(terms_, [](const Term& term) { return term.variable; });
  merge_repeats(products_, [](const Product& item) { return std::pair(item.first, item.second); });
}

Expression operator+(Expression left, const Expression& right) {
  left += right;
  return left;
}

Expression operator-(Expression left, const Expression& right) {
  left -= right;
  return left;
}

Expression operator*(Expression left, const Expression& right) {
  left *= right;
  return left;
}

Expression operator/(Expression left, double right) {
  left /= right;
  return left;
}

Expression operator-(Expression operand) {
  return std::move(operand) / -1;
}

Constraint operator<=(Expression left, const Expression& right) {
  return {-infinity, std::move(left) - right, 0};
}

Constraint operator>=(Expression left, const Expression& right) {
  return {0, std::move(left) - right, infinity};
}

Constraint operator==(Expression left, const Expression& right) {
  return {0, std::move(left) - right, 0};
}

}  // namespace entcap
