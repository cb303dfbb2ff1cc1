#include "cli/network_arguments.hpp"

#include <limits>

#include "cli/console.hpp"

namespace entcap::cli {

void NetworkArguments::declare(Arguments& arguments) {
  constexpr double no_limit = std::numeric_limits<double>::max();
  arguments.positional("NETWORK", path_,
                       "A YAML, GML, GraphML, JSON, SNDlib or CSV file, - for standard input, or a "
                       "generator: grid:5x5, chain:10, waxman:40");
  arguments.section("Network (these override the file)");
  arguments.text("--source", "NODE", options_.source, "One end user");
  arguments.text("--target", "NODE", options_.target, "The other end user");
  arguments.pairs("--demand", "A B", "A pair of end users; repeat it for several",
                  [this](const std::string& source, const std::string& target) {
                    options_.demands.push_back({source, target});
                  });
  arguments.option(
      "--demands", "FILE",
      "A CSV table of demands: source, target, and any of weight, min_fidelity and max_hops",
      [this](const std::string& path) { options_.demands_table = path; });
  arguments.count("--random-demands", "N", random_demands_, 1, UINT32_MAX,
                  "N random pairs of end users");
  arguments.count("--demand-seed", "S", options_.demand_seed, 0, UINT64_MAX,
                  "The seed of those pairs (default 1)");
  arguments.number("--p", "P", options_.p, 0, 1,
                   "Every link's probability of a pair, per channel and slot");
  arguments.number("--q", "Q", options_.q, 0, 1,
                   "Every repeater's probability that a swap succeeds");
  arguments.count("--channels", "N", channels_, 1, max_channels, "Every link's number of channels");
  arguments.fidelity("--fidelity", options_.fidelity,
                     "Every link's fidelity, from 0.25 to 1 (default 1)");
  arguments.number("--swap-quality", "S", options_.swap_quality, 0, 1,
                   "What every swap multiplies the Werner parameter by (default 1)");
  arguments.number("--attenuation", "DB", options_.attenuation_db_per_km, 0, no_limit,
                   "Fibre loss in dB per km (default 0.2)");
  arguments.number("--efficiency", "E", options_.efficiency, 0, 1,
                   "The p of a link of length 0 (default 0.9)");
  arguments.number("--length-scale", "X", options_.length_scale, 0, no_limit,
                   "Multiplies every length (default 1)");
  arguments.number("--default-length", "KM", options_.default_length_km, 0, no_limit,
                   "The length of links with no p, length or coordinates");
  arguments.option("--nodes", "FILE",
                   "A CSV table of nodes: id, and q, swap_quality, or lon and lat",
                   [this](const std::string& path) { options_.nodes_table = path; });
  arguments.section("Options");
}

ReadOptions NetworkArguments::options() const {
  ReadOptions options = options_;
  if (channels_) options.channels = static_cast<int>(*channels_);
  options.random_demands = random_demands_;
  options.warn = warn;
  return options;
}

}  // namespace entcap::cli
