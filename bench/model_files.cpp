// How long a snapshot's model takes to build and write, beside how long `cbc` takes to read it.
// The files go to the current folder, and are removed afterwards.
#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>

#include "bench/support/timing.hpp"
#include "entcap/error.hpp"
#include "entcap/export.hpp"
#include "entcap/network_file.hpp"

namespace {

using namespace entcap;

constexpr int runs = 9;
const std::filesystem::path folder = "bench-model-files";

double cbc_seconds(const std::string& arguments) {
  const std::string command = fmt::format("cbc {} quit > /dev/null", arguments);
  return bench::best_seconds(runs, [&] {
    if (std::system(command.c_str()) != 0) throw Error("cannot run cbc; install coinor-cbc");
  });
}

void measure_grid(int rows, int columns, double cbc_start) {
  const Network grid = parse_network(fmt::format("grid: {{rows: {}, cols: {}}}", rows, columns),
                                     {.p = 0.6, .q = 0.9});
  for (const std::string format : {"lp", "mps", "nl"}) {
    const std::filesystem::path file = folder / ("grid." + format);
    ExportedModel model;
    const double ours = bench::best_seconds(
        runs, [&] { model = export_snapshot(grid, grid.full_snapshot(), file); });
    const std::string theirs =
        format == "nl" ? "" : fmt::format("{:.1f}", 1e3 * (cbc_seconds(file.string()) - cbc_start));
    fmt::print("| {}×{} | {} | {} | {:.1f} | {} |\n", rows, columns, model.variables, format,
               1e3 * ours, theirs);
  }
}

}  // namespace

int main() try {
  std::filesystem::create_directory(folder);
  const double cbc_start = cbc_seconds("");
  fmt::print("| Grid | Variables | Format | Build and write, ms | cbc reads, ms |\n");
  fmt::print("| --- | --- | --- | --- | --- |\n");
  measure_grid(20, 20, cbc_start);
  measure_grid(60, 62, cbc_start);

  const Network five = read_network(ENTCAP_SOURCE_DIR "/configs/networks/five-node.yaml");
  export_snapshot(five, five.full_snapshot(), folder / "five.lp");
  fmt::print("\ncbc solves the full five-node snapshot in {:.3f} s, its start included.\n",
             cbc_seconds((folder / "five.lp").string() + " solve"));
  std::filesystem::remove_all(folder);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
