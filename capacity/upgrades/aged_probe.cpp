// The probe for long blocks with a coherence time. Their snapshots are seldom proven, so it takes
// differences between the best routings that it finds, and slopes along the paths of one.

#include <numeric>

#include "capacity/upgrades/made_pairs.hpp"
#include "capacity/upgrades/parts.hpp"
#include "capacity/upgrades/probe.hpp"
#include "network/link_model.hpp"
#include "solvers/ageing/aged_solver.hpp"

namespace entcap {
namespace {

/// Whether the link's changes need its tries, and not only the pairs that it has left.
bool needs_tries(const Link& link, const Block& block) {
  return link.p == 0 || drops_pairs(link, block);
}

class AgedProbe final : public Probe {
 public:
  AgedProbe(const Run& run, const Figures& figures, const std::vector<double>& ranges)
      : figures_(figures),
        network_(figures.asked.network),
        block_(figures.asked.block),
        ages_(*run.problem.pair_ages),
        ranges_(ranges),
        solver_(figures.asked, run.deadline),
        graph_(solver_.graph()),
        made_(graph_.links()) {}

  Range look_at(const LazySnapshot& snapshot) override {
    pairs_.clear();
    group_slopes_.clear();
    for (int link = 0; link < graph_.links(); ++link) {
      const std::size_t asked = graph_.asked_link[link];
      const Link& own = network_.links()[asked];
      if (needs_tries(own, block_)) {
        const PairsLeft left =
            made_[link].emplace(own, block_, snapshot.random_for(asked)()).left();
        std::ranges::copy(useful(link, left.groups), std::back_inserter(pairs_.groups));
        std::ranges::copy(left.group_slopes, std::back_inserter(group_slopes_));
      } else if (snapshot[asked] > 0) {
        ages_.draw(asked, snapshot.random_for(asked), graph_.most_pair_noise[link], pairs_.groups);
      }
      group_slopes_.resize(pairs_.groups.size(),
                           1 / std::max(nudge, own.fidelity - fidelity_of(0)));
      pairs_.end_link();
    }
    Effort effort{Router::short_search};
    const Range value = solver_.optimum(pairs_, effort);
    best_ = solver_.paths();
    return value;
  }

  void differentiate(const LazySnapshot&, double, Random& random, const Take& take) override {
    // A short search may do better with a pair less. Such samples stay, as their mean is about 0.
    const Take clipped = [&](std::size_t figure, const Range& sample) {
      return take(figure, Range::exactly(std::min(sample.lower, ranges_[figure])));
    };
    const std::vector<double> by_noise = take_slopes(clipped);
    value_ = quick_value(pairs_);
    solver_.paths().count_pairs(pairs_.groups.size(), used_);
    for (int link = 0; link < graph_.links(); ++link) {
      const std::size_t asked = graph_.asked_link[link];
      const std::optional<MadePairs>& made = made_[link];
      const Gains gains = made ? gains_by_tries(link, *made, random) : gains_by_pairs(link, random);
      if (!clipped(figures_.by_p(asked), Range::exactly(gains.by_p)) ||
          !clipped(figures_.extra_channel(asked), Range::exactly(gains.extra_channel)) ||
          !clipped(figures_.one_db(asked), Range::exactly(gains.one_db)) ||
          !clipped(figures_.by_fidelity(asked), Range::exactly(by_noise[asked] + gains.by_joins)))
        return;
    }
  }

 private:
  struct Gains {
    double by_p = 0;
    double extra_channel = 0;
    double one_db = 0;
    /// The part of the slope in the fidelity that comes from joins working more often.
    double by_joins = 0;
  };

  std::span<const PairGroup> useful(int link, std::span<const PairGroup> groups) const {
    return {groups.begin(),
            std::ranges::upper_bound(groups, graph_.most_pair_noise[link], {}, &PairGroup::noise)};
  }

  /// Both sides of a difference get the same short search.
  double quick_value(const HeldPairs& pairs) {
    Effort effort;
    return solver_.optimum(pairs, effort).lower;
  }

  /// What the snapshot gains if the link holds `groups` instead.
  double gain_with(int link, std::span<const PairGroup> groups) {
    groups = useful(link, groups);
    const auto same = [](const PairGroup& a, const PairGroup& b) {
      return a.noise == b.noise && a.count == b.count;
    };
    if (std::ranges::equal(groups, pairs_.of(link), same)) return 0;
    changed_.clear();
    for (int other = 0; other < graph_.links(); ++other) {
      for (const PairGroup& group : other == link ? groups : pairs_.of(other)) {
        if (group.count > 0) changed_.groups.push_back(group);
      }
      changed_.end_link();
    }
    return quick_value(changed_) - value_;
  }

