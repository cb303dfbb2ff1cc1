// entcap collect: external solvers' solutions, checked and summed into C or bounds on it.
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "entcap/collect.hpp"
#include "entcap/output.hpp"

namespace entcap::cli {
namespace {

class CollectCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.positional(
        "DIR", folder_,
        "An export's folder, with NAME.sol, NAME.json or NAME.xml beside each model");
    arguments.number("--time-limit", "SECONDS", time_limit_, 0, unlimited,
                     "For checking that one solution is optimal; inf for none (default 10)");
    arguments.number("--confidence", "LEVEL", confidence_, 0, 1,
                     "Of a sample's interval (default 0.95)");
    arguments.number(
        "--risk", "R", risk_, 0, 1,
        "For a sample: an interval that is proven to miss with this probability at most");
    arguments.threads(threads_);
    arguments.flag("--json", json_, "Print one JSON object");
    arguments.examples({"entcap export configs/networks/abilene.yaml -o models --snapshots all",
                        "for f in models/*.lp; do cbc $f solve solution ${f%.lp}.sol; done",
                        "entcap collect models"});
  }

  ExitCode run() override {
    const Collection collection = read_solutions();
    for (const std::string& warning : collection_warnings(collection)) warn(warning);
    json_ ? print(collection_json(collection)) : print_text(collection_text(collection));
    return collection.result.stop == Stop::interrupted ? interrupted : done;
  }

 private:
  Collection read_solutions() const {
    ProgressBar bar;
    CollectOptions options{
        .threads = threads_, .interrupt = catch_interrupts(), .progress = [&](double fraction) {
          bar.update(fraction, "checking solutions");
        }};
    if (time_limit_) options.time_limit = *time_limit_;
    if (confidence_) options.confidence = *confidence_;
    options.risk = risk_;
    return collect(folder_, options);
  }

  std::string folder_;
  std::optional<double> time_limit_;
  std::optional<double> confidence_;
  std::optional<double> risk_;
  int threads_ = 0;
  bool json_ = false;
};

const Registration collect_command(
    8, "collect", "External solvers' solutions, checked and summed into the capacity",
    make_command<CollectCommand>);

}  // namespace
}  // namespace entcap::cli
