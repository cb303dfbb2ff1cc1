// solve(), through CBC. It runs plain branch and bound: CBC's own driver is not safe on
// threads, and its preprocessing cuts off the optimum of some models.
#include <fmt/format.h>

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CbcTree.hpp>
#include <CoinError.hpp>
#include <CoinPackedMatrix.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>

#include "entcap/error.hpp"
#include "entcap/solve.hpp"
#include "solvers/cbc_search.hpp"
#include "solvers/checked/search.hpp"
#include "solvers/simplex_watch.hpp"

namespace entcap {
namespace {

/// Passes CBC's solutions and bounds to the search as they come.
class TreeWatch : public CbcEventHandler {
 public:
  explicit TreeWatch(CbcSearch& search) : search_(&search) {}
  CbcEventHandler* clone() const override { return new TreeWatch(*this); }
  using CbcEventHandler::event;

  CbcAction event(CbcEvent which) override {
    // CBC raises its cutoff increment when it guesses, at times wrongly, that the objective takes
    // whole values only. This puts ours back before each solution sets the cutoff.
    model_->setCutoffIncrement(search_->increment(model_->getMinimizationObjValue()));
    if ((which == solution || which == heuristicSolution) && model_->bestSolution() != nullptr) {
      search_->offer(model_->bestSolution());
    }
    // CBC takes a node whose simplex run was cut short for infeasible, so no later bound holds.
    if (search_->must_stop()) {
      model_->sayEventHappened();
      return which == node || which == treeStatus ? stop : noAction;
    }
    if (which == treeStatus && !model_->tree()->empty()) {
      search_->raise_bound(model_->tree()->getBestPossibleObjective());
    }
    return noAction;
  }

