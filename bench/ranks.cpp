// The speed-up on two MPI ranks of one thread each, and the share of their time that goes to
// anything but the units of work: planning, messages, waiting and the final sum.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "bench/support/measure.hpp"
#include "entcap/error.hpp"

namespace {

using namespace entcap;

nlohmann::json fastest(int ranks, const std::string& job) {
  nlohmann::json best;
  for (int run = 0; run < 3; ++run) {
    const std::string output = bench::output_of(
        fmt::format("mpirun --allow-run-as-root -n {} '{}' capacity {} --q 0.9 --threads 1 --json",
                    ranks, ENTCAP_PROGRAM, job));
    if (output.empty()) throw Error("cannot run entcap under mpirun; install Open MPI");
    const auto result = nlohmann::json::parse(output);
    if (best.is_null() || result["seconds"] < best["seconds"]) best = result;
  }
  return best;
}

}  // namespace

int main() try {
  fmt::print(
      "| Job | 1 rank | 2 ranks | Speed-up | Coordination | Snapshots solved, 2 ranks ÷ 1 |\n");
  fmt::print("| --- | --- | --- | --- | --- | --- |\n");
  for (const char* job : {"grid:4x7 --p 0.6 --method exact", "grid:3x6 --p 0.6 --method enumerate",
                          "grid:8x8 --p 0.6 --method sample --samples 5e6"}) {
    const nlohmann::json one = fastest(1, job);
    const nlohmann::json two = fastest(2, job);
    const auto ratio = [](const nlohmann::json& a, const nlohmann::json& b) {
      return a.get<double>() / b.get<double>();
    };
    fmt::print("| `{}` | {} | {} | {:.2f} | {:.1f}% | {:.2f} |\n", job,
               bench::duration_text(one["seconds"]), bench::duration_text(two["seconds"]),
               ratio(one["seconds"], two["seconds"]),
               100 * (1 - ratio(two["work_seconds"], two["seconds"]) / 2),
               ratio(two["snapshots_solved"], one["snapshots_solved"]));
  }
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
