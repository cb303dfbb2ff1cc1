// A linear model within narrower bounds, rewritten so that its huge coefficients do no harm.
#pragma once

#include <cstddef>
#include <vector>

#include "entcap/model.hpp"
#include "solvers/checked/magnitudes.hpp"

namespace entcap {

/// Bounds for each variable.
struct Box {
  std::vector<double> lower;
  std::vector<double> upper;

  bool fixes(std::size_t variable) const { return lower[variable] == upper[variable]; }
};

/// The sum of the terms is at most the limit.
struct Inequality {
  std::vector<Term> terms;
  double limit = 0;
  /// The constraint of the model that this is one side of.
  std::size_t row = 0;
  /// By how much the limit may be missed for the rounding of the model's own numbers.
  double rounding = 0;
};

Box box_of(const Model& model);
/// One for each finite side of each constraint.
std::vector<Inequality> inequalities_of(const Model& model);

/// Moves the variables that the box fixes to the limit, so that no tolerance multiplies their
/// coefficients. Throws InputError if a huge coefficient has rounded away the row's constant.
Inequality without_fixed(const Model& model, const Inequality& inequality, const Box& box);

/// Narrows the box by what each inequality implies. Returns false if it holds no solution.
bool narrow(const Model& model, const std::vector<Inequality>& inequalities, Box& box);

/// An inequality that every solution in the box satisfies, with no fixed variable and with no
/// integer's coefficient huge beside the others. If the box fixes all integers, nothing is lost.
Inequality relaxed(const Model& model, const Magnitudes& magnitudes, const Inequality& inequality,
                   const Box& box);

}  // namespace entcap
