#include "solvers/checked/subproblem.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

namespace entcap {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();
/// The simplex method gets no row in which an integer's coefficient is more times another than
/// this.
constexpr double widest_ratio = 1e7;

bool is_whole(double value) {
  return value == std::round(value);
}

double least(const Term& term, const Box& box) {
  return term.coefficient * (term.coefficient > 0 ? box.lower : box.upper)[term.variable];
}

double most(const Term& term, const Box& box) {
  return term.coefficient * (term.coefficient > 0 ? box.upper : box.lower)[term.variable];
}

/// In x ≥ 5.3 − M (1 − z), the model holds 5.3 − M rounded to a double, so z = 1 leaves 5.3 only up
/// to `noise`. This gives the short decimal that it was, if there is one.
std::optional<double> short_decimal_near(double value, double noise) {
  for (double scale = 1; scale * noise <= 0.01; scale *= 10) {
    const double decimal = std::round(value * scale) / scale;
    if (std::abs(decimal - value) <= noise) return decimal;
  }
  return std::nullopt;
}

/// Like without_fixed(), for the variables to which `value_of` gives a number and not NaN.
template <class ValueOf>
Inequality substituted(const Model& model, const Inequality& inequality, ValueOf value_of) {
  Inequality rest{.row = inequality.row};
  long double fixed = 0;
  double rounded = std::abs(inequality.limit);
  double smallest = infinity;
  for (const Term& term : inequality.terms) {
    smallest = std::min(smallest, std::abs(term.coefficient));
    const double value = value_of(term.variable);
    if (std::isnan(value)) {
      rest.terms.push_back(term);
      continue;
    }
    fixed += static_cast<long double>(term.coefficient) * value;
    const double size = std::abs(term.coefficient * value);
    rounded += is_whole(term.coefficient) && is_whole(value) ? size / 1024 : size;
  }
  rest.limit = static_cast<double>(inequality.limit - fixed);
  rest.rounding = 1e-9 * std::min(smallest, 1.0);
  const double noise = epsilon * rounded;
  const double size = std::max(std::abs(rest.limit), smallest);
  // Beyond this, a constant with a fraction may have become a whole number.
  if (noise > 0.01 * size) refuse_row(model, inequality.row);
  if (is_whole(rest.limit)) return rest;
  if (const std::optional<double> decimal =
          noise > 1e-13 * size ? short_decimal_near(rest.limit, noise) : std::nullopt) {
    rest.limit = *decimal;
  } else {
    if (noise > 1e-6 * size) refuse_row(model, inequality.row);
    rest.rounding += noise;
  }
  return rest;
}

enum class Narrowed { nothing, something, to_nothing };

/// No term can exceed the limit less the least that all the other terms add up to.
Narrowed narrow_by(const Model& model, const Inequality& inequality, Box& box) {
  long double sum = 0;
  double size = std::abs(inequality.limit);
  int unbounded = 0;
  for (const Term& term : inequality.terms) {
    if (const double value = least(term, box); std::isinf(value)) {
      ++unbounded;
    } else {
      sum += value;
      size += std::abs(value);
    }
  }
  const double rounding = inequality.rounding + 4 * epsilon * size;
  if (unbounded == 0 && sum > inequality.limit + rounding) return Narrowed::to_nothing;
  Narrowed result = Narrowed::nothing;
  for (const Term& term : inequality.terms) {
    const double own = least(term, box);
    if (unbounded > (std::isinf(own) ? 1 : 0)) continue;
    const bool integer = model.variables()[term.variable].integer;
    // A continuous variable's bound stays clear of the row, so that no solution comes to rest on
    // it.
    const double margin = integer ? rounding : inequality.terms.size() == 1 ? 0 : 1e-7 * size;
    const long double others = sum - (std::isinf(own) ? 0 : own);
    const long double bound = (inequality.limit - others + margin) / term.coefficient;
    const bool from_above = term.coefficient > 0;
    const long double whole = from_above ? std::floor(bound) : std::ceil(bound);
    double& lower = box.lower[term.variable];
    double& upper = box.upper[term.variable];
    const double inside = std::clamp(static_cast<double>(integer ? whole : bound), lower, upper);
    double& side = from_above ? upper : lower;
    if (inside == side || std::isinf(inside)) continue;
    side = inside;
    result = Narrowed::something;
  }
  return result;
}

/// Let z be an integer with two values, so that the row reads rest ≤ limit at one of them and
/// rest ≤ limit + M at the other. If the rest cannot exceed limit + m, then m serves as well as M.
void shrink_coefficient(const Model& model, const Inequality& original, std::size_t z,
                        const Box& box, Inequality& inequality) {
  const auto term = std::find_if(inequality.terms.begin(), inequality.terms.end(),
                                 [&](const Term& item) { return item.variable == z; });
  const double tight = term->coefficient > 0 ? box.upper[z] : box.lower[z];
  Inequality rest = substituted(model, original, [&](std::size_t variable) {
    return variable == z ? tight : box.fixes(variable) ? box.lower[variable] : std::nan("");
  });
  long double reach = -rest.limit;
  double size = std::abs(rest.limit);
  for (const Term& other : rest.terms) {
    reach += most(other, box);
    size += std::abs(most(other, box));
  }
  const double needed = std::max(0.0, static_cast<double>(reach)) + 1e-7 * size;
  if (!(needed < std::abs(term->coefficient))) return;
  const double coefficient = std::copysign(needed, term->coefficient);
  if (needed > 0) rest.terms.push_back({z, coefficient});
  rest.limit += coefficient * tight;
  inequality = std::move(rest);
}

/// The term of an integer with the largest coefficient, or a term of 0 if there is no integer.
Term largest_integer_term(const Model& model, const Inequality& inequality) {
  Term largest;
  for (const Term& term : inequality.terms) {
    if (model.variables()[term.variable].integer &&
        std::abs(term.coefficient) > std::abs(largest.coefficient)) {
      largest = term;
    }
  }
  return largest;
}

}  // namespace

