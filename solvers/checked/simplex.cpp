#include "solvers/checked/simplex.hpp"

#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>
#include <algorithm>
#include <array>
#include <cmath>

#include "solvers/simplex_watch.hpp"

namespace entcap {
namespace {

struct Way {
  bool primal;
  bool scaled_by_clp;
  bool scaled_by_leverage;
  /// A bound beyond this is kept from Clp, which would lose digits by starting from it.
  double farthest_bound;
  double largest_cost;
};

constexpr std::array<Way, Simplex::ways> all_ways{{{false, false, false, 1e9, 1e10},
                                                   {false, true, false, 1e9, 1e14},
                                                   {true, false, true, 1e20, 1e14},
                                                   {true, false, false, 1e20, 1e18}}};

/// Scaling by a power of two is exact.
double power_of_two(double value) {
  return std::ldexp(1, std::ilogb(std::clamp(value, 1e-200, 1e200)));
}

struct Spread {
  double smallest = infinity;
  double largest = 0;

  void add(double value) {
    if (value == 0) return;
    smallest = std::min(smallest, std::abs(value));
    largest = std::max(largest, std::abs(value));
  }
  /// The factor that brings the smallest to `low`, unless the largest would then exceed `high`.
  double factor(double low, double high) const {
    return largest == 0 ? 1 : power_of_two(std::min(low / smallest, high / largest));
  }
};

/// A program in the numbers that Clp gets.
class ScaledProgram {
 public:
  /// An `elastic` program has one more variable, by which each inequality may be missed, and
  /// minimises only that. Its multipliers prove an infeasible program to be so.
  ScaledProgram(const LinearProgram& program, const Way& way, const Magnitudes& magnitudes,
                bool elastic)
      : program_(program) {
    const std::size_t count = program.costs.size();
    const auto side = [&](double bound, double unit, double none) {
      return std::abs(bound / unit) > way.farthest_bound ? none : bound / unit;
    };
    Spread spread;
    for (std::size_t j = 0; j < count; ++j) {
      const double unit =
          power_of_two(way.scaled_by_leverage ? 1 / magnitudes.leverage(j) : magnitudes.unit(j));
      const bool fixed = program.box.fixes(j);
      units_.push_back(unit);
      lower_.push_back(fixed ? 0 : side(program.box.lower[j], unit, -COIN_DBL_MAX));
      upper_.push_back(fixed ? 0 : side(program.box.upper[j], unit, COIN_DBL_MAX));
      costs_.push_back(elastic ? 0 : program.costs[j] * unit);
      spread.add(costs_.back());
    }
    cost_factor_ = spread.factor(100, way.largest_cost);
    for (double& cost : costs_) cost *= cost_factor_;
    lower_.push_back(0);
    upper_.push_back(elastic ? COIN_DBL_MAX : 0);
    costs_.push_back(elastic ? 1e4 : 0);
    for (const Inequality& inequality : program.inequalities) add_row(inequality, elastic);
  }

  void load_into(ClpSimplex& clp) const {
    const CoinPackedMatrix matrix(false, static_cast<int>(costs_.size()),
                                  static_cast<int>(limits_.size()), starts_.back(),
                                  elements_.data(), indices_.data(), starts_.data(), nullptr);
    clp.loadProblem(matrix, lower_.data(), upper_.data(), costs_.data(), nullptr, limits_.data());
  }

  std::vector<double> point(const ClpSimplex& clp) const {
    std::vector<double> values(units_.size());
    for (std::size_t j = 0; j < values.size(); ++j) {
      const double value = clp.getColSolution()[j] * units_[j];
      values[j] = std::clamp(std::isfinite(value) ? value : 0, program_.box.lower[j],
                             program_.box.upper[j]);
    }
    return values;
  }

  std::vector<double> multipliers(const ClpSimplex& clp) const {
    std::vector<double> values(row_factors_.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = -clp.getRowPrice()[i] * row_factors_[i] / cost_factor_;
    }
    return values;
  }

 private:
  void add_row(const Inequality& inequality, bool elastic) {
    Spread spread;
    for (const Term& term : inequality.terms) spread.add(term.coefficient * units_[term.variable]);
    const double factor = spread.factor(1, 1e6);
    row_factors_.push_back(factor);
    const double limit = inequality.limit * factor;
    limits_.push_back(limit > 1e20 ? COIN_DBL_MAX : std::max(limit, -1e20));
    for (const auto [variable, coefficient] : inequality.terms) {
      const double element = coefficient * units_[variable] * factor;
      if (std::abs(element) < 1e-14) continue;
      indices_.push_back(static_cast<int>(variable));
      elements_.push_back(element);
    }
    if (elastic) {
      indices_.push_back(static_cast<int>(units_.size()));
      elements_.push_back(-1);
    }
    starts_.push_back(static_cast<CoinBigIndex>(indices_.size()));
  }

  const LinearProgram& program_;
  std::vector<double> units_, row_factors_;
  double cost_factor_ = 1;
  std::vector<double> costs_, lower_, upper_, limits_, elements_;
  std::vector<int> indices_;
  std::vector<CoinBigIndex> starts_{0};
};

void run(ClpSimplex& clp, const Way& way, CbcSearch& limits) {
  clp.scaling(way.scaled_by_clp ? 2 : 0);
  clp.setPrimalTolerance(1e-9);
  clp.setDualTolerance(1e-9);
  // A run that circles is ended, and then proves less.
  clp.setMaximumIterations(1000 + 50 * (clp.numberRows() + clp.numberColumns()));
  const SimplexWatch watch(limits);
  clp.passInEventHandler(&watch);
  way.primal ? clp.primal() : clp.dual();
}

}  // namespace

SimplexResult Simplex::solve(const LinearProgram& program, int way) {
  const Way& how = all_ways.at(way);
  const ScaledProgram scaled(program, how, magnitudes_, false);
  ClpSimplex clp;
  clp.setLogLevel(0);
  scaled.load_into(clp);
  if (way == 0 && !basis_.empty()) clp.copyinStatus(basis_.data());
  run(clp, how, limits_);
  if (way == 0 && clp.isProvenOptimal() && clp.statusArray() != nullptr) {
    basis_.assign(clp.statusArray(), clp.statusArray() + clp.numberRows() + clp.numberColumns());
  }
  SimplexResult result{.point = scaled.point(clp)};
  result.bound = dual_bound(program, scaled.multipliers(clp), result.point);
  if (clp.isProvenOptimal() && way == 0) return result;

  const ScaledProgram elastic(program, how, magnitudes_, true);
  ClpSimplex second;
  second.setLogLevel(0);
  elastic.load_into(second);
  run(second, how, limits_);
  if (proves_infeasible(program, elastic.multipliers(second), elastic.point(second))) {
    result.bound = infinity;
  }
  return result;
}

}  // namespace entcap
