// Gurobi's JSON solution format: "SolutionInfo", and "Vars" with or without those that are 0.
// A number is read whether or not it stands in quotes.
#include "exchange/solutions/reading.hpp"
#include "network/formats/syntax.hpp"

namespace entcap {
namespace {

double number_of(const Value& value, const SolutionBuilder& builder) {
  return builder.number(value.text(), value.line);
}

Claim claim_of(const Value& info, const SolutionBuilder& builder) {
  const Value* const count = info.find("SolCount");
  if (count != nullptr && number_of(*count, builder) == 0) return Claim::no_solution;
  const double status = number_of(info.at("Status"), builder);
  if (status == 2) return Claim::optimal;
  // Up to 6 come LOADED, INFEASIBLE, INF_OR_UNBD, UNBOUNDED and CUTOFF, and then the limits.
  return status <= 6 ? Claim::no_solution : Claim::stopped;
}

/// A tagged variable is listed under its tag, which must then be its name.
const std::string& name_in(const Value& variable) {
  if (const Value* const name = variable.find("VarName")) return name->text();
  const Value* const tag = variable.find("VTag");
  if (tag == nullptr) variable.fail("a variable needs a 'VarName'");
  return tag->is_list() && !tag->items().empty() ? tag->items().front().text() : tag->text();
}

}  // namespace

SolutionFile read_gurobi_json(const TextFile& file, const Model& model) {
  SolutionBuilder builder(file, model);
  const Value root = parse_json(file);
  const Value* const info = root.find("SolutionInfo");
  if (info == nullptr) {
    builder.fail(root.line, "this JSON is no solution of Gurobi: it has no 'SolutionInfo'");
  }
  builder.solution.claim = claim_of(*info, builder);
  if (builder.solution.claim == Claim::no_solution) return std::move(builder.solution);

  if (const Value* const variables = root.find("Vars")) {
    for (const Value& variable : variables->items()) {
      builder.set(name_in(variable), number_of(variable.at("X"), builder), variable.line);
    }
  } else if (const Value* const objective = info->find("ObjVal");
             objective != nullptr && number_of(*objective, builder) != 0) {
    builder.fail(root.line,
                 "the solution has no 'Vars'; Gurobi 9.0 and 9.1 list tagged variables only, so "
                 "have them write a .sol file");
  }
  return std::move(builder.solution);
}

}  // namespace entcap
