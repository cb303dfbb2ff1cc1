// entcap convert: any input as a network file, or as a picture.
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "entcap/convert.hpp"

namespace entcap::cli {
namespace {

class ConvertCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.option(
        "-o,--output", "FILE",
        "A network file (.yaml), a picture (.svg, .pdf, .dot), or - for standard output",
        [this](const std::string& path) { output_ = path; });
    arguments.require("--output");
    arguments.examples(
        {"entcap convert Abilene.gml -o abilene.yaml --source Seattle --target Chicago --q 0.9 "
         "--length-scale 0.001",
         "entcap convert links.csv --nodes nodes.csv -o campus.yaml",
         "entcap convert grid:5x5 --p 0.6 --q 0.9 -o grid.svg"});
  }

  ExitCode run() override {
    const NetworkSource source = given.source();
    if (output_ == "-") {
      print(converted(source, ".yaml", given.read_options()));
      return done;
    }
    const NetworkSummary summary = convert(source, output_, given.read_options());
    as_json ? print(summary_json(summary, output_)) : print_text(summary_text(summary, output_));
    return done;
  }

 private:
  std::string output_;
};

const Registration convert_command(10, "convert", "Write any input as a network file or a picture",
                                   make_command<ConvertCommand>);

}  // namespace

}  // namespace entcap::cli
