#include <fmt/format.h>

#include "cli/limit_arguments.hpp"
#include "cli/question_arguments.hpp"
#include "cli/team.hpp"
#include "entcap/methods.hpp"
#include "entcap/names.hpp"
#include "entcap/output.hpp"

namespace entcap::cli {
namespace {

std::string method_help() {
  std::string help;
  for (const MethodInfo& info : methods()) {
    help += fmt::format("{}{}{}: {}", help.empty() ? "" : "\n", info.name,
                        info.method == CapacityOptions().method ? " (default)" : "", info.summary);
  }
  return help;
}

class CapacityCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    asked_.declare(arguments);
    arguments.choice("--method", method_, names_of<Method>(), method_help());
    arguments.choice("--solver", solver_, names_of<SnapshotSolver>(),
                     "What solves a snapshot (default paths)");
    arguments.choice("--policy", policy_, names_of<Policy>(),
                     "The routing rule, shown as a share of the optimum (default optimal)");
    arguments.flag("--json", json_, "Print one JSON object");
    arguments.section("Limits and resources");
    limits_.declare(arguments, "Default 10, or 600 for exact and enumerate; inf for none");
    arguments.number("--gap", "SHARE", gap_, 0, 1,
                     "Stop at this (upper - lower) / upper, such as 0.01 or 1%");
    arguments.number("--risk", "R", risk_, 0, 1,
                     "For sample and auto: an interval that is proven to miss with this "
                     "probability at most, such as 1e-9");
    arguments.count("--snapshots", "K", snapshots_, 1, UINT64_MAX,
                    "For most-likely: the number of snapshots");
    arguments.text("--checkpoint", "FILE", checkpoint_,
                   "For exact, enumerate and sample: save the work here, and resume from it");
    arguments.number("--checkpoint-interval", "SECONDS", interval_, 0, unlimited,
                     "The time between two saves (default 2)");
    arguments.examples(
        {"entcap capacity configs/networks/nsfnet.yaml",
         "entcap capacity configs/networks/nsfnet.yaml --fidelity 0.98 --measure bb84",
         "entcap capacity grid:12x12 --p 0.6 --q 0.9 --method sample --gap 1%"});
  }

  bool uses_team() const override { return true; }

  ExitCode run() override {
    const NetworkSource source = asked_.source();
    const Question question = asked_.question(source);
    // These two decide which computations there are. capacity() compares the rest.
    team().require_same({{"the method", method_}, {"the policy", policy_}});
    CapacityOptions options;
    const CapacityReport report = [&] {
      ProgressBar bar;
      options = options_for(bar);
      return capacity_beside_optimum(question, options);
    }();
    const CapacityResult& result = report.result;
    const auto method = named<Method>(method_);
    const std::string advice = capacity_advice_under(options, result);
    json_ ? print(capacity_json(question, report))
          : print_text(capacity_text(question, report) +
                       (advice.empty() ? "" : "\n" + advice + "\n"));
    const double size = result.capacity && *result.capacity > 0 ? *result.capacity : result.upper;
    if (const auto hint = source.advice_on_length_scale(size, asked_.options())) warn(*hint);
    // Under MPI the leader speaks for the job, and a failing rank would cut its output short.
    if (!team().leads()) return done;
    if (result.stop == Stop::interrupted) return interrupted;
    if (!info_of(method).must_be_exact || result.exact) return done;
    if (json_) note(advice);
    return limit_reached;
  }

 private:
  CapacityOptions options_for(ProgressBar& bar) const {
    CapacityOptions options = limits_.options(bar);
    options.method = named<Method>(method_);
    options.solver = named<SnapshotSolver>(solver_);
    options.policy = named<Policy>(policy_);
    options.gap = gap_;
    options.risk = risk_;
    options.snapshots = snapshots_;
    options.checkpoint = checkpoint_.value_or("");
    options.checkpoint_interval = interval_.value_or(options.checkpoint_interval);
    options.team = &team();
    check_options(options);
    const MethodInfo& method = info_of(options.method);
    for (const std::string& warning : idle_options(options)) warn(warning);
    if (team().size() > 1 && !method.resumable) {
      warn("only exact, enumerate and sample use several ranks; " + method_ + " runs on the first");
    }
    return options;
  }

  QuestionArguments asked_;
  LimitArguments limits_;
  std::string method_ = "auto";
  std::string solver_ = "paths";
  std::string policy_ = "optimal";
  std::optional<double> gap_;
  std::optional<double> risk_;
  std::optional<std::uint64_t> snapshots_;
  std::optional<std::string> checkpoint_;
  std::optional<double> interval_;
  bool json_ = false;
};

const Registration capacity_command(1, "capacity", "The network's capacity, exact or bounded",
                                    make_command<CapacityCommand>);

}  // namespace
}  // namespace entcap::cli
