#include "cli/limit_arguments.hpp"
#include "cli/question_arguments.hpp"
#include "entcap/names.hpp"
#include "entcap/output.hpp"

namespace entcap::cli {
namespace {

class UpgradesCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    asked_.declare(arguments);
    arguments.choice("--method", method_, {"auto", "exact", "sample"},
                     "auto (default): exact if that can finish in time, else estimates");
    arguments.count("--top", "N", top_, 1, UINT32_MAX,
                    "The rows of each table (default 10); JSON always has all");
    arguments.flag("--json", json_, "Print one JSON object");
    arguments.section("Limits and resources");
    limits_.declare(arguments, "Default 60 for exact values, then 10 for estimates; inf for none");
    arguments.examples("Example:\n  entcap upgrades configs/networks/surfnet.yaml --top 5");
  }

  ExitCode run() override {
    const Question question = asked_.question();
    const Upgrades result = [&] {
      ProgressBar bar;
      CapacityOptions options = limits_.options(bar);
      options.method = named<Method>(method_);
      return upgrades_of(question, options);
    }();
    print(json_ ? upgrades_json(question, result)
                : upgrades_text(question, result, top_.value_or(10)));
    if (result.stop == Stop::interrupted) return interrupted;
    if (method_ != "exact" || result.exact) return done;
    note("the exact values were out of reach, so these are estimates; raise --time-limit");
    return limit_reached;
  }

 private:
  QuestionArguments asked_;
  LimitArguments limits_;
  std::string method_ = "auto";
  std::optional<std::uint64_t> top_;
  bool json_ = false;
};

const Registration upgrades_command(5, "upgrades",
                                    "Which link, channel or repeater is most worth improving",
                                    make_command<UpgradesCommand>);

}  // namespace
}  // namespace entcap::cli
