// entcap plan: the least channels, or the like, that reach a wanted capacity.
#include "cli/limit_arguments.hpp"
#include "cli/question_arguments.hpp"
#include "entcap/methods.hpp"
#include "entcap/names.hpp"
#include "entcap/planning_output.hpp"

namespace entcap::cli {
namespace {

class PlanCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    asked_.declare(arguments);
    arguments.number("--reach", "C", reach_, 0, unlimited,
                     "The capacity that is wanted, per time slot");
    arguments.require();
    arguments.choice("--vary", vary_, names_of_varied(),
                     "What is set on every link or node (default channels)");
    arguments.choice("--method", method_, {"auto", "exact", "bounds", "sample"},
                     "How each value is judged (default auto)");
    arguments.flag("--json", json_, "Print one JSON object");
    arguments.section("Limits and resources");
    limits_.declare(arguments, "For all runs together (default 60)", false);
    arguments.number(
        "--gap", "SHARE", gap_, 0, 1,
        "The narrowest that an estimate is made (default 0.01% for channels, else 0.2%)");
    arguments.number("--risk", "R", risk_, 0, 1,
                     "An answer that is proven to be wrong with this probability at most");
    arguments.examples(
        {"entcap plan configs/networks/surfnet.yaml --reach 1 --vary channels",
         "entcap plan configs/networks/nsfnet.yaml --reach 0.05 --vary fidelity --measure bb84"});
  }

  ExitCode run() override {
    const Question rest = asked_.without_network();
    PlanOptions options{reach_.value_or(0),
                        static_cast<Varied>(index_of_name(names_of_varied(), vary_, "--vary")),
                        rest.value, rest.block, rest.objective};
    const Requirement found = [&] {
      ProgressBar bar;
      PlanOptions with_limits = options;
      with_limits.capacity = limits_.options(bar);
      with_limits.capacity.method = named<Method>(method_);
      with_limits.capacity.gap = gap_;
      with_limits.capacity.risk = risk_;
      for (const std::string& warning : idle_options(with_limits.capacity)) warn(warning);
      options.capacity = with_limits.capacity;
      options.capacity.progress = nullptr;
      return plan(asked_.source(), asked_.options(), with_limits);
    }();
    json_ ? print(requirement_json(options, found)) : print_text(requirement_text(options, found));
    if (found.stop == Stop::interrupted) return interrupted;
    const bool answered = found.settled || (found.reached && method_ != "exact");
    return answered ? done : limit_reached;
  }

 private:
  QuestionArguments asked_;
  LimitArguments limits_;
  std::optional<double> reach_;
  std::string vary_ = "channels";
  std::string method_ = "auto";
  std::optional<double> gap_;
  std::optional<double> risk_;
  bool json_ = false;
};

const Registration plan_command(4, "plan",
                                "The least channels, or the like, that reach a wanted capacity",
                                make_command<PlanCommand>);

}  // namespace
}  // namespace entcap::cli
