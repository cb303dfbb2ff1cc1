// Prints the seconds that one thread takes to route 100,000 snapshots of NSFNet, for python.py.
#include "entcap/bulk.hpp"

#include <fmt/format.h>

#include "bench/support/networks.hpp"
#include "bench/support/timing.hpp"

int main() try {
  using namespace entcap;
  const Question nsfnet{bench::find_network("nsfnet").value_or(Network())};
  const std::vector<int> rows = draw_snapshots(nsfnet, 100'000, 1);
  fmt::print("{}\n", bench::best_seconds(9, [&] { snapshot_capacities(nsfnet, rows, {}, 1); }));
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
