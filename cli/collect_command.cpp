// entcap collect: external solvers' solutions, checked and summed into C or bounds on it.
#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "cli/capacity_output.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "entcap/collect.hpp"
#include "support/json_text.hpp"

namespace entcap::cli {
namespace {

/// The JSON of `capacity`, with two more fields.
std::string collection_json(const Collection& collection) {
  std::vector<std::string> entries;
  entries.reserve(collection.unsettled.size());
  for (const auto& [file, shortfall, detail] : collection.unsettled) {
    entries.push_back(fmt::format(R"({{"file":{},"reason":"{}","detail":{}}})",
                                  json_string(file.string()), name_of(shortfall),
                                  json_string(detail)));
  }
  const std::string json = capacity_json(collection.result);
  return fmt::format("{},\"files\":{},\"unsettled\":[{}]}}\n", json.substr(0, json.rfind('}')),
                     collection.models, fmt::join(entries, ","));
}

void warn_of_unsettled(const Collection& collection) {
  constexpr std::size_t most_named = 50;
  const std::vector<Unsettled>& all = collection.unsettled;
  if (all.empty()) return;
  for (std::size_t i = 0; i < std::min(all.size(), most_named); ++i) {
    warn(fmt::format("{}: {}: {}", all[i].file.string(), name_of(all[i].shortfall), all[i].detail));
  }
  warn(fmt::format("no proven optimum for {} of {} models, which widens the bounds{}", all.size(),
                   collection.models, all.size() > most_named ? "; --json names them all" : ""));
}

class CollectCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.positional("DIR", folder_, "An export's folder, with NAME.sol beside each model");
    arguments.number("--time-limit", "SECONDS", time_limit_, 0,
                     std::numeric_limits<double>::infinity(),
                     "For checking that one solution is optimal; inf for none (default 10)");
    arguments.number("--confidence", "LEVEL", confidence_, 0, 1,
                     "Of a sample's interval (default 0.95)");
    arguments.count("--threads", "N", threads_, 0, 65536, "The most threads (default: every core)");
    arguments.flag("--json", json_, "Print one JSON object");
    arguments.examples(
        "Example:\n"
        "  entcap export configs/networks/abilene.yaml -o models --snapshots all\n"
        "  for f in models/*.lp; do cbc $f solve solution ${f%.lp}.sol; done\n"
        "  entcap collect models");
  }

  ExitCode run() override {
    const Collection collection = read_solutions();
    warn_of_unsettled(collection);
    print(json_ ? collection_json(collection) : capacity_text(collection.result));
    return collection.result.stop == Stop::interrupted ? interrupted : done;
  }

 private:
  Collection read_solutions() const {
    ProgressBar bar;
    CollectOptions options{
        .threads = static_cast<int>(threads_.value_or(0)),
        .interrupt = catch_interrupts(),
        .progress = [&](double fraction) { bar.update(fraction, "checking solutions"); }};
    if (time_limit_) options.time_limit = *time_limit_;
    if (confidence_) options.confidence = *confidence_;
    return collect(folder_, options);
  }

  std::string folder_;
  std::optional<double> time_limit_;
  std::optional<double> confidence_;
  std::optional<std::uint64_t> threads_;
  bool json_ = false;
};

const Registration registration(4, "collect",
                                "External solvers' solutions, checked and summed into the capacity",
                                make_command<CollectCommand>);

}  // namespace
}  // namespace entcap::cli
