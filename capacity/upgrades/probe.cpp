#include "capacity/upgrades/probe.hpp"

#include <algorithm>

#include "capacity/upgrades/parts.hpp"
#include "network/valuation.hpp"

namespace entcap {

bool take_link(const Figures& figures, std::size_t link, int pairs, bool planted, PairWorth& worth,
               Random& random, const Probe::Take& take) {
  if (!figures.changes.empty()) {
    if (!take_changes(figures, link, pairs, !planted, worth, random, take)) return false;
    if (figures.changes_of(link).by_p) return true;
  }
  const double p = figures.asked.network.links()[link].p;
  const int channels = figures.asked.network.links()[link].channels;
  const Range loss = pairs > 0 ? worth.last() : Range{};
  const Range gain = pairs > 0 || !planted ? worth.more() : Range{};
  if (loss.upper == 0 && gain.upper == 0) return true;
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

bool take_changes(const Figures& figures, std::size_t link, int pairs, bool sees_zero,
                  PairWorth& worth, Random& random, const Probe::Take& take) {
  const LinkChanges& changes = figures.changes_of(link);
  const auto give = [&](std::size_t figure, const std::optional<CountChange>& change) {
    return !change || take(figure, change->sample(pairs, sees_zero, worth, random));
  };
  return give(figures.by_p(link), changes.by_p) &&
         give(figures.extra_channel(link), changes.extra_channel) &&
         give(figures.one_db(link), changes.one_db);
}

Range count_by_fidelity(const Figures& figures, std::size_t link, int pairs, bool sees_zero,
                        PairWorth& worth, Random& random) {
  const std::optional<CountChange>& change = figures.changes_of(link).by_fidelity;
  return change ? change->sample(pairs, sees_zero, worth, random) : Range{};
}

/// One pair carries one path at most. Where a part is dead, a change may open paths that have no
/// value yet.
double range_of_a_pair(const Run& run, const Figures& figures, const Design& design) {
  const Problem& problem = run.problem;
  if (const std::optional<Planting>& planting = design.strata.front().planting)
    return planting->path_worth() * problem.best_worth_of_gain();
  return has_dead_parts(figures.asked)
             ? Valuation(problem.network, problem.question.value).most_value()
             : std::ranges::max(problem.best_path_values());
}

void set_ranges_of_changes(const Figures& figures, std::size_t link, bool sees_zero, double pair,
                           std::vector<double>& ranges) {
  const LinkChanges& changes = figures.changes_of(link);
  const auto set = [&](std::size_t figure, const std::optional<CountChange>& change) {
    if (change) ranges[figure] = pair * change->most_pairs(sees_zero);
  };
  set(figures.by_p(link), changes.by_p);
  set(figures.extra_channel(link), changes.extra_channel);
  set(figures.one_db(link), changes.one_db);
  set(figures.by_fidelity(link), changes.by_fidelity);
}

std::vector<double> usual_ranges(const Run& run, const Figures& figures, const Design& design) {
  const Network& network = figures.asked.network;
  const std::optional<Planting>& planting = design.strata.front().planting;
  const double path = range_of_a_pair(run, figures, design);
  std::vector<double> ranges(figures.one_db(network.links().size()));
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
    set_ranges_of_changes(figures, i, !planting, path, ranges);
  }
  for (std::size_t place = 0; place < figures.repeaters.size(); ++place) {
    const double q = network.swap_gain(figures.repeaters[place]);
    ranges[figures.by_q(place)] =
        q > 0 ? design.range() / q : path * most_paths(run.problem.network);
  }
  return ranges;
}

}  // namespace entcap
