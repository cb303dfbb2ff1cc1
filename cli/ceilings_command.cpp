// entcap ceilings: a demand's rate beside the most that is possible.
#include "cli/command.hpp"
#include "entcap/ceilings_output.hpp"
#include "entcap/methods.hpp"

namespace entcap::cli {
namespace {

class CeilingsCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.examples({"entcap ceilings configs/networks/surfnet.yaml",
                        "entcap ceilings configs/networks/surfnet.yaml --fidelity 0.99 --measure "
                        "bb84 --slot-time 1ms"});
  }

  ExitCode run() override {
    const Question question = given.question();
    const Ceilings ceilings = compute(question);
    as_json ? print(ceilings_json(question, ceilings))
            : print_text(ceilings_text(question, ceilings));
    if (ceilings.result.stop == Stop::interrupted || *catch_interrupts()) return interrupted;
    const Method asked = given.applied_to(CapacityOptions{}).method;
    if (!info_of(asked).must_be_exact || ceilings.result.exact) return done;
    note("The rate is not exact: a limit came first.");
    return limit_reached;
  }

 private:
  Ceilings compute(const Question& question) const {
    ProgressBar bar;
    const CapacityOptions options = given.capacity_options(bar);
    for (const std::string& warning : idle_options(options)) warn(warning);
    return ceilings_of(question, options);
  }
};

const Registration ceilings_command(2, "ceilings",
                                    "A demand's rate beside the most that is possible",
                                    make_command<CeilingsCommand>);

}  // namespace
}  // namespace entcap::cli
