#include "exchange/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "exchange/solution_file.hpp"

namespace entcap {
namespace {

namespace fs = std::filesystem;

/// Loose, since some solvers print six digits. The routing's worth does not depend on it.
constexpr double feasibility_tolerance = 1e-4;
/// Two sums of the same gains in different orders agree to this.
constexpr double rounding = 1e-12;

Routing checked_routing(const SnapshotModel& program, const SolutionFile& solution,
                        const std::string& name) {
  if (solution.claim == Claim::no_solution) {
    throw InputError(name, 0, "the solver reports no solution");
  }
  const Model& model = program.model();
  const Evaluation check = model.evaluate(solution.values, feasibility_tolerance);
  if (!check.feasible()) throw InputError(name, 0, model.describe(check.violations.front()));
  return program.routing_of(solution.values);
}

/// The flows follow the binaries in a file. Swaps without flows satisfy the model, so they show
/// that a file is cut off only if it states an objective that its flows do not reach.
bool lacks_flows(const SnapshotModel& program, const SolutionFile& solution, double worth) {
  const double carried = program.model().objective().evaluate(solution.values);
  const double stated = std::abs(solution.objective.value_or(0));
  return solution.claim == Claim::optimal &&
         carried < 0.99 * std::min(stated, worth * program.objective_factor());
}

std::vector<double> rates_in(const Routing& routing) {
  std::vector<double> rates;
  for (const Path& path : routing.paths) {
    rates.resize(std::max(rates.size(), path.demand + 1));
    rates[path.demand] += path.gain * path.quality * path.count;
  }
  return rates;
}

}  // namespace

std::string_view name_of(Shortfall shortfall) {
  constexpr std::array<std::string_view, 7> names{
      "missing", "unreadable", "no-solution", "infeasible", "stopped", "suboptimal", "unconfirmed"};
  return names.at(static_cast<std::size_t>(shortfall));
}

bool proves_optimal(const Routing& own, double worth) {
  return worth >= (own.optimal ? own.capacity : own.upper) * (1 - rounding);
}

Verdict judge(const fs::path& file, const SnapshotModel& program, const Routing& own) {
  Verdict verdict{.upper = own.upper};
  const auto unsettled = [&](Shortfall shortfall, std::string detail) {
    verdict.unsettled = {file, shortfall, std::move(detail)};
    return verdict;
  };
  if (std::error_code code; !fs::exists(file, code)) {
    return unsettled(Shortfall::missing, "there is no such file");
  }
  SolutionFile solution;
  Shortfall if_refused = Shortfall::unreadable;
  try {
    solution = read_solution(read_text(file), program.model());
    if_refused =
        solution.claim == Claim::no_solution ? Shortfall::no_solution : Shortfall::infeasible;
    const Routing routing = checked_routing(program, solution, file.string());
    verdict.lower = routing.capacity;
    verdict.rates = rates_in(routing);
  } catch (const InputError& error) {
    return unsettled(if_refused, error.line() == 0
                                     ? error.cause()
                                     : fmt::format("line {}: {}", error.line(), error.cause()));
  }
  verdict.upper = std::max(verdict.upper, verdict.lower);
  if (solution.claim == Claim::stopped) {
    return unsettled(Shortfall::stopped,
                     "the solver stopped before it proved its solution optimal");
  }
  if (lacks_flows(program, solution, verdict.lower)) {
    return unsettled(Shortfall::unreadable, "the file seems cut off: it has swaps without flows");
  }
  if (proves_optimal(own, verdict.lower)) return verdict;
  if (verdict.lower < own.capacity * (1 - rounding)) {
    return unsettled(
        Shortfall::suboptimal,
        fmt::format("its routing is worth {}, but {} is possible", verdict.lower, own.capacity));
  }
  return unsettled(Shortfall::unconfirmed,
                   "entcap could not prove its routing optimal within the time limit");
}

Verdict judge_solutions_of(const fs::path& model_file, const SnapshotModel& program,
                           const Routing& own) {
  std::optional<Verdict> best;
  for (const fs::path& name : {fs::path(model_file).replace_extension(), model_file}) {
    for (const char* extension : {".sol", ".json", ".xml"}) {
      const fs::path file = fs::path(name) += extension;
      if (std::error_code code; !fs::exists(file, code)) continue;
      Verdict verdict = judge(file, program, own);
      if (!verdict.unsettled) return verdict;
      if (!best || verdict.lower > best->lower) best = std::move(verdict);
    }
  }
  return best ? *best : judge(fs::path(model_file).replace_extension(".sol"), program, own);
}

Routing read_routing(const Network& network, const Snapshot& snapshot, const fs::path& file) {
  return read_routing_of({network}, snapshot, file);
}

Routing read_routing_of(const Question& question, const Snapshot& snapshot, const fs::path& file) {
  const TextFile text = read_text(file);
  // A file does not say which form it solves. The complaint comes from the form that it fits.
  std::optional<InputError> complaint;
  bool fitted = false;
  for (const Form form : {Form::milp, Form::miqcp, Form::paths}) {
    std::optional<SnapshotModel> program;
    try {
      program.emplace(question, snapshot, form);
      return checked_routing(*program, read_solution(text, program->model()), text.name);
    } catch (const ForeignSolution& error) {
      if (!fitted && (!complaint || complaint->file().empty())) complaint = error;
    } catch (const InputError& error) {
      if (!complaint || (program && !fitted)) complaint = error;
      fitted = fitted || program;
    }
  }
  throw InputError(complaint.value_or(InputError("")));
}

}  // namespace entcap
