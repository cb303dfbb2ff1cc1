// Reading the solution files of other solvers.
#pragma once

#include <optional>
#include <vector>

#include "entcap/error.hpp"
#include "entcap/model.hpp"
#include "network/formats/encoding.hpp"

namespace entcap {

/// What a file says of its own solution.
enum class Claim { unstated, optimal, stopped, no_solution };

struct SolutionFile {
  Claim claim = Claim::unstated;
  /// One for each variable of the model; 0 where the file leaves it out.
  std::vector<double> values;
  /// The objective that the file states, in the formats that leave out zeros and have no end mark.
  std::optional<double> objective;
};

/// A solution with variables that the model does not have.
class ForeignSolution : public InputError {
 public:
  using InputError::InputError;
};

/// Reads what cbc, glpsol, HiGHS, lp_solve, Gurobi, CPLEX, SCIP or an AMPL solver wrote for a file
/// of `model`. Throws InputError if the file is cut off or in no such format.
SolutionFile read_solution(const TextFile& file, const Model& model);

}  // namespace entcap