  int used_on(int link) const {
    return std::accumulate(used_.begin() + pairs_.first[link],
                           used_.begin() + pairs_.first[link + 1], 0);
  }

  /// p ∂C/∂p is the mean sum of what each pair is worth. One of the used pairs stands for them all.
  double loss_of_pairs(int link, Random& random) {
    const auto first = used_.begin() + pairs_.first[link];
    const int used = used_on(link);
    if (used == 0) return 0;
    std::vector<PairGroup> groups(pairs_.of(link).begin(), pairs_.of(link).end());
    int group = 0;
    for (auto pair = static_cast<int>(random.uniform() * used); pair >= first[group]; ++group)
      pair -= first[group];
    --groups[group].count;
    return -used * gain_with(link, groups);
  }

  double gain_from(int link, const std::vector<PairGroup>& more) {
    std::vector<PairGroup> groups;
    std::ranges::merge(pairs_.of(link), more, std::back_inserter(groups), {}, &PairGroup::noise,
                       &PairGroup::noise);
    return gain_with(link, groups);
  }

  Gains gains_by_pairs(int link, Random& random) {
    const std::size_t asked = graph_.asked_link[link];
    const Link& own = network_.links()[asked];
    Gains gains{.by_p = loss_of_pairs(link, random) / own.p};
    std::vector<PairGroup> more;
    ages_.draw_channel(asked, QuickRandom(random.bits()), graph_.most_pair_noise[link], more);
    gains.extra_channel = gain_from(link, more);
    more.clear();
    for (const int age : ages_added(own, block_, p_after_one_db(own), pairs_.of(link), random)) {
      if (more.empty() || more.back().age != age)
        more.push_back({ages_.noise_at(asked, age), 0, age});
      ++more.back().count;
    }
    gains.one_db = gain_from(link, more);
    return gains;
  }

  /// One of the kept pairs stands for them all, and so does one of the joins that worked. Without
  /// either, the link has only worse pairs, which costs nothing if the routing uses none.
  Gains gains_by_tries(int link, const MadePairs& made, Random& random) {
    const Link& own = network_.links()[graph_.asked_link[link]];
    const auto gain = [&](const PairsLeft& left) { return gain_with(link, left.groups); };
    const auto one_of = [&](std::size_t count) {
      return static_cast<std::size_t>(random.uniform() * static_cast<double>(count));
    };
    if (own.p == 0) return {.by_p = made.tries() * gain(made.with_one_success(random))};
    Gains gains{.extra_channel = gain(made.with_channel(random)),
                .one_db = gain(made.with_p(p_after_one_db(own), random))};
    if (used_on(link) == 0) return gains;
    gains.by_p =
        -gain(made.without(one_of(made.kept()))) * static_cast<double>(made.kept()) / own.p;
    if (const std::vector<double> slopes = made.left().join_slopes; !slopes.empty()) {
      const std::size_t join = one_of(slopes.size());
      gains.by_joins =
          -gain(made.with_failed(join)) * static_cast<double>(slopes.size()) * slopes[join];
    }
    return gains;
  }

  /// Gives the repeaters' slopes. Returns what each link's fidelity gains through the paths' noise.
  std::vector<double> take_slopes(const Take& take) const {
    std::vector<double> by_link(network_.links().size());
    std::vector<double> by_swap(network_.nodes().size());
    std::vector<double> through(network_.nodes().size());
    std::vector<std::size_t> links;
    for (const PathSet::Entry& path : best_.entries()) {
      links.clear();
      double noise = 0;
      for (const int group : best_.links(path)) {
        links.push_back(graph_.asked_link[std::ranges::upper_bound(pairs_.first, group) -
                                          pairs_.first.begin() - 1]);
        noise += pairs_.groups[group].noise;
      }
      const Path route = graph_.valuation.path(network_, path.demand, links, 1);
      const auto repeaters = std::span(route.nodes).subspan(1, links.size() - 1);
      for (const std::size_t node : repeaters)
        noise += noise_of(network_.nodes()[node].swap_quality);
      // A key rate has no finite slope at a fidelity of 1, so the step must be that of exact
      // figures.
      const auto slope = [&, werner = std::exp(-noise)](double from, double log_slope) {
        const double step = nudged(from) - from;
        const double there = std::min(1.0, werner * (1 + log_slope * step));
        return path.count * route.weight * route.gain *
               (graph_.valuation.measure_of(there) - graph_.valuation.measure_of(werner)) / step;
      };
      for (std::size_t hop = 0; hop < links.size(); ++hop) {
        by_link[links[hop]] +=
            slope(network_.links()[links[hop]].fidelity, group_slopes_[best_.links(path)[hop]]);
      }
      for (const std::size_t node : repeaters) {
        const double quality = network_.nodes()[node].swap_quality;
        by_swap[node] += slope(quality, 1 / std::max(nudge, quality));
        through[node] += path.count * path.value / network_.swap_gain(node);
      }
    }
    for (std::size_t place = 0; place < figures_.repeaters.size(); ++place) {
      take(figures_.by_q(place), Range::exactly(through[figures_.repeaters[place]]));
      take(figures_.by_swap_quality(place), Range::exactly(by_swap[figures_.repeaters[place]]));
    }
    return by_link;
  }

