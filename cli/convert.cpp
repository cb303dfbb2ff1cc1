// entcap convert: any input as a network file, or as a picture.
#include <fmt/core.h>

#include <filesystem>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/network_arguments.hpp"
#include "cli/network_summary.hpp"
#include "entcap/atomic_file.hpp"
#include "entcap/error.hpp"
#include "entcap/pictures.hpp"
#include "network/formats/text.hpp"

namespace entcap::cli {
namespace {

class Convert : public Command {
 public:
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.option(
        "-o,--output", "FILE",
        "A network file (.yaml), a picture (.svg, .dot), or - for standard output",
        [this](const std::string& path) { output_ = path; }, true);
    arguments.flag("--json", json_, "Print the summary as JSON");
    arguments.examples(
        "Examples:\n"
        "  entcap convert Abilene.gml -o abilene.yaml --source Seattle --target Chicago --q 0.9 "
        "--length-scale 0.001\n"
        "  entcap convert links.csv --nodes nodes.csv -o campus.yaml\n"
        "  entcap convert grid:5x5 --p 0.6 --q 0.9 -o grid.svg");
  }

  ExitCode run() override {
    const Description description = network_.describe();
    if (std::error_code missing; std::filesystem::equivalent(description.file, output_, missing)) {
      throw InputError(output_, 0, "the output would replace the input: choose another name");
    }
    ReadOptions options = network_.options();
    options.require_complete = false;
    const Network network = build_network(description, options);
    const std::string content = render(network, description, options);
    if (output_ == "-") {
      print(content);
      return done;
    }
    write_atomically(output_, content);
    print(json_ ? summary_json(network, output_) : summary_text(network, output_));
    return done;
  }

 private:
  /// The output's content, in the format that its extension names.
  std::string render(const Network& network, const Description& description,
                     const ReadOptions& options) const {
    const std::string extension = lower_case(std::filesystem::path(output_).extension().string());
    if (extension == ".yaml" || extension == ".yml" || extension.empty()) {
      return network_yaml(network, description, options);
    }
    if (extension == ".svg")
      return pictures::network_svg(network, pictures::lay_out(network, warn));
    if (extension == ".dot") return pictures::network_dot(network);
    throw InputError(fmt::format(
        "cannot write a {} file: the output must end in .yaml, .svg or .dot", extension));
  }

  NetworkArguments network_;
  std::string output_;
  bool json_ = false;
};

const Registration registration(7, "convert", "Write any input as a network file or a picture",
                                make_command<Convert>);

}  // namespace

}  // namespace entcap::cli
