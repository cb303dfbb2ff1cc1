// entcap export: model files for external solvers.
#include <fmt/format.h>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "entcap/error.hpp"
#include "entcap/export.hpp"
#include "entcap/output.hpp"

namespace entcap::cli {
namespace {

class ExportCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.option("-o,--output", "PATH",
                     "FILE.lp, FILE.mps or FILE.nl for one snapshot; a folder for many",
                     [this](const std::string& path) { output_ = path; });
    arguments.require("--output");
    arguments.option("--snapshots", "all|top:K|sample:N", "For a folder: which snapshots",
                     [this](const std::string& text) { selection_ = parse_selection(text); });
    arguments.examples(
        {"entcap export configs/networks/five-node.yaml -o full.lp",
         "entcap export configs/networks/abilene.yaml -o models --format mps --snapshots all"});
  }

  ExitCode run() override {
    if (selection_ && given.has("snapshot")) {
      throw InputError("give --snapshot for one snapshot or --snapshots for many, not both");
    }
    if (output_.empty()) throw InputError("--output needs the name of a file or a folder");
    const ExportOptions options = given.applied_to(ExportOptions{});
    const ExitCode code = selection_ ? export_many(options) : export_one(options.form);
    if (options.form == Form::miqcp) {
      warn(
          "the miqcp form needs a solver for nonconvex quadratic constraints, such as Gurobi or "
          "SCIP; cbc misreads it without an error and reports a wrong optimum. Prefer "
          "--form milp, which has the same optimum and is solved far faster");
    }
    return code;
  }

 private:
  ModelFormat format_of_file() const {
    try {
      return model_format_of(output_);
    } catch (const InputError& error) {
      throw InputError(output_, 0,
                       error.cause() + "; for a folder, give --snapshots all, top:K or sample:N");
    }
  }

  ExitCode export_one(Form form) const {
    const std::string asked = setting_text(given["format"]);
    if (const ModelFormat format = format_of_file(); !asked.empty() && asked != name_of(format)) {
      throw InputError(output_, 0, fmt::format("the name does not fit --format {}", asked));
    }
    Question question = given.question();
    const Snapshot snapshot = given.snapshot(question);
    const ExportedModel model = export_snapshot_of(question, snapshot, output_, form);
    if (model.variables == 0) {
      warn(form == Form::paths ? "no path of this snapshot is worth anything, so the model is empty"
                               : "no path joins the source to the target, so the model is empty");
    }
    as_json ? print(export_json(model, output_)) : print_text(export_text(model, output_));
    return done;
  }

  ExitCode export_many(ExportOptions options) const {
    const Question question = given.question();
    ExportSummary summary;
    {
      ProgressBar bar;
      options.selection = selection_.value_or(Selection{});
      options.interrupt = catch_interrupts();
      options.progress = [&](double fraction) { bar.update(fraction, "writing models"); };
      summary = export_snapshots_of(question, output_, options);
    }
    if (summary.manifest.empty()) {
      note("interrupted before the manifest was written; run the export again");
      return interrupted;
    }
    as_json ? print(export_json(summary)) : print_text(export_text(summary, output_));
    return done;
  }

  std::string output_;
  std::optional<Selection> selection_;
};

const Registration export_command(8, "export", "Model files for external solvers",
                                  make_command<ExportCommand>);

}  // namespace
}  // namespace entcap::cli
