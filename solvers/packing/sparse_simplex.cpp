#include "solvers/packing/sparse_simplex.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <algorithm>
#include <cmath>

#include "solvers/packing/simplex.hpp"

namespace entcap::packing {
namespace {

/// Clp's tolerances are absolute. Values are scaled so that this one is `finest_share` of the best
/// path, which is about what a double can hold through a factorisation.
constexpr double clp_tolerance = 1e-9;
constexpr double finest_share = 1e-12;

/// Charges each pivot to a budget, and stops Clp when that is spent.
class PivotWatch : public ClpEventHandler {
 public:
  PivotWatch(Budget& budget, std::uint64_t steps) : budget_(&budget), steps_(steps) {}
  ClpEventHandler* clone() const override { return new PivotWatch(*this); }

  int event(Event which) override {
    if (which != endOfIteration) return -1;
    budget_->spend(steps_);
    return budget_->exhausted() ? 0 : -1;
  }

 private:
  Budget* budget_;
  std::uint64_t steps_;
};

}  // namespace

SparseSimplex::SparseSimplex() : clp_(std::make_unique<ClpSimplex>()) {
  clp_->setLogLevel(0);
  clp_->scaling(0);
  clp_->setPrimalTolerance(clp_tolerance);
  clp_->setDualTolerance(clp_tolerance);
}

SparseSimplex::~SparseSimplex() = default;

void SparseSimplex::add_rows(const Simplex& program) {
  const int known = clp_->numberRows();
  if (known < program.rows()) clp_->resize(program.rows(), clp_->numberColumns());
  for (int column = 0; known < program.rows() && column < clp_->numberColumns(); ++column) {
    const int own = program.columns()[column].own_row;
    if (own >= known) clp_->modifyCoefficient(own, column, 1);
  }
  for (int row = 0; row < program.rows(); ++row)
    clp_->setRowBounds(row, -COIN_DBL_MAX, program.limits()[row]);
}

void SparseSimplex::add_columns(const Simplex& program) {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> costs;
  for (int column = clp_->numberColumns(); column < std::ssize(program.columns()); ++column) {
    const Simplex::Column& path = program.columns()[column];
    rows.insert(rows.end(), program.rows_of(column).begin(), program.rows_of(column).end());
    if (path.own_row >= 0) rows.push_back(path.own_row);
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
    costs.push_back(-scale_ * path.value);
  }
  if (costs.empty()) return;
  clp_->addColumns(static_cast<int>(costs.size()), nullptr, nullptr, costs.data(), starts.data(),
                   rows.data(), std::vector<double>(rows.size(), 1).data());
}

/// Clp mends a basis that is singular.
void SparseSimplex::take_basis(const Simplex& program) {
  clp_->createStatus();
  for (const int column : program.basis()) clp_->setColumnStatus(column, ClpSimplex::basic);
  for (const int row : program.tight_rows()) clp_->setRowStatus(row, ClpSimplex::atUpperBound);
}

void SparseSimplex::read_basis() {
  basis_ = {};
  const auto finite = [](double value) { return std::isfinite(value) ? value : 0; };
  for (int column = 0; column < clp_->numberColumns(); ++column) {
    if (clp_->getColumnStatus(column) != ClpSimplex::basic) continue;
    basis_.columns.push_back(column);
    basis_.amounts.push_back(finite(clp_->primalColumnSolution()[column]));
  }
  for (int row = 0; row < clp_->numberRows(); ++row) {
    if (clp_->getRowStatus(row) == ClpSimplex::basic) continue;
    basis_.rows.push_back(row);
    basis_.prices.push_back(finite(-clp_->dualRowSolution()[row] / scale_));
  }
}

bool SparseSimplex::solve(const Simplex& program, bool limits_changed, Budget& budget) try {
  if (program.columns().empty()) return true;
  const bool first = scale_ == 0;
  if (first) {
    const double best = std::ranges::max(program.columns(), {}, &Simplex::Column::value).value;
    scale_ = clp_tolerance / std::max({program.tolerance(), finest_share * best, 1e-300});
  }
  add_rows(program);
  add_columns(program);
  if (first) take_basis(program);

  // A call is charged 50 µs, and a pivot 10 µs, before the part that grows.
  const std::uint64_t size = program.rows() + program.columns().size();
  budget.spend(2500 + 10 * size);
  const PivotWatch watch(budget, 500 + size / 2 + 4 * program.basis().size());
  clp_->passInEventHandler(&watch);
  limits_changed ? clp_->dual() : clp_->primal();
  read_basis();
  return clp_->isProvenOptimal();
} catch (const CoinError&) {
  basis_ = {};
  return false;
}

}  // namespace entcap::packing
