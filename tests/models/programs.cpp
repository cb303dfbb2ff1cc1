#include "tests/models/programs.hpp"

#include <cmath>
#include <fstream>

#include "tests/support/files.hpp"

namespace entcap::test {

bool is_available(Program program) {
  if (program == Program::cbc) return is_installed("cbc");
  if (program == Program::lp_solve) return is_installed("lp_solve");
  if (program == Program::glpsol || program == Program::glpsol_raw) return is_installed("glpsol");
  return is_installed("highs");
}

std::string solution_of(const std::string& model_file) {
  return std::filesystem::path(model_file).replace_extension(".sol").string();
}

void solve_files(Program program, const std::vector<std::string>& files) {
  for (const std::string& file : files) std::filesystem::remove(solution_of(file));
  for (const std::string& file : files) {
    if (program == Program::cbc) {
      run({"cbc", file, "solve", "solution", solution_of(file)});
    } else if (program == Program::highs || program == Program::highs_pretty) {
      const Scratch scratch;
      const std::string options = scratch.write(
          "options", program == Program::highs ? "mip_rel_gap = 0\n"
                                               : "mip_rel_gap = 0\nwrite_solution_style = 1\n");
      run({"env", "-C", scratch.path(), "highs", "--options_file", options, "--model_file", file,
           "--solution_file", solution_of(file)});
    } else if (program == Program::lp_solve) {
      std::ofstream(solution_of(file)) << run({"lp_solve", "-fmps", file}).out;
    } else {
      run({"glpsol", file.ends_with(".lp") ? "--lp" : "--freemps", file,
           program == Program::glpsol ? "-o" : "-w", solution_of(file)});
    }
  }
}

double reported_optimum(const std::string& model_file) {
  const std::string text = read_file(solution_of(model_file));
  for (const std::string lead :
       {"Optimal - objective value", "OPTIMAL\nObjective:  obj =", "Value of objective function:",
        "Optimal\n\n# Primal solution values\nFeasible\nObjective"}) {
    const std::size_t at = text.find(lead);
    if (at != std::string::npos) return std::stod(text.substr(at + lead.size()));
  }
  return std::nan("");
}

}  // namespace entcap::test
