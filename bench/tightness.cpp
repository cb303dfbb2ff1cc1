// How narrow bounds and intervals get in a given time, as Markdown tables and as
// gap-against-time.svg in the current folder. Usage: bench_tightness [TABLE...]
#include <fmt/format.h>

#include "bench/support/measure.hpp"
#include "bench/support/networks.hpp"
#include "bench/support/tables.hpp"
#include "entcap/atomic_file.hpp"
#include "entcap/chart.hpp"

namespace {

using namespace entcap;
using namespace entcap::bench;

/// Of the interval if there is one, else of the bounds.
double gap_of(const CapacityResult& result) {
  const Interval range = result.interval.value_or(Interval{result.lower, result.upper});
  return (range.high - range.low) / range.high;
}

Measured run_for(const Network& network, Method method, double seconds) {
  return measure(network, {.method = method, .time_limit = seconds, .gap = 0});
}

void bounds_table() {
  fmt::print("| Network | Gap of bounds | Time | Peak MB | Gap of most-likely |\n");
  fmt::print("| --- | --- | --- | --- | --- |\n");
  for (const char* name : {"grid-5x5", "surfnet-x10", "nsfnet-x10", "cost266", "germany50",
                           "grid-10x10", "grid-20x20"}) {
    const std::optional<Network> network = find_network(name);
    if (!network) continue;
    const auto [result, megabytes] = run_for(*network, Method::bounds, 5);
    fmt::print("| {} | {} | {} | {:.0f} | {:.4g}% |\n", name,
               result.exact ? "0 (exact)" : fmt::format("{:.2g}%", 100 * gap_of(result)),
               duration_text(result.seconds), megabytes,
               100 * gap_of(run_for(*network, Method::most_likely, 5).result));
  }
  const Network nsfnet = find_network("nsfnet").value_or(Network());
  fmt::print("\nA 1% gap on nsfnet takes {} snapshots by bounds, and {} by most-likely.\n\n",
             measure(nsfnet, {Method::bounds}).result.snapshots_solved,
             measure(nsfnet, {Method::most_likely}).result.snapshots_solved);
}

void sample_table() {
  fmt::print(
      "| Network | Estimate | Half-width ÷ C | Samples | Peak MB |\n| --- | --- | --- | --- | --- "
      "|\n");
  for (const char* name : {"germany50", "grid-10x10", "grid-20x20", "reliability-8x8-rare"}) {
    const std::optional<Network> network = find_network(name);
    if (!network) continue;
    const auto [result, megabytes] = run_for(*network, Method::sample, 10);
    fmt::print("| {} | {:.5g} | {:.2g}% | {} | {:.0f} |\n", name, result.capacity.value_or(0),
               100 * half_width(result), result.samples, megabytes);
  }
}

void risk_table() {
  fmt::print("\n| Network | Proven interval | Gap |\n| --- | --- | --- |\n");
  for (const char* name : {"germany50", "grid-10x10", "grid-20x20", "reliability-8x8-rare",
                           "zoo/AttMpls", "zoo/Uunet", "zoo/Uninett2011"}) {
    const std::optional<Network> network = find_network(name);
    if (!network) continue;
    const CapacityResult result = measure(*network, {.time_limit = 5, .risk = 1e-9}).result;
    const Interval interval = result.interval.value_or(Interval{});
    fmt::print("| {} | {:.5g} to {:.5g} | {:.2g}% |\n", name, interval.low, interval.high,
               100 * gap_of(result));
  }
}

/// Each run ends at ±0.2%, or after 2 s.
void multiplexed_zoo_table() {
  fmt::print("\n| Channels | Backbones within ±0.2% in 2 s | The slowest |\n| --- | --- | --- |\n");
  for (const int channels : {10, 100, 1000}) {
    const std::vector<std::string> names = zoo_names();
    int within = 0;
    std::pair<double, std::string> slowest;
    for (const std::string& name : names) {
      const Network network =
          find_network(fmt::format("{}-x{}", name, channels)).value_or(Network());
      const CapacityResult result =
          capacity(network, {.method = Method::sample, .time_limit = 2, .gap = 0.0039});
      within += half_width(result) <= 0.002 ? 1 : 0;
      slowest = std::max(slowest, {result.seconds, name});
    }
    fmt::print("| {} | {} of {} | {}, {} |\n", channels, within, names.size(), slowest.second,
               duration_text(slowest.first));
  }
}

void gap_chart() {
  using namespace pictures;
  Chart chart{.title = "Gap against time",
              .x = {.label = "time limit (s)", .scale = Scale::log},
              .y = {.label = "(upper − lower) / upper", .scale = Scale::log}};
  std::size_t pattern = 0;
  for (const char* name : {"cost266", "grid-10x10"}) {
    const std::optional<Network> network = find_network(name);
    if (!network) continue;
    std::size_t colour = 0;
    for (const Method method : {Method::most_likely, Method::bounds, Method::sample}) {
      Series series{fmt::format("{}, {}", name_of(method), name), {}, colour++, pattern};
      for (const double seconds : {0.05, 0.2, 1.0, 5.0}) {
        series.points.push_back({seconds, gap_of(run_for(*network, method, seconds).result)});
      }
      chart.series.push_back(series);
    }
    ++pattern;
  }
  write_atomically("gap-against-time.svg", chart_svg(chart));
}

}  // namespace

int main(int argc, char** argv) try {
  // The last table starts threads in this process, after which measure() cannot be used.
  run_tables({{"bounds", bounds_table},
              {"sample", sample_table},
              {"risk", risk_table},
              {"chart", gap_chart},
              {"zoo", multiplexed_zoo_table}},
             {argv + 1, argv + argc});
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
