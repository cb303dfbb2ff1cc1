// CPLEX's SOL format: a <CPLEXSolution> with a <header> and <variables>, or a pool of them inside
// <CPLEXSolutions>.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <pugixml.hpp>

#include "exchange/solutions/reading.hpp"
#include "network/formats/text.hpp"

namespace entcap {
namespace {

Claim claim_of(const pugi::xml_node& header) {
  if (!header.attribute("primalFeasible").as_bool(true)) return Claim::no_solution;
  const pugi::xml_attribute status = header.attribute("solutionStatusValue");
  if (!status) {
    const pugi::xml_attribute words = header.attribute("solutionStatusString");
    return words ? claim_in(words.value()) : Claim::unstated;
  }
  const auto is_one_of = [&](std::initializer_list<int> codes) {
    return std::find(codes.begin(), codes.end(), status.as_int()) != codes.end();
  };
  // CPX_STAT_OPTIMAL and CPXMIP_OPTIMAL, with their variants _INFEAS, _TOL and _POPULATED.
  if (is_one_of({1, 5, 101, 102, 115, 129, 130})) return Claim::optimal;
  // The model is unbounded or infeasible, or the search ended before it had an integer solution.
  if (is_one_of({2, 3, 4, 103, 106, 108, 110, 112, 114, 117, 118, 119, 132})) {
    return Claim::no_solution;
  }
  return Claim::stopped;
}

/// A snapshot's objective is never negative, and an MPS file negates it. So in either case the best
/// of a pool is the one of largest magnitude.
pugi::xml_node best_of(const pugi::xml_node& pool) {
  const auto worth = [](const pugi::xml_node& solution) {
    return std::abs(
        solution_number(solution.child("header").attribute("objectiveValue").value()).value_or(0));
  };
  pugi::xml_node best = pool.child("CPLEXSolution");
  for (const pugi::xml_node& solution : pool.children("CPLEXSolution")) {
    if (worth(solution) > worth(best)) best = solution;
  }
  return best;
}

}  // namespace

SolutionFile read_cplex_xml(const TextFile& file, const Model& model) {
  SolutionBuilder builder(file, model);
  LineCounter lines(file.text);
  const auto line_of = [&](const pugi::xml_node& node) {
    return lines.line_at(node.offset_debug());
  };
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(
      file.text.data(), file.text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed) {
    builder.fail(lines.line_at(parsed.offset),
                 fmt::format("the XML is broken or cut off: {}", parsed.description()));
  }
  const pugi::xml_node root = document.document_element();
  const bool pool = std::string_view(root.name()) == "CPLEXSolutions";
  if (!pool && std::string_view(root.name()) != "CPLEXSolution") {
    builder.fail(line_of(root), fmt::format("this XML is no solution of CPLEX: its root is {}",
                                            in_quotes(root.name())));
  }
  const pugi::xml_node solution = pool ? best_of(root) : root;
  builder.solution.claim = solution ? claim_of(solution.child("header")) : Claim::no_solution;
  if (builder.solution.claim == Claim::no_solution) return std::move(builder.solution);

  const pugi::xml_node variables = solution.child("variables");
  if (!variables) builder.fail(line_of(solution), "the solution has no <variables>");
  for (const pugi::xml_node& variable : variables.children("variable")) {
    const std::size_t line = line_of(variable);
    const pugi::xml_attribute name = variable.attribute("name");
    const pugi::xml_attribute value = variable.attribute("value");
    if (!name || !value) builder.fail(line, "a <variable> needs a name and a value");
    builder.set(name.value(), builder.number(trimmed(value.value()), line), line);
  }
  return std::move(builder.solution);
}

}  // namespace entcap
