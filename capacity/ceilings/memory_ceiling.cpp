// Turns a network into the program of nested swaps, at a size that can be solved.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "capacity/ceilings/arcs.hpp"
#include "capacity/ceilings/least_cut.hpp"
#include "capacity/ceilings/nested_swaps.hpp"
#include "entcap/ceilings.hpp"
#include "entcap/mention.hpp"
#include "entcap/methods.hpp"

namespace entcap {
namespace {

/// Enough for 100 nodes. A merged network gives only a bound, which is not worth that wait.
constexpr double default_seconds = 8;
constexpr double seconds_if_merged = 2;

/// The two users, and then the repeaters that can swap, by their hops from the nearer user.
std::vector<std::size_t> working_nodes(const Network& network) {
  const LinkArcs arcs(network);
  std::vector<std::size_t> nodes{network.source(), network.target()};
  std::vector<bool> seen(network.nodes().size());
  seen[nodes[0]] = seen[nodes[1]] = true;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (const std::size_t arc : arcs.out_of(nodes[i])) {
      const std::size_t next = arcs.head(arc);
      if (seen[next] || network.links()[arc / 2].p == 0 || network.swap_gain(next) == 0) continue;
      seen[nodes.emplace_back(next)] = true;
    }
  }
  return nodes;
}

/// The nodes beyond the limit become one, with the best q among them. That can only raise the rate:
/// every tree of swaps still works, and gets its pairs within that node for nothing.
SwapNetwork swap_network(const Network& network, const std::vector<std::size_t>& nodes,
                         const std::vector<double>& pairs) {
  SwapNetwork swaps{
      std::vector<double>(std::min<std::size_t>(nodes.size(), max_memory_ceiling_nodes))};
  const std::size_t idle = swaps.q.size();
  std::vector<std::size_t> places(network.nodes().size(), idle);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const std::size_t place = places[nodes[i]] = std::min(i, idle - 1);
    if (i >= 2) swaps.q[place] = std::max(swaps.q[place], network.swap_gain(nodes[i]));
  }
  std::map<std::pair<std::size_t, std::size_t>, double> supplies;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const auto [from, to] =
        std::minmax(places[network.links()[i].from], places[network.links()[i].to]);
    if (from != to && to != idle && pairs[i] > 0) supplies[{from, to}] += pairs[i];
  }
  for (const auto& [ends, sum] : supplies) swaps.supplies.push_back({ends.first, ends.second, sum});
  return swaps;
}

}  // namespace

Ceiling memory_ceiling(const Network& network, const CapacityOptions& options) {
  if (network.demands().size() != 1) return {.note = "a ceiling is for one demand"};
  network.validate();
  check_options(options);
  std::vector<double> pairs;
  for (const Link& link : network.links()) pairs.push_back(link.channels * link.p);
  const std::vector<std::size_t> nodes = working_nodes(network);
  const bool merged = nodes.size() > max_memory_ceiling_nodes;
  const Deadline deadline(options.time_limit.value_or(merged ? seconds_if_merged : default_seconds),
                          options.interrupt, options.clock);
  const Range rate = nested_swap_rate(swap_network(network, nodes, pairs), deadline);
  if (rate.upper == 0 || (!merged && rate.gap() <= nested_swaps_gap)) return {rate.upper};

  // Each of the users' pairs takes a pair from every cut.
  const double bound = std::min(rate.upper, least_cut(network, pairs));
  const std::string cause =
      merged ? fmt::format("its program takes {} nodes, so the farthest of these {} count as one",
                           max_memory_ceiling_nodes, nodes.size())
      : deadline.interrupted() ? "its program was interrupted"
      : deadline.passed()      ? "its program needs a longer " + mention("time_limit")
                               : "its program is beyond the solver's precision";
  return {bound, false, "the memory ceiling is only bounded from above: " + cause};
}

}  // namespace entcap
