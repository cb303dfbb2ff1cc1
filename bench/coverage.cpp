// How often the 95% interval holds the exact value, over 1,000 seeds, for each stopping rule.
#include <fmt/core.h>

#include "bench/support/networks.hpp"
#include "entcap/capacity.hpp"
#include "entcap/network_file.hpp"

#include <algorithm>

namespace {

using namespace entcap;

constexpr int seeds = 1000;

struct Coverage {
  /// Per cent of the seeds.
  double covered = 0;
  /// The widest half-width, in per cent of the value.
  double widest = 0;
};

Coverage coverage(const Network& network, double value, CapacityOptions options) {
  options.method = Method::sample;
  Coverage found;
  for (options.seed = 1; options.seed <= seeds; ++options.seed) {
    // A run that ends with no interval counts as a miss.
    const Interval interval = capacity(network, options).interval.value_or(Interval{1, 0});
    found.covered += interval.low <= value && value <= interval.high ? 100.0 / seeds : 0;
    found.widest = std::max(found.widest, 50 * (interval.high - interval.low) / value);
  }
  return found;
}

double exact(const Network& network) {
  return capacity(network, {Method::exact}).capacity.value_or(-1);
}

Network shortcut(const std::string& name) {
  return read_network(ENTCAP_SOURCE_DIR "/tests/networks/shortcut-" + name + ".yaml");
}

/// A ladder whose connection is rare too, with one more link. One path at most leaves the source.
Network long_ladder(std::size_t from, std::size_t to, double p) {
  Network network = parse_network("grid: {rows: 2, cols: 45}", {.p = 0.6, .q = 1});
  network.add_link({from, to, p});
  const std::size_t user = network.add_node("user");
  network.set_q(network.source(), 1);
  network.add_link({user, network.source(), 1});
  network.set_terminals(user, network.target());
  return network;
}

using Cases = std::vector<std::pair<const char*, Network>>;

void print_stopping_rules() {
  const Cases cases{{"nsfnet (ordinary)", bench::find_network("nsfnet").value_or(Network())},
                    {"surfnet (rare)", bench::find_network("surfnet").value_or(Network())},
                    {"3×3 grid, p = 0.999 (nearly certain)",
                     parse_network("grid: {rows: 3, cols: 3}", {.p = 0.999, .q = 0.9})}};
  const CapacityOptions rules[] = {
      {.samples = 100}, {.samples = 10'000}, {.gap = 0.2}, {.gap = 0.02}, {.time_limit = 0.03}};
  fmt::print("| Network | 100 samples | 10,000 samples | gap 20% | gap 2% | 0.03 s |\n");
  fmt::print("| --- | --- | --- | --- | --- | --- |\n");
  for (const auto& [name, network] : cases) {
    const double value = exact(network);
    fmt::print("| {} |", name);
    for (const auto& rule : rules) fmt::print(" {:.1f}% |", coverage(network, value, rule).covered);
    fmt::print("\n");
  }
}

void print_shortcuts() {
  const Cases cases{{"A link between the users", shortcut("ladder")},
                    {"A link inside", shortcut("inside")},
                    {"A mesh between the users", shortcut("mesh")},
                    {"A link between the users, on a rare connection", long_ladder(0, 89, 1e-5)},
                    {"A link inside, on a rare connection", long_ladder(8, 35, 1e-3)}};
  fmt::print("\n| Shortcut | Coverage after 5,000 samples | Widest half-width |\n");
  fmt::print("| --- | --- | --- |\n");
  for (const auto& [name, network] : cases) {
    const Coverage found = coverage(network, exact(network), {.samples = 5000});
    fmt::print("| {} | {:.1f}% | {:.1f}% |\n", name, found.covered, found.widest);
  }
}

}  // namespace

int main() try {
  print_stopping_rules();
  print_shortcuts();
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
