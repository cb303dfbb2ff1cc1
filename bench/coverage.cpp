// How often the 95% interval holds the exact value, over 1,000 seeds, for each stopping rule.
#include <fmt/core.h>

#include "bench/support/networks.hpp"
#include "entcap/capacity.hpp"
#include "entcap/network_file.hpp"

namespace {

using namespace entcap;

constexpr int seeds = 1000;

double coverage(const Network& network, CapacityOptions options) {
  const double value = capacity(network, {Method::exact}).capacity.value_or(-1);
  options.method = Method::sample;
  int covered = 0;
  for (options.seed = 1; options.seed <= seeds; ++options.seed) {
    // A run that ends with no interval counts as a miss.
    const Interval interval = capacity(network, options).interval.value_or(Interval{1, 0});
    covered += interval.low <= value && value <= interval.high ? 1 : 0;
  }
  return 100.0 * covered / seeds;
}

}  // namespace

int main() try {
  const std::pair<const char*, Network> cases[] = {
      {"nsfnet (ordinary)", bench::find_network("nsfnet").value_or(Network())},
      {"surfnet (rare)", bench::find_network("surfnet").value_or(Network())},
      {"3×3 grid, p = 0.999 (nearly certain)",
       parse_network("grid: {rows: 3, cols: 3}", {.p = 0.999, .q = 0.9})}};
  fmt::print("| Network | 100 samples | 10,000 samples | gap 20% | gap 2% | 0.03 s |\n");
  fmt::print("| --- | --- | --- | --- | --- | --- |\n");
  for (const auto& [name, network] : cases) {
    fmt::print("| {} | {}% | {}% | {}% | {}% | {}% |\n", name, coverage(network, {.samples = 100}),
               coverage(network, {.samples = 10'000}), coverage(network, {.gap = 0.2}),
               coverage(network, {.gap = 0.02}), coverage(network, {.time_limit = 0.03}));
  }
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
