// The exact engine beside its baselines, as a Markdown table.
// Usage: bench_exact [NAME...], where the names pick networks and leave out the Zoo.
#include <fmt/format.h>

#include "bench/support/measure.hpp"
#include "bench/support/networks.hpp"
#include "bench/support/snapshots.hpp"
#include "support/deadline.hpp"

namespace {

using namespace entcap;
using namespace entcap::bench;

constexpr double exact_limit = 60;
/// Zoo networks that take less are counted, and not listed.
constexpr double worth_a_row = 0.1;
/// A baseline that would take longer than a day gets no figure: nobody could check it.
constexpr double longest_extrapolation = 86'400;

double possible_snapshots(const Network& network) {
  double count = 1;
  for (const Link& link : network.links()) count *= link.p == 1 ? 1 : link.channels + 1;
  return count;
}

/// Whether the value lies in the 99.9% interval of a million samples.
const char* verdict(const Network& network, const CapacityResult& result) {
  const CapacityOptions options{
      .method = Method::sample, .samples = 1'000'000, .confidence = 0.999};
  const Interval sampled = measure(network, options).result.interval.value_or(Interval{});
  return sampled.low <= result.upper && result.lower <= sampled.high ? "yes" : "NO";
}

std::string extrapolated_text(double seconds) {
  return seconds <= longest_extrapolation ? fmt::format("~{}", duration_text(seconds))
                                          : "over a day";
}

/// Returns the time on two threads, or infinity if that was not enough.
double exact_row(const std::string& name, double least_seconds) {
  const std::optional<Network> network = find_network(name);
  if (!network) return Deadline::never;
  const auto on = [&](int threads) {
    return measure(
        *network,
        {.method = Method::exact, .time_limit = exact_limit * 2 / threads, .threads = threads});
  };
  const auto [two, megabytes] = on(2);
  if (two.seconds < least_seconds) return two.seconds;
  const CapacityResult one = two.exact ? on(1).result : two;
  const auto time_of = [](const CapacityResult& result) {
    return result.exact ? duration_text(result.seconds) : "not done";
  };
  int cut_off = 0;
  const double by_cbc = possible_snapshots(*network) * cbc_seconds(*network, true, 1, cut_off);
  const double by_paths = possible_snapshots(*network) * paths_seconds(*network, true);
  fmt::print("| {} | {} | {} | {} | {} | {} | {:.0f} | {} | {} | {} | {} |\n", name,
             network->links().size(),
             two.exact ? fmt::format("{:.12g}", two.capacity.value_or(0))
                       : fmt::format("{:.3g} to {:.3g}", two.lower * 0.995, two.upper * 1.005),
             verdict(*network, two), time_of(one), time_of(two), megabytes, two.snapshots_solved,
             extrapolated_text(by_paths), extrapolated_text(by_cbc),
             two.exact && by_cbc <= longest_extrapolation
                 ? fmt::format("{:.1e}", by_cbc / std::min(one.seconds, two.seconds))
                 : "");
  return two.exact ? two.seconds : Deadline::never;
}

void zoo_rows() {
  const std::vector<std::string> names = zoo_names();
  int quick = 0;
  int finished = 0;
  for (const std::string& name : names) {
    const double seconds = exact_row(name, worth_a_row);
    quick += seconds <= 2 ? 1 : 0;
    finished += seconds <= exact_limit ? 1 : 0;
  }
  fmt::print("\nZoo: of {} backbones, {} take at most 2 s and {} at most {} s.\n", names.size(),
             quick, finished, exact_limit);
}

}  // namespace

int main(int argc, char** argv) try {
  std::vector<std::string> names(argv + 1, argv + argc);
  if (argc == 1) {
    names = {"five-node",  "abilene",         "abilene-x2",      "abilene-x4", "surfnet",
             "surfnet-x3", "nsfnet",          "nsfnet-x2",       "grid-4x4",   "grid-4x5",
             "grid-5x5",   "reliability-6x6", "reliability-8x8", "polska",     "nobel-germany",
             "geant",      "nobel-eu",        "janos-us",        "cost266"};
  }
  fmt::print(
      "| Network | Links | C | In sampled interval | 1 thread | 2 threads | Peak MB | Solved "
      "| Every snapshot, paths | Every snapshot, CBC | CBC ÷ exact |\n|");
  for (int column = 0; column < 11; ++column) fmt::print(" --- |");
  fmt::print("\n");
  for (const std::string& name : names) exact_row(name, 0);
  if (argc > 1) return 0;
  zoo_rows();
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
