// Solver programs, run with their default options.
#pragma once

#include <string>
#include <vector>

namespace entcap::test {

enum class Program { cbc, glpsol, glpsol_raw, lp_solve, highs, highs_pretty };

bool is_available(Program program);
/// Writes NAME.sol beside each model file.
void solve_files(Program program, const std::vector<std::string>& files);
/// The optimum that NAME.sol reports; NaN if it reports none.
double reported_optimum(const std::string& model_file);
std::string solution_of(const std::string& model_file);

}  // namespace entcap::test
