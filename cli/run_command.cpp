// entcap run: an experiment file in; a table, figures and a report out.
#include <fmt/format.h>

#include <algorithm>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/team.hpp"
#include "entcap/error.hpp"
#include "entcap/experiment.hpp"
#include "entcap/pictures.hpp"

namespace entcap::cli {
namespace {

using namespace experiments;

ExitCode exit_code_of(const std::vector<PointResult>& results) {
  ExitCode code = done;
  for (const PointResult& point : results) {
    if (!point.error.empty()) return failure;
    if (point.fell_short()) code = limit_reached;
  }
  return code;
}

class RunCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.positional("EXPERIMENT", path_, "An experiment file (YAML)");
    arguments.text("-o,--output", "DIR", folder_,
                   "The folder for the results; a rerun computes only what it lacks");
    arguments.flag("--dry-run", dry_run_, "Check the file and list its points; compute nothing");
    arguments.flag("--fresh", fresh_, "Compute every point again, whatever the folder holds");
    arguments.flag("--pdf", pdf_, "Write each figure as PDF too");
    arguments.examples({"entcap run configs/experiments/paper.yaml -o out",
                        "entcap run configs/experiments/multiplexing.yaml --dry-run"});
  }

  bool uses_team() const override { return true; }
  std::string json_help() const override {
    return "Print results.json, or with --dry-run the points, as JSON";
  }

  ExitCode run() override {
    Team& processes = team();
    processes.require_same({{"--dry-run", dry_run_ ? "set" : "not set"}});
    if (!dry_run_ && folder_.value_or("").empty()) {
      throw InputError(
          "give a folder for the results with -o DIR, or --dry-run to list the points");
    }
    if (path_ == "-" && processes.size() > 1) {
      throw InputError("under MPI, the experiment must be a file that every rank can read");
    }
    const Experiment experiment = read_experiment(path_, warn);
    if (dry_run_) {
      as_json ? print(plan_json(experiment)) : print_text(plan_text(experiment));
      return done;
    }
    const RunOptions options = given.applied_to(RunOptions{.folder = folder_.value_or(""),
                                                           .fresh = fresh_,
                                                           .interrupt = catch_interrupts(),
                                                           .pdf = pdf_});
    if (pdf_ && processes.leads()) pictures::require_pdf();
    const std::vector<PointResult> results = compute(experiment, options, processes);
    // The launcher passes on the leader's exit code, and would kill it for another rank's.
    if (!processes.leads()) return done;
    for (const std::string& message : failure_messages(experiment, results)) {
      note("error: " + message);
    }
    const std::string json = write_outputs(experiment, results, options, warn);
    as_json ? print(json)
            : print_text(results_text_within(screen_width().value_or(SIZE_MAX), experiment, results,
                                             options.folder));
    const auto pending = std::ranges::count(results, "pending", &PointResult::status);
    if (pending > 0 && *options.interrupt) {
      note(fmt::format(
          "interrupted: {} of {} points are pending; the same command{} goes on with them", pending,
          results.size(), fresh_ ? " without --fresh" : ""));
    } else if (pending > 0) {
      note(
          fmt::format("{} of {} points are pending, as they ended before their first sample; raise "
                      "their time_limit",
                      pending, results.size()));
    }
    if (*options.interrupt) return interrupted;
    const ExitCode code = exit_code_of(results);
    return code == done && pending > 0 ? limit_reached : code;
  }

 private:
  static std::vector<PointResult> compute(const Experiment& experiment, RunOptions options,
                                          Team& processes) {
    ProgressBar bar;
    options.progress = [&](double fraction, std::size_t finished, std::size_t all) {
      bar.update(fraction, fmt::format("{} of {} computed", finished, all));
    };
    return run_points(experiment, options, processes);
  }

  std::string path_;
  std::optional<std::string> folder_;
  bool dry_run_ = false;
  bool fresh_ = false;
  bool pdf_ = false;
};

const Registration run_command(7, "run", "A YAML experiment: sweeps, tables and a report",
                               make_command<RunCommand>);

}  // namespace
}  // namespace entcap::cli
