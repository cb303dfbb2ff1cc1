// entcap plan: the least channels, or the like, that reach a wanted capacity.
#include "cli/command.hpp"
#include "entcap/methods.hpp"
#include "entcap/planning_output.hpp"

namespace entcap::cli {
namespace {

class PlanCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.require("--reach");
    arguments.examples(
        {"entcap plan configs/networks/surfnet.yaml --reach 1 --vary channels",
         "entcap plan configs/networks/nsfnet.yaml --reach 0.05 --vary fidelity --measure bb84"});
  }

  ExitCode run() override {
    const Question rest = given.applied_to(Question{});
    PlanOptions options = given.applied_to(
        PlanOptions{.value = rest.value, .block = rest.block, .objective = rest.objective});
    const Requirement found = [&] {
      ProgressBar bar;
      options.capacity = given.capacity_options(bar);
      for (const std::string& warning : idle_options(options.capacity)) warn(warning);
      return plan(given.source(), given.read_options(), options);
    }();
    as_json ? print(requirement_json(options, found))
            : print_text(requirement_text(options, found));
    if (found.stop == Stop::interrupted) return interrupted;
    const bool answered =
        found.settled || (found.reached && options.capacity.method != Method::exact);
    return answered ? done : limit_reached;
  }
};

const Registration plan_command(5, "plan",
                                "The least channels, or the like, that reach a wanted capacity",
                                make_command<PlanCommand>);

}  // namespace
}  // namespace entcap::cli
