// entcap region: the rates that two demands can get together, beside plain time-sharing.
#include "cli/command.hpp"
#include "cli/picture_arguments.hpp"
#include "entcap/atomic_file.hpp"
#include "entcap/methods.hpp"
#include "entcap/region_output.hpp"

namespace entcap::cli {
namespace {

class RegionCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.text("--csv", "FILE", csv_, "Also write the corners as a table");
    picture_.declare(arguments, "the region beside time-sharing");
    arguments.examples(
        {"entcap region grid:3x3 --p 0.7 --q 0.9 --demand r0c0 r2c2 --demand r0c2 r2c0 --svg "
         "region.svg"});
  }

  ExitCode run() override {
    picture_.check();
    const Question question = given.question();
    const RateRegion region = compute(question);
    as_json ? print(region_json(question, region)) : print_text(region_text(question, region));
    if (csv_) write_atomically(*csv_, region_csv(question, region));
    picture_.write([&] { return region_svg(question, region); });
    if (region.stop == Stop::interrupted) return interrupted;
    const bool fell_short = info_of(given.applied_to(CapacityOptions{}).method).must_be_exact &&
                            !region.exact && region.stop != Stop::gap;
    return fell_short || region.corners.empty() ? limit_reached : done;
  }

 private:
  RateRegion compute(const Question& question) const {
    ProgressBar bar;
    RegionOptions options = given.applied_to(RegionOptions{given.capacity_options(bar)});
    options.tolerance = options.capacity.gap.value_or(0);
    // The gap is also the region's own, and so never idle.
    CapacityOptions others = options.capacity;
    others.gap.reset();
    for (const std::string& warning : idle_options(others)) warn(warning);
    return rate_region(question, options);
  }

  std::optional<std::string> csv_;
  PictureArguments picture_;
};

const Registration region_command(6, "region", "The rates that two demands can get together",
                                  make_command<RegionCommand>);

}  // namespace
}  // namespace entcap::cli
