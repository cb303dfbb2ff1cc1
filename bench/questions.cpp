// Key rates, blocks of slots and several demands, as a Markdown table.
#include <fmt/format.h>

#include "bench/support/measure.hpp"
#include "bench/support/networks.hpp"
#include "entcap/capacity.hpp"

namespace {

using namespace entcap;
using namespace entcap::bench;

struct Case {
  const char* network;
  const char* label;
  Method method;
  double seconds;
  Measure measure = Measure::pairs;
  Block block;
  Objective objective = Objective::total;
  /// For every link, in place of the file's.
  std::optional<double> fidelity;
};

void print_row(const Case& row) {
  std::optional<Network> network = find_network(row.network);
  if (!network) return;
  for (std::size_t link = 0; row.fidelity && link < network->links().size(); ++link) {
    network->set_fidelity(link, *row.fidelity);
  }
  const CapacityResult result =
      capacity_of({*network, {.measure = row.measure}, row.block, row.objective},
                  {.method = row.method, .time_limit = row.seconds});
  const double value = result.capacity.value_or(0);
  fmt::print("| {} | {} | {} | {} |\n", row.network, row.label,
             result.exact ? fmt::format("{:.10g}, exact", value)
                          : fmt::format("{:.5g} ± {:.2g}%", value, 100 * half_width(result)),
             duration_text(result.seconds));
  std::fflush(stdout);
}

}  // namespace

int main() try {
  const Block memories{.slots = 100, .lifetime = 50};
  const Case cases[] = {
      {"nsfnet-noisy", "`bb84`", Method::exact, 60, Measure::bb84},
      {"geant-noisy", "`bb84`", Method::exact, 60, Measure::bb84},
      {"nobel-eu-noisy", "`bb84`", Method::exact, 60, Measure::bb84},
      {"germany50-noisy", "`bb84`", Method::automatic, 10, Measure::bb84},
      {"surfnet", "`bb84`, F = 0.99, 100 slots, lifetime 50", Method::sample, 5, Measure::bb84,
       memories, Objective::total, 0.99},
      {"surfnet-4-demands", "`total`", Method::exact, 60},
      {"nsfnet-3-demands", "`total`", Method::exact, 60},
      {"nsfnet-3-demands", "`fair`", Method::exact, 60, Measure::pairs, {}, Objective::fair},
      {"germany50-5-demands", "`total`", Method::automatic, 10},
      {"waxman-10-demands", "`total`", Method::automatic, 10}};
  fmt::print("| Network | Question | C | Time |\n| --- | --- | --- | --- |\n");
  for (const Case& row : cases) print_row(row);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
