#include <algorithm>

#include "cli/command.hpp"
#include "cli/picture_arguments.hpp"
#include "cli/team.hpp"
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
    picture_.declare_for_network(arguments, "the network, shaded by what each part is worth");
    arguments.flag("--together", together_,
                   "For sample, under an MPI launcher: share the work among the ranks");
    arguments.examples({"entcap upgrades configs/networks/surfnet.yaml --top 5 --svg invest.svg"});
  }

  ExitCode run() override {
    picture_.check();
    const Question question = given.question();
    const std::string shade = setting_text(given["shade"]);
    const auto kind =
        shade.empty()
            ? UpgradeKind::p
            : static_cast<UpgradeKind>(index_of_name(names_of_upgrade_kinds(), shade, "--shade"));
    const auto purifies = [](const Link& link) { return link.purify > 0; };
    if (kind == UpgradeKind::fidelity && question.value.measure == Measure::pairs &&
        std::ranges::none_of(question.network.links(), purifies))
      throw InputError("--shade fidelity needs a --measure");
    const Upgrades result = [&] {
      ProgressBar bar;
      CapacityOptions options = given.capacity_options(bar);
      options.team = &team();
      team().require_same({{"the method", std::string(name_of(options.method))}});
      if (together_ && (team().size() == 1 || options.method != Method::sample))
        warn("--together has an effect only with --method sample, on several ranks");
      for (const std::string& warning : idle_options(options)) warn(warning);
      return upgrades_of(question, options);
    }();
    if (!team().leads()) return done;
    as_json ? print(upgrades_json(question, result))
            : print_text(upgrades_text(
                  question, result,
                  static_cast<std::size_t>(setting_number(given["top"]).value_or(10))));
    if (kind != UpgradeKind::p && !picture_.wanted())
      warn("--shade has no effect without --svg or --pdf");
    if (result.has_figures())
      picture_.write([&] {
        return upgrades_svg(question, result, pictures::lay_out(question.network, warn), kind,
                            picture_.crop());
      });
    if (result.stop == Stop::interrupted) return interrupted;
    if (!result.has_figures()) return limit_reached;
    if (given["method"] != SettingValue("exact") || result.exact) return done;
    note("the exact values were out of reach, so these are estimates; raise --time-limit");
    return limit_reached;
  }

 private:
  PictureArguments picture_;
  bool together_ = false;
};

const Registration upgrades_command(4, "upgrades",
                                    "Which link, channel or repeater is most worth improving",
                                    make_command<UpgradesCommand>);

}  // namespace
}  // namespace entcap::cli
