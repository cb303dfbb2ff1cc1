#include "capacity/upgrades/probe.hpp"

#include <algorithm>

#include "capacity/upgrades/parts.hpp"
#include "network/valuation.hpp"

namespace entcap {

bool take_link(const Figures& figures, std::size_t link, int pairs, bool planted,
               const std::function<Range()>& less, const std::function<Range()>& more,
               const Probe::Take& take) {
  const double p = figures.asked.network.links()[link].p;
  const int channels = figures.asked.network.links()[link].channels;
  const Range loss = pairs > 0 ? less() : Range{};
  const Range gain = pairs > 0 || !planted ? more() : Range{};
  Range by_p = pairs * loss;
  Range extra_channel = p * gain;
  if (planted) {
    // Planted snapshots are all connected, so D+ at X = 0 is taken from D- at X = 1.
    if (pairs == 1) extra_channel += (1 - p) / channels * loss;
    by_p = 1 / p * by_p;
  } else {
    by_p += (channels - pairs) * gain;
  }
  return take(figures.by_p(link), by_p) && take(figures.extra_channel(link), extra_channel);
}

std::vector<double> usual_ranges(const Run& run, const Figures& figures, const Design& design) {
  const Problem& problem = run.problem;
  const Network& network = figures.asked.network;
  const std::optional<Planting>& planting = design.strata.front().planting;
  // One pair carries one path at most. Where some p or q is 0, a change may open paths that have no
  // value yet.
  const Valuation valuation(problem.network, problem.question.value);
  double any_path = 0;
  for (std::size_t k = 0; k < valuation.demands(); ++k)
    any_path = std::max(any_path, valuation.value(k, {}));
  const double path = planting ? planting->path_worth() * problem.best_worth_of_gain()
                      : has_dead_parts(network) ? any_path
                                                : std::ranges::max(problem.best_path_values());
  std::vector<double> ranges(figures.count());
  ranges[Figures::capacity] = design.range();
  // No planted path loses more than all repeaters together.
  double heaviest = planting ? planting->path_worth() : 1;
  for (const std::size_t node : figures.repeaters)
    heaviest /= planting ? network.swap_gain(node) : 1;
  ranges[Figures::connected] = std::min(heaviest, 1e100);
  for (std::size_t i = 0; i < network.links().size(); ++i) {
    const Link& link = network.links()[i];
    ranges[figures.by_p(i)] = link.channels * path / (planting ? link.p : 1);
    ranges[figures.extra_channel(i)] =
        path * (planting ? link.p + (1 - link.p) / link.channels : link.p);
  }
  for (std::size_t place = 0; place < figures.repeaters.size(); ++place) {
    const double q = network.swap_gain(figures.repeaters[place]);
    ranges[figures.by_q(place)] =
        q > 0 ? design.range() / q : any_path * most_paths(problem.network);
  }
  return ranges;
}

}  // namespace entcap
