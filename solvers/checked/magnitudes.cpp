#include "solvers/checked/magnitudes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "entcap/error.hpp"

namespace entcap {
namespace {

/// CBC's tolerances are 1e-9, so up to this leverage they move a row by 1e-5 of a step at most.
constexpr double safe_leverage = 1e4;
/// Above this factor, those tolerances come near to a whole step.
constexpr double huge = 1e6;
/// CbcSearch scales the costs so that CBC tells them apart up to this ratio.
constexpr double safe_cost_ratio = 1e7;
/// Smaller ratios do not multiply along chains. Otherwise x + 2 y and 2 x + y would never stop.
constexpr double least_lever = 100;
constexpr int longest_chain = 4;

/// Whether a term can only loosen its row, and by 1 at most. If it is tiny and a solver overlooks
/// it, no more is lost than that tiny amount. The faint flows of a snapshot's model are such terms.
bool only_loosens(const Row& row, const Term& term, const Column& column) {
  if (column.integer || column.lower != 0 || column.upper > 1) return false;
  return std::abs(term.coefficient) <= 1 &&
         (term.coefficient > 0 ? row.upper == infinity : row.lower == -infinity);
}

double common_divisor(double a, double b) {
  while (b != 0) a = std::exchange(b, std::fmod(a, b));
  return a;
}

std::vector<double> units_of(const Model& model) {
  std::vector<double> units(model.variables().size(), infinity);
  for (const Row& row : model.constraints()) {
    for (const auto [variable, coefficient] : row.body.terms()) {
      units[variable] = std::min(units[variable], 1 / std::abs(coefficient));
    }
  }
  for (std::size_t j = 0; j < units.size(); ++j) {
    const Column& column = model.variables()[j];
    const double unit = std::min(units[j], column.upper - column.lower);
    units[j] = column.integer || std::isinf(unit) ? 1 : std::max(unit, 1.0);
  }
  return units;
}

std::string label(const std::string& name, std::size_t index) {
  return name.empty() ? std::to_string(index) : fmt::format("'{}'", name);
}

[[noreturn]] void refuse_terms(const Model& model, const std::string& place,
                               const std::vector<Term>& terms) {
  std::string cause = "its numbers lie too far apart";
  if (!terms.empty()) {
    const Term& largest = *std::max_element(terms.begin(), terms.end(), [](Term a, Term b) {
      return std::abs(a.coefficient) < std::abs(b.coefficient);
    });
    cause = fmt::format("the coefficient {:g} of variable {} is too large beside its other numbers",
                        largest.coefficient,
                        label(model.variables()[largest.variable].name, largest.variable));
  }
  throw InputError(fmt::format(
      "{} cannot be solved reliably: {}; use a smaller one, or bound the variables more tightly",
      place, cause));
}

}  // namespace

Magnitudes::Magnitudes(const Model& model)
    : model_(model), units_(units_of(model)), leverage_(model.variables().size(), 1) {
  for (const Term& term : model.objective().terms()) {
    smallest_cost_ = std::min(smallest_cost_, std::abs(term.coefficient));
    largest_cost_ = std::max(largest_cost_, std::abs(term.coefficient));
  }
  for (int pass = 0; pass < longest_chain; ++pass) {
    const std::vector<double> before = leverage_;
    for (std::size_t i = 0; i < model.constraints().size(); ++i) {
      const Row& row = model.constraints()[i];
      const double step = finest_step(row, before);
      for (const auto [variable, coefficient] : row.body.terms()) {
        const double ratio = std::abs(coefficient) / step;
        if (pass == 0 && ratio > widest_ratio_) {
          widest_ratio_ = ratio;
          widest_row_ = i;
        }
        if (ratio < least_lever * before[variable]) continue;
        leverage_[variable] = std::max(leverage_[variable], ratio);
        most_leverage_ = std::max(most_leverage_, ratio);
      }
    }
    if (leverage_ == before) break;
  }
}

/// The least change of a row's value that may matter.
double Magnitudes::finest_step(const Row& row, std::span<const double> leverage) const {
  double step = infinity;
  double divisor = 0;
  for (const Term& term : row.body.terms()) {
    const Column& column = model_.variables()[term.variable];
    const double size = std::abs(term.coefficient);
    if (column.integer) {
      step = std::min(step, size);
      // Huge coefficients may differ by little, as in 1000000001 a + 1000000000 b ≤ 2000000000.
      if (size > huge) divisor = common_divisor(size, divisor);
    } else if (!only_loosens(row, term, column)) {
      step = std::min(step, size / leverage[term.variable]);
      if (column.lower != 0) step = std::min(step, size * std::abs(column.lower));
      if (column.upper != 0) step = std::min(step, size * std::abs(column.upper));
    }
  }
  for (const double side : {row.lower, row.upper}) {
    if (side == 0 || std::isinf(side)) continue;
    step = std::min(step, std::abs(side));
    if (divisor > 0) divisor = common_divisor(std::abs(side), divisor);
  }
  return divisor > 0 ? std::min(step, std::max(divisor, 1.0)) : step;
}

bool Magnitudes::far_apart() const {
  return most_leverage_ > safe_leverage || too_far_apart();
}

bool Magnitudes::too_far_apart() const {
  // Costs that are tiny beside ordinary ones are left to rests_on_tiny_costs().
  return most_leverage_ > huge || (cost_ratio() > safe_cost_ratio && largest_cost_ > 1e3);
}

bool Magnitudes::rests_on_tiny_costs(std::span<const double> values) const {
  double spent = 0;
  for (const Term& term : model_.objective().terms()) {
    spent += term.coefficient * values[term.variable];
  }
  return cost_ratio() > safe_cost_ratio && std::abs(spent) < 1e-3 * largest_cost_;
}

void Magnitudes::refuse() const {
  if (most_leverage_ > huge) refuse_row(model_, widest_row_);
  refuse_terms(model_, "the objective", model_.objective().terms());
}

void refuse_row(const Model& model, std::size_t row) {
  const Row& wide = model.constraints()[row];
  refuse_terms(model, "constraint " + label(wide.name, row), wide.body.terms());
}

}  // namespace entcap