 private:
  CbcSearch* search_;
};

double finite(double bound) {
  return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX);
}

/// The power of two that brings a row's largest coefficient to between 1 and 2.
int row_exponent(const Row& row) {
  double largest = 0;
  for (const Term& term : row.body.terms()) largest = std::max(largest, std::abs(term.coefficient));
  return largest > 0 ? -std::ilogb(largest) : 0;
}

/// Clp's geometric scaling distorts a model that has a few tiny coefficients, and then misses
/// optima. It is needed only where a whole column is tiny.
bool needs_scaling(const CoinPackedMatrix& matrix) {
  std::vector<double> largest(matrix.getNumCols());
  for (CoinBigIndex k = 0; k < matrix.getNumElements(); ++k) {
    double& entry = largest[matrix.getIndices()[k]];
    entry = std::max(entry, std::abs(matrix.getElements()[k]));
  }
  return std::any_of(largest.begin(), largest.end(), [](double a) { return a > 0 && a < 1e-3; });
}

void load(const Model& model, const std::vector<double>& costs, OsiClpSolverInterface& lp) {
  std::vector<double> elements, row_lower, row_upper, lower, upper;
  std::vector<int> indices, lengths;
  std::vector<CoinBigIndex> starts{0};
  for (const Row& row : model.constraints()) {
    const int exponent = row_exponent(row);
    for (const Term& term : row.body.terms()) {
      indices.push_back(static_cast<int>(term.variable));
      elements.push_back(std::ldexp(term.coefficient, exponent));
    }
    starts.push_back(static_cast<CoinBigIndex>(indices.size()));
    lengths.push_back(static_cast<int>(row.body.terms().size()));
    row_lower.push_back(finite(std::ldexp(row.lower, exponent)));
    row_upper.push_back(finite(std::ldexp(row.upper, exponent)));
  }
  for (const Column& column : model.variables()) {
    lower.push_back(finite(column.lower));
    upper.push_back(finite(column.upper));
  }
  const CoinPackedMatrix matrix(false, static_cast<int>(lower.size()),
                                static_cast<int>(lengths.size()), starts.back(), elements.data(),
                                indices.data(), starts.data(), lengths.data());
  lp.loadProblem(matrix, lower.data(), upper.data(), costs.data(), row_lower.data(),
                 row_upper.data());
  for (std::size_t i = 0; i < lower.size(); ++i) {
    if (model.variables()[i].integer) lp.setInteger(static_cast<int>(i));
  }
  if (!needs_scaling(matrix)) {
    lp.setHintParam(OsiDoScale, false, OsiHintTry);
    lp.getModelPtr()->scaling(0);
  }
}

void configure(OsiClpSolverInterface& lp, CbcSearch& search) {
  lp.messageHandler()->setLogLevel(0);
  lp.getModelPtr()->setLogLevel(0);
  lp.setHintParam(OsiDoReducePrint, true, OsiHintTry);
  // Presolve cannot be interrupted.
  lp.setHintParam(OsiDoPresolveInInitial, false, OsiHintTry);
  lp.setDblParam(OsiPrimalTolerance, 1e-9);
  ClpSolve options;
  options.setSpecialOption(2, 1);  // Leave the program's SIGINT handler alone.
  lp.setSolveOptions(options);
  const SimplexWatch watch(search);
  lp.getModelPtr()->passInEventHandler(&watch);
}

/// Searches the tree below a solved relaxation.
SolveStatus branch(const OsiClpSolverInterface& lp, CbcSearch& search) {
  CbcModel cbc(lp);
  cbc.setLogLevel(0);
  cbc.setIntegerTolerance(1e-9);
  cbc.setAllowableGap(0);
  cbc.setAllowableFractionGap(0);
  cbc.setPrintFrequency(20);  // How often TreeWatch gets a bound.
  cbc.setMaximumNodes(search.node_limit());
  const TreeWatch watch(search);
  cbc.passInEventHandler(&watch);
  if (const std::optional<double> cost = search.best_cost()) {
    cbc.setCutoff(*cost - search.increment(*cost));
  }
  cbc.branchAndBound();
  search.count_nodes(cbc.getNodeCount());
  const bool sound = cbc.bestSolution() == nullptr || search.offer(cbc.bestSolution());
  if (search.stopped()) return *search.stopped();
  if (!sound) throw Error("CBC returned a solution that breaks the model; try scaling the model");
  if (cbc.status() == 0) return search.best_cost() ? SolveStatus::optimal : SolveStatus::infeasible;
  if (cbc.isNodeLimitReached()) return SolveStatus::node_limit;
  throw Error("CBC gave up on the model for numerical reasons");
}

/// Clp weighs a missed row against the costs, and so calls some unbounded relaxations infeasible.
/// This looks for a solution without the costs, and goes on from it if there is one.
void confirm_infeasible(OsiClpSolverInterface& lp, const std::vector<double>& costs) {
  lp.setObjective(std::vector<double>(costs.size()).data());
  lp.initialSolve();
  if (!lp.isProvenOptimal()) return;
  lp.setObjective(costs.data());
  lp.getModelPtr()->primal();
}

/// `unbounded` here means only that the relaxation is.
SolveStatus run(const Model& model, CbcSearch& search) {
  if (search.must_stop()) return *search.stopped();
  OsiClpSolverInterface lp;
  lp.messageHandler()->setLogLevel(0);
  load(model, search.costs(), lp);
  configure(lp, search);
  lp.initialSolve();
  if (lp.isProvenPrimalInfeasible()) confirm_infeasible(lp, search.costs());
  if (search.stopped()) return *search.stopped();
  if (lp.isProvenDualInfeasible()) return SolveStatus::unbounded;
  if (lp.isProvenPrimalInfeasible() && !search.best_cost()) return SolveStatus::infeasible;
  if (!lp.isProvenOptimal()) throw Error("CBC could not solve the model's linear relaxation");
  search.raise_bound(lp.getObjValue());
  return search.must_stop() ? *search.stopped() : branch(lp, search);
}

}  // namespace

double Solution::value(const Expression& expression) const {
  if (!objective) throw Error("no solution was found, so there are no values");
  if (lineage && !lineage->has_variables_of(expression)) {
    throw InputError(
        "the expression uses a variable of another model than the one that was solved");
  }
  return expression.evaluate(values);
}

Solution solve(const Model& model, const SolveOptions& options, std::span<const double> start) {
  if (!model.is_linear()) {
    throw InputError(
        "CBC solves linear models only, and this one is quadratic; write it to a file for a solver "
        "such as Gurobi or SCIP");
  }
  CbcSearch search(model, options, start);
  const Magnitudes magnitudes(model);
  try {
    try {
      if (magnitudes.far_apart()) return solve_checked(model, magnitudes, search, start);
    } catch (const InputError&) {
      // The checks can also fail for mere rounding, which is no reason to refuse an ordinary model.
      if (magnitudes.too_far_apart()) throw;
    }
    SolveStatus status = run(model, search);
    if (status == SolveStatus::unbounded && !search.best_cost()) {
      // With rational data, the model is then unbounded if it has any solution at all.
      search.drop_objective();
      status = run(model, search);
      if (status == SolveStatus::optimal) status = SolveStatus::unbounded;
    }
    Solution solution = search.result(status);
    if (status == SolveStatus::optimal && magnitudes.rests_on_tiny_costs(solution.values)) {
      return solve_checked(model, magnitudes, search, solution.values);
    }
    return solution;
  } catch (const CoinError& error) {
    throw Error(fmt::format("CBC failed in {}: {}", error.methodName(), error.message()));
  }
}

}  // namespace entcap