Box box_of(const Model& model) {
  Box box;
  for (const Column& column : model.variables()) {
    box.lower.push_back(column.lower);
    box.upper.push_back(column.upper);
  }
  return box;
}

std::vector<Inequality> inequalities_of(const Model& model) {
  std::vector<Inequality> all;
  for (std::size_t i = 0; i < model.constraints().size(); ++i) {
    const Row& row = model.constraints()[i];
    if (row.upper < infinity) all.push_back({row.body.terms(), row.upper, i});
    if (row.lower > -infinity) all.push_back({(-row.body).terms(), -row.lower, i});
  }
  return all;
}

Inequality without_fixed(const Model& model, const Inequality& inequality, const Box& box) {
  return substituted(model, inequality, [&](std::size_t variable) {
    return box.fixes(variable) ? box.lower[variable] : std::nan("");
  });
}

bool narrow(const Model& model, const std::vector<Inequality>& inequalities, Box& box) {
  // Bounds can creep for ever, and the linear program finds what a few passes leave.
  constexpr int most_passes = 4;
  bool changed = true;
  for (int pass = 0; changed && pass < most_passes; ++pass) {
    changed = false;
    for (const Inequality& inequality : inequalities) {
      const Narrowed result = narrow_by(model, without_fixed(model, inequality, box), box);
      if (result == Narrowed::to_nothing) return false;
      changed = changed || result == Narrowed::something;
    }
  }
  return true;
}

Inequality relaxed(const Model& model, const Magnitudes& magnitudes, const Inequality& inequality,
                   const Box& box) {
  Inequality result = without_fixed(model, inequality, box);
  if (const auto [z, coefficient] = largest_integer_term(model, result);
      coefficient != 0 && box.upper[z] - box.lower[z] == 1) {
    shrink_coefficient(model, inequality, z, box, result);
  }
  // A term that is still tiny beside an integer's counts with its least value until that is fixed.
  const double tiny = std::abs(largest_integer_term(model, result).coefficient) / widest_ratio;
  std::erase_if(result.terms, [&](const Term& term) {
    if (std::abs(term.coefficient) * magnitudes.unit(term.variable) >= tiny) return false;
    result.limit -= least(term, box);
    return true;
  });
  return result;
}

}  // namespace entcap
