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
    arguments.examples({"entcap export configs/networks/abilene.yaml -o models --snapshots all",
                        "for f in models/*.lp; do cbc $f solve solution ${f%.lp}.sol; done",
                        "entcap collect models"});
  }

  ExitCode run() override {
    const Collection collection = read_solutions();
    for (const std::string& warning : collection_warnings(collection)) warn(warning);
    as_json ? print(collection_json(collection)) : print_text(collection_text(collection));
    return collection.result.stop == Stop::interrupted ? interrupted : done;
  }

 private:
  Collection read_solutions() const {
    ProgressBar bar;
    const auto progress = [&](double fraction) { bar.update(fraction, "checking solutions"); };
    return collect(folder_, given.applied_to(CollectOptions{.interrupt = catch_interrupts(),
                                                            .progress = progress}));
  }

  std::string folder_;
};

const Registration collect_command(
    9, "collect", "External solvers' solutions, checked and summed into the capacity",
    make_command<CollectCommand>);

}  // namespace
}  // namespace entcap::cli
