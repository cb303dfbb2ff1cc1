#include "cli/limit_arguments.hpp"
#include "cli/picture_arguments.hpp"
#include "cli/question_arguments.hpp"
#include "entcap/error.hpp"
#include "entcap/methods.hpp"
#include "entcap/names.hpp"
#include "entcap/output.hpp"
#include "entcap/upgrades_picture.hpp"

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
    picture_.declare_for_network(arguments, "the network, shaded by what each part is worth");
    arguments.choice("--shade", shade_, names_of_upgrade_kinds(),
                     "The upgrade that links show (default p)");
    arguments.section("Limits and resources");
    limits_.declare(arguments, "Default 60 for exact values, then 10 for estimates; inf for none");
    arguments.examples({"entcap upgrades configs/networks/surfnet.yaml --top 5 --svg invest.svg"});
  }

  ExitCode run() override {
    picture_.check();
    const Question question = asked_.question();
    const auto kind =
        static_cast<UpgradeKind>(index_of_name(names_of_upgrade_kinds(), shade_, "--shade"));
    if (kind == UpgradeKind::fidelity && question.value.measure == Measure::pairs)
      throw InputError("--shade fidelity needs a --measure");
    const Upgrades result = [&] {
      ProgressBar bar;
      CapacityOptions options = limits_.options(bar);
      options.method = named<Method>(method_);
      for (const std::string& warning : idle_options(options)) warn(warning);
      return upgrades_of(question, options);
    }();
    json_ ? print(upgrades_json(question, result))
          : print_text(upgrades_text(question, result, top_.value_or(10)));
    if (shade_ != "p" && !picture_.wanted()) warn("--shade has no effect without --svg or --pdf");
    if (result.has_figures())
      picture_.write([&] {
        return upgrades_svg(question, result, pictures::lay_out(question.network, warn), kind,
                            picture_.crop());
      });
    if (result.stop == Stop::interrupted) return interrupted;
    if (!result.has_figures()) return limit_reached;
    if (method_ != "exact" || result.exact) return done;
    note("the exact values were out of reach, so these are estimates; raise --time-limit");
    return limit_reached;
  }

 private:
  QuestionArguments asked_;
  LimitArguments limits_;
  std::string method_ = "auto";
  std::optional<std::uint64_t> top_;
  PictureArguments picture_;
  std::string shade_ = "p";
  bool json_ = false;
};

const Registration upgrades_command(3, "upgrades",
                                    "Which link, channel or repeater is most worth improving",
                                    make_command<UpgradesCommand>);

}  // namespace
}  // namespace entcap::cli
