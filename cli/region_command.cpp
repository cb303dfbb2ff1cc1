// entcap region: the rates that two demands can get together, beside plain time-sharing.
#include "cli/limit_arguments.hpp"
#include "cli/picture_arguments.hpp"
#include "cli/question_arguments.hpp"
#include "entcap/atomic_file.hpp"
#include "entcap/methods.hpp"
#include "entcap/names.hpp"
#include "entcap/region_output.hpp"

namespace entcap::cli {
namespace {

class RegionCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    asked_.declare_for_snapshot(arguments);
    arguments.choice("--method", method_, {"auto", "exact", "enumerate", "sample"},
                     "How each run finds its rates, as for capacity (default auto)");
    arguments.flag("--json", json_, "Print one JSON object");
    arguments.text("--csv", "FILE", csv_, "Also write the corners as a table");
    picture_.declare(arguments, "the region beside time-sharing");
    arguments.section("Limits and resources");
    limits_.declare(arguments, "For all runs together; inf for none (default 30)");
    arguments.number("--gap", "SHARE", gap_, 0, 1,
                     "Stop when the region reaches at most this share beyond the corners found, "
                     "and end each estimate at this gap");
    arguments.count("--max-runs", "N", most_runs_, 2, 100'000,
                    "Stop after N runs, each under its own weights (default 200)");
    arguments.number("--risk", "R", risk_, 0, 1,
                     "Intervals that are each proven to miss with this probability at most");
    arguments.examples(
        {"entcap region grid:3x3 --p 0.7 --q 0.9 --demand r0c0 r2c2 --demand r0c2 r2c0 --svg "
         "region.svg"});
  }

  ExitCode run() override {
    picture_.check();
    const Question question = asked_.question();
    const RateRegion region = compute(question);
    json_ ? print(region_json(question, region)) : print_text(region_text(question, region));
    if (csv_) write_atomically(*csv_, region_csv(question, region));
    picture_.write([&] { return region_svg(question, region); });
    if (region.stop == Stop::interrupted) return interrupted;
    const bool fell_short =
        info_of(named<Method>(method_)).must_be_exact && !region.exact && region.stop != Stop::gap;
    return fell_short || region.corners.empty() ? limit_reached : done;
  }

 private:
  RateRegion compute(const Question& question) const {
    ProgressBar bar;
    RegionOptions options{.capacity = limits_.options(bar), .tolerance = gap_.value_or(0)};
    options.capacity.method = named<Method>(method_);
    options.capacity.risk = risk_;
    // The gap is also the region's own, and so never idle.
    for (const std::string& warning : idle_options(options.capacity)) warn(warning);
    options.capacity.gap = gap_;
    options.most_runs = most_runs_.value_or(options.most_runs);
    return rate_region(question, options);
  }

  QuestionArguments asked_;
  LimitArguments limits_;
  std::string method_ = "auto";
  std::optional<double> gap_;
  std::optional<double> risk_;
  std::optional<std::uint64_t> most_runs_;
  std::optional<std::string> csv_;
  PictureArguments picture_;
  bool json_ = false;
};

const Registration region_command(5, "region", "The rates that two demands can get together",
                                  make_command<RegionCommand>);

}  // namespace
}  // namespace entcap::cli
