// The program of a Simplex, solved by Clp: slower on a few dozen rows, but with sparse factors and
// the safeguards that large, degenerate bases need.
#pragma once

#include <memory>
#include <vector>

#include "support/budget.hpp"

class ClpSimplex;

namespace entcap::packing {

class Simplex;

class SparseSimplex {
 public:
  /// The basic columns with their amounts, and as many tight rows with their prices.
  struct Basis {
    std::vector<int> columns;
    std::vector<double> amounts;
    std::vector<int> rows;
    std::vector<double> prices;
  };

  SparseSimplex();
  ~SparseSimplex();

  /// Takes in what `program` has gained since the last call, or at first all of it with its basis.
  /// Says whether it reached the optimum.
  bool solve(const Simplex& program, bool limits_changed, Budget& budget);

  const Basis& basis() const { return basis_; }

 private:
  void add_columns(const Simplex& program);
  void add_rows(const Simplex& program);
  void take_basis(const Simplex& program);
  void read_basis();

  std::unique_ptr<ClpSimplex> clp_;
  /// What a value of 1 is to Clp.
  double scale_ = 0;
  Basis basis_;
};

}  // namespace entcap::packing