  const Figures& figures_;
  const Network& network_;
  const Block& block_;
  const PairAges& ages_;
  std::vector<double> ranges_;
  ageing::AgedSolver solver_;
  const ageing::AgedGraph& graph_;
  /// By link, if it needs_tries().
  std::vector<std::optional<MadePairs>> made_;
  HeldPairs pairs_;
  /// As PairsLeft::group_slopes.
  std::vector<double> group_slopes_;
  HeldPairs changed_;
  PathSet best_;
  std::vector<int> used_;
  double value_ = 0;
};

/// No path's value rises faster with its Werner parameter under a nudge. A convex measure is
/// steepest on the cleanest path, and over the shortest step.
double steepest_path(const ageing::AgedGraph& graph) {
  if (!graph.convex) return graph.valuation.steepest(nudge);
  // Purification stretches or shrinks a nudge, but not by this factor.
  constexpr double stretch = 5000;
  constexpr double step = nudge / stretch;
  double steepest = 0;
  for (std::size_t k = 0; k < graph.demands(); ++k) {
    const double top = std::min(1.0, std::exp(-graph.reach[k].least_noise) + nudge * stretch);
    const double rise = graph.valuation.measure_of(top) - graph.valuation.measure_of(top - step);
    steepest = std::max(steepest, graph.weight(k) * graph.reach[k].most_gain * rise / step);
  }
  return steepest;
}

/// A link outside the graph is on no path of positive value, and all its figures are 0.
std::vector<double> aged_ranges(const Run& run, const Figures& figures, const Design& design,
                                const ageing::AgedGraph& graph) {
  const Network& network = figures.asked.network;
  const Block& block = figures.asked.block;
  std::vector<double> ranges = usual_ranges(run, figures, design);
  for (std::size_t i = 0; i < network.links().size(); ++i)
    ranges[figures.by_p(i)] = ranges[figures.extra_channel(i)] = 0;
  const std::vector<double> most_paths = run.problem.likely_most_paths();
  const double paths = std::accumulate(most_paths.begin(), most_paths.end(), 0.0);
  const double path = range_of_a_pair(run, figures, design);
  const double steepest = steepest_path(graph);
  for (const std::size_t i : graph.asked_link) {
    const Link& link = network.links()[i];
    const int tries = link.channels * block.slots;
    const double higher_p = p_after_one_db(link);
    const auto kept = [&](int of, double p) {
      return std::min(likely_successes(of, p), link.memories.value_or(of));
    };
    const int made = kept(tries, link.p);
    const double used = std::min<double>(paths, made >> link.purify);
    ranges[figures.by_fidelity(i)] = used * steepest * steepest_werner(link);
    if (!needs_tries(link, block)) {
      // New pairs gain no more than a snapshot in which the link holds them alone.
      const auto gain = [&](int of, double p) {
        return std::min(path * kept(of, p), design.range());
      };
      ranges[figures.by_p(i)] = used * path / link.p;
      ranges[figures.extra_channel(i)] = gain(block.slots, link.p);
      ranges[figures.one_db(i)] = gain(tries, higher_p - link.p);
      continue;
    }
    // A change may touch all the pairs that are left, but no more than their paths.
    const double loss = std::min(used * path, design.range());
    ranges[figures.by_p(i)] = link.p > 0 ? made * loss / link.p : tries * path;
    ranges[figures.extra_channel(i)] = path * (kept(tries + block.slots, link.p) >> link.purify);
    if (higher_p > link.p)
      ranges[figures.one_db(i)] = path * (kept(tries, higher_p) >> link.purify);
    // The logarithm of a join's chance rises no faster than a Werner parameter.
    for (int round = 1; round <= link.purify; ++round)
      ranges[figures.by_fidelity(i)] += (made >> round) * steepest_werner(link) * loss;
  }
  for (std::size_t place = 0; place < figures.repeaters.size(); ++place)
    ranges[figures.by_swap_quality(place)] = paths * steepest;
  return ranges;
}

}  // namespace

ProbeKind aged_probes(const Run& run, const Figures& figures, const Design& design) {
  const ageing::AgedGraph graph(figures.asked);
  const std::vector<double> ranges = aged_ranges(run, figures, design, graph);
  return {[&run, &figures, ranges] { return std::make_unique<AgedProbe>(run, figures, ranges); },
          ranges, 2.0 * graph.links() + 1};
}

}  // namespace entcap
