// The seconds that each ceiling takes.
#include "entcap/ceilings.hpp"

#include <fmt/format.h>

#include "bench/support/networks.hpp"
#include "bench/support/timing.hpp"
#include "entcap/network_source.hpp"

namespace {

using namespace entcap;

void print_row(const std::string& name, const Network& network) {
  Ceiling memory;
  const double seconds = bench::best_seconds(1, [&] { memory = memory_ceiling(network); });
  const auto timed = [&](Ceiling (*ceiling)(const Network&)) {
    return ceiling(network).value
               ? fmt::format("{:.2g}", bench::best_seconds(3, [&] { ceiling(network); }))
               : "";
  };
  fmt::print("| {} | {} | {}{:.6g} | {:.2g} | {} | {} |\n", name, network.nodes().size(),
             memory.exact ? "" : "≤ ", memory.value.value_or(0), seconds, timed(direct_ceiling),
             timed(network_ceiling));
}

}  // namespace

int main() {
  fmt::print(
      "| Network | Nodes | `memory` | Its seconds | Seconds for `direct` | For `network` |\n| --- "
      "| --- | --- | --- | --- | --- |\n");
  for (const char* name : {"germany50", "grid-10x10", "grid-10x10-mixed"}) {
    if (const auto network = bench::find_network(name)) print_row(name, *network);
  }
  for (const char* word : {"waxman:100,q=0.5", "chain:100,total_km=2000,q=0.5",
                           "grid:15x15,length_km=10,q=0.9", "grid:300x300,length_km=10,q=0.9"})
    print_row(word, NetworkSource(word).network());
}
