#include <CoinLpIO.hpp>
#include <CoinMpsIO.hpp>
#include <CoinPackedMatrix.hpp>
#include <stdexcept>

#include "tests/models/readers.hpp"

namespace entcap::test {
namespace {

double widened(double bound) {
  return std::abs(bound) < 1e30 ? bound : bound * infinity;
}

/// Both readers turn a maximisation into a minimisation.
template <class Reader>
Model linear_part(const Reader& file) {
  Model model;
  Expression objective;
  for (int j = 0; j < file.getNumCols(); ++j) {
    const double lower = widened(file.getColLower()[j]);
    const double upper = widened(file.getColUpper()[j]);
    objective.add(file.getObjCoefficients()[j],
                  file.isInteger(j) ? model.add_integer(file.columnName(j), lower, upper)
                                    : model.add_continuous(file.columnName(j), lower, upper));
  }
  model.minimize(objective);
  for (int i = 0; i < file.getNumRows(); ++i) {
    const CoinShallowPackedVector row = file.getMatrixByRow()->getVector(i);
    Expression body;
    for (int k = 0; k < row.getNumElements(); ++k) {
      body.add(row.getElements()[k], model.variable(row.getIndices()[k]));
    }
    model.add_constraint({widened(file.getRowLower()[i]), body, widened(file.getRowUpper()[i])},
                         file.rowName(i));
  }
  return model;
}

/// QUADOBJ holds one triangle of Q, for ½ xᵀQx.
Expression quadratic_objective(CoinMpsIO& file, const Model& model) {
  CoinBigIndex* starts = nullptr;
  int* columns = nullptr;
  double* elements = nullptr;
  Expression sum;
  if (file.readQuadraticMps(nullptr, starts, columns, elements, 0) == 0) {
    for (int i = 0; i < file.getNumCols(); ++i) {
      for (CoinBigIndex k = starts[i]; k < starts[i + 1]; ++k) {
        const double entry = columns[k] == i ? elements[k] / 2 : elements[k];
        sum += entry * model.variable(i) * model.variable(columns[k]);
      }
    }
  }
  delete[] starts;
  delete[] columns;
  delete[] elements;
  return sum;
}

}  // namespace

Model read_with_coin(const std::string& file) {
  if (file.ends_with(".lp")) {
    CoinLpIO lp;
    lp.messageHandler()->setLogLevel(0);
    lp.readLp(file.c_str(), 1e-300);
    return linear_part(lp);
  }
  CoinMpsIO mps;
  mps.messageHandler()->setLogLevel(0);
  if (mps.readMps(file.c_str(), "") != 0) throw std::runtime_error("cannot read " + file);
  Model model = linear_part(mps);
  if (mps.reader()->whichSection() == COIN_QUAD_SECTION) {
    model.minimize(model.objective() + quadratic_objective(mps, model));
  }
  return model;
}

}  // namespace entcap::test
