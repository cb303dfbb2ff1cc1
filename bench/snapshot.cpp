// The `paths` solver beside CBC and HiGHS, on single snapshots, as Markdown tables.
// Usage: bench_snapshot [TABLE...]
#include <fmt/format.h>

#include <filesystem>
#include <sstream>

#include "bench/support/measure.hpp"
#include "bench/support/networks.hpp"
#include "bench/support/snapshots.hpp"
#include "bench/support/tables.hpp"
#include "entcap/error.hpp"
#include "entcap/export.hpp"
#include "entcap/route.hpp"
#include "entcap/solve.hpp"
#include "support/deadline.hpp"

namespace {

using namespace entcap;
using namespace entcap::bench;

std::string highs_text(const Network& network, Form form) {
  const std::filesystem::path folder = "bench-highs";
  std::filesystem::create_directory(folder);
  int number = 0;
  for (const Snapshot& snapshot :
       draw(network, form == Form::milp && network.links().size() < 100 ? 200 : 12, false)) {
    export_snapshot(network, snapshot, folder / fmt::format("{}.lp", number++), form);
  }
  std::istringstream output(
      output_of(fmt::format("node '{}/bench/highs_seconds.cjs' {} {} 2> /dev/null",
                            ENTCAP_SOURCE_DIR, folder.string(), solver_limit)));
  std::filesystem::remove_all(folder);
  double seconds = 0;
  int cut_off = 0;
  if (!(output >> seconds >> cut_off)) return "not installed";
  return (cut_off > 0 ? "> " : "") + duration_text(seconds);
}

void one_channel_table() {
  fmt::print(
      "\n| Network | paths | CBC | CBC ÷ paths | HiGHS |\n| --- | --- | --- | --- | --- |\n");
  for (const char* name : {"nsfnet", "germany50", "grid-10x10", "grid-10x10-mixed"}) {
    const std::optional<Network> network = find_network(name);
    if (!network) continue;
    int cut_off = 0;
    const double paths = paths_seconds(*network, false);
    const double cbc = cbc_seconds(*network, false, 30, cut_off);
    const char* at_least = cut_off > 0 ? "> " : "";
    fmt::print("| {} | {} | {}{} | {}{:.0f} | {} |\n", name, duration_text(paths), at_least,
               duration_text(cbc), at_least, cbc / paths, highs_text(*network, Form::milp));
  }
}

/// The time to build the model is not counted. Each optimum must be the `paths` solver's.
std::string cbc_text(const Network& network) {
  const std::vector<Snapshot> snapshots = draw(network, 12, false);
  double seconds = 0;
  bool cut_off = false;
  for (const Snapshot& snapshot : snapshots) {
    const SnapshotModel model(network, snapshot, Form::paths);
    const Deadline clock;
    const Solution solution = solve(model.model(), {.time_limit = solver_limit});
    seconds += clock.elapsed() / static_cast<double>(snapshots.size());
    if (solution.status != SolveStatus::optimal) {
      cut_off = true;
    } else if (std::abs(model.routing_of(solution.values).capacity /
                            route(network, snapshot).capacity -
                        1) > 1e-7) {
      throw Error("CBC and the paths solver disagree");
    }
  }
  return (cut_off ? "> " : "") + duration_text(seconds);
}

void many_channels_table() {
  fmt::print("\n| Network | Paths | paths | CBC | HiGHS |\n| --- | --- | --- | --- | --- |\n");
  for (const char* name :
       {"nsfnet-x100", "geant-x100", "nobel-eu-x300", "germany50-x100", "grid-10x10-mixed-x20"}) {
    const std::optional<Network> network = find_network(name);
    if (!network) continue;
    const std::string own = duration_text(paths_seconds(*network, false));
    try {
      const SnapshotModel model(*network, network->full_snapshot(), Form::paths);
      fmt::print("| {} | {} | {} | {} | {} |\n", name, model.model().variables().size(), own,
                 cbc_text(*network), highs_text(*network, Form::paths));
    } catch (const InputError&) {
      fmt::print("| {} | over {} | {} | | |\n", name, most_model_paths, own);
    }
    std::fflush(stdout);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  run_tables({{"one-channel", one_channel_table}, {"channels", many_channels_table}},
             {argv + 1, argv + argc});
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
