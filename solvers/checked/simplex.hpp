// Clp's simplex method, with none of its claims taken on trust.
#pragma once

#include <vector>

#include "solvers/cbc_search.hpp"
#include "solvers/checked/dual_bound.hpp"
#include "solvers/checked/magnitudes.hpp"

namespace entcap {

struct SimplexResult {
  /// Proven by dual_bound(). It is infinity if the program is proven to have no solution.
  long double bound = -infinity;
  /// Where the run ended. It lies in the box, but may break the inequalities.
  std::vector<double> point;
};

/// Solves programs of one shape in a row, each from the basis of the last.
class Simplex {
 public:
  /// How many ways there are to scale and solve a program. Where one fails, another often works.
  static constexpr int ways = 4;

  /// A run ends early once `limits` says so.
  Simplex(const Magnitudes& magnitudes, CbcSearch& limits)
      : magnitudes_(magnitudes), limits_(limits) {}

  SimplexResult solve(const LinearProgram& program, int way);

 private:
  const Magnitudes& magnitudes_;
  CbcSearch& limits_;
  std::vector<unsigned char> basis_;
};

}  // namespace entcap
