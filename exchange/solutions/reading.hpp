// What the readers of all solution formats share.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "exchange/solution_file.hpp"

namespace entcap {

/// A finite decimal number, or a fraction of two whole numbers of any length, such as -5/9.
std::optional<double> solution_number(std::string_view word);

/// Solvers word their statuses in many ways. Any that is not known here counts as an early stop.
Claim claim_in(std::string_view status);

/// Whether `name` is one that the model files give to a row.
bool is_row_name(std::string_view name);

/// Gathers one file's values, and refuses those that do not fit the model. It keeps references to
/// the file and the model.
class SolutionBuilder {
 public:
  SolutionBuilder(const TextFile& file, const Model& model);

  /// Gives a value to the variable that has this name in the model files.
  void set(std::string_view name, double value, std::size_t line);
  bool has_values() const { return has_values_; }
  /// For formats that list the values by position.
  void expect_variables(double count, std::size_t line) const;
  double number(std::string_view word, std::size_t line) const;
  [[noreturn]] void fail(std::size_t line, const std::string& cause) const;

  SolutionFile solution;

 private:
  const TextFile& file_;
  const Model& model_;
  std::vector<bool> seen_;
  bool has_values_ = false;
};

/// The formats of cbc, glpsol, HiGHS, lp_solve, SCIP and AMPL, and Gurobi's SOL.
SolutionFile read_text_solution(const TextFile& file, const Model& model);
SolutionFile read_cplex_xml(const TextFile& file, const Model& model);
SolutionFile read_gurobi_json(const TextFile& file, const Model& model);

}  // namespace entcap
