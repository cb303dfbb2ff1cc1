#include "exchange/solution_file.hpp"

#include "exchange/solutions/reading.hpp"
#include "network/formats/text.hpp"

namespace entcap {

SolutionFile read_solution(const TextFile& file, const Model& model) {
  const std::string_view text = trimmed(file.text);
  if (text.starts_with('<')) return read_cplex_xml(file, model);
  if (text.starts_with('{')) return read_gurobi_json(file, model);
  return read_text_solution(file, model);
}

}  // namespace entcap
