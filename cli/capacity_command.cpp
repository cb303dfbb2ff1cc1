#include "cli/command.hpp"
#include "cli/team.hpp"
#include "entcap/methods.hpp"
#include "entcap/output.hpp"

namespace entcap::cli {
namespace {

class CapacityCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.examples(
        {"entcap capacity configs/networks/nsfnet.yaml",
         "entcap capacity configs/networks/nsfnet.yaml --fidelity 0.98 --measure bb84",
         "entcap capacity grid:12x12 --p 0.6 --q 0.9 --method sample --gap 1%"});
  }

  bool uses_team() const override { return true; }

  ExitCode run() override {
    const NetworkSource source = given.source();
    const Question question = given.question(source);
    // These two decide which computations there are. capacity() compares the rest.
    CapacityOptions options = given.applied_to(CapacityOptions{});
    team().require_same({{"the method", std::string(name_of(options.method))},
                         {"the policy", std::string(name_of(options.policy))}});
    const CapacityReport report = [&] {
      ProgressBar bar;
      options = options_for(bar);
      return capacity_beside_optimum(question, options);
    }();
    const CapacityResult& result = report.result;
    const std::string advice = capacity_advice_under(options, result);
    as_json ? print(capacity_json(question, report))
            : print_text(capacity_text(question, report) +
                         (advice.empty() ? "" : "\n" + advice + "\n"));
    const double size = result.capacity && *result.capacity > 0 ? *result.capacity : result.upper;
    if (const auto hint = source.advice_on_length_scale(size, given.read_options())) warn(*hint);
    // Under MPI the leader speaks for the job, and a failing rank would cut its output short.
    if (!team().leads()) return done;
    if (result.stop == Stop::interrupted) return interrupted;
    if (!info_of(options.method).must_be_exact || result.exact) return done;
    if (as_json) note(advice);
    return limit_reached;
  }

 private:
  CapacityOptions options_for(ProgressBar& bar) const {
    CapacityOptions options = given.capacity_options(bar);
    options.team = &team();
    check_options(options);
    const MethodInfo& method = info_of(options.method);
    for (const std::string& warning : idle_options(options)) warn(warning);
    if (team().size() > 1 && !method.resumable) {
      warn("only exact, enumerate and sample use several ranks; " + std::string(method.name) +
           " runs on the first");
    }
    return options;
  }
};

const Registration capacity_command(1, "capacity", "The network's capacity, exact or bounded",
                                    make_command<CapacityCommand>);

}  // namespace
}  // namespace entcap::cli
