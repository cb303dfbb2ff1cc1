// The probe for long blocks with a coherence time. Their snapshots are seldom proven, so it takes
// differences between the best routings that it finds, and slopes along the paths of one.
#include <numeric>
#include "capacity/upgrades/parts.hpp"
#include "capacity/upgrades/probe.hpp"
#include "solvers/ageing/aged_solver.hpp"

namespace entcap {
namespace {

class AgedProbe final : public Probe {
 public:
  AgedProbe(const Run& run, const Figures& figures, const std::vector<double>& ranges)
      : figures_(figures),
        network_(figures.asked.network),
        ages_(*run.problem.pair_ages),
        ranges_(ranges),
        solver_(figures.asked, run.deadline),
        graph_(solver_.graph()) {}

  Range look_at(const LazySnapshot& snapshot) override {
    pairs_.clear();
    for (int link = 0; link < graph_.links(); ++link) {
      const std::size_t asked = graph_.asked_link[link];
      if (snapshot[asked] > 0)
        ages_.draw(asked, snapshot.random_for(asked), graph_.most_pair_noise[link], pairs_.groups);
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
    take_slopes(clipped);
    value_ = quick_value(pairs_);
    solver_.paths().count_pairs(pairs_.groups.size(), used_);
    for (int link = 0; link < graph_.links(); ++link) {
      const std::size_t asked = graph_.asked_link[link];
      if (!clipped(figures_.by_p(asked),
                   Range::exactly(loss_of_pairs(link, random) / network_.links()[asked].p)) ||
          !clipped(figures_.extra_channel(asked), Range::exactly(gain_from_channel(link, random))))
        return;
    }
  }

 private:
  /// Both sides of a difference get the same short search.
  double quick_value(const HeldPairs& pairs) {
    Effort effort;
    return solver_.optimum(pairs, effort).lower;
  }

  double value_with(int link, std::span<const PairGroup> groups) {
    changed_.clear();
    for (int other = 0; other < graph_.links(); ++other) {
      for (const PairGroup& group : other == link ? groups : pairs_.of(other)) {
        if (group.count > 0) changed_.groups.push_back(group);
      }
      changed_.end_link();
    }
    return quick_value(changed_);
  }

  /// p ∂C/∂p is the mean sum of what each pair is worth. One of the used pairs stands for them all.
  double loss_of_pairs(int link, Random& random) {
    const auto first = used_.begin() + pairs_.first[link];
    const int used = std::accumulate(first, used_.begin() + pairs_.first[link + 1], 0);
    if (used == 0) return 0;
    std::vector<PairGroup> groups(pairs_.of(link).begin(), pairs_.of(link).end());
    int group = 0;
    for (auto pair = static_cast<int>(random.uniform() * used); pair >= first[group]; ++group)
      pair -= first[group];
    --groups[group].count;
    return used * (value_ - value_with(link, groups));
  }

  double gain_from_channel(int link, Random& random) {
    std::vector<PairGroup> groups(pairs_.of(link).begin(), pairs_.of(link).end());
    const std::size_t before = groups.size();
    ages_.draw_channel(graph_.asked_link[link], QuickRandom(random.bits()),
                       graph_.most_pair_noise[link], groups);
    if (groups.size() == before) return 0;
    std::ranges::stable_sort(groups, {}, &PairGroup::noise);
    return value_with(link, groups) - value_;
  }

  void take_slopes(const Take& take) const {
    // By link, then by node: the slope of the value in the logarithm of a Werner parameter.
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
      const double lower = graph_.valuation.measure_of(std::exp(-noise - nudge));
      const double slope = path.count * (path.value - route.weight * route.gain * lower) / nudge;
      for (const std::size_t link : links) by_link[link] += slope;
      for (const std::size_t node : repeaters) {
        by_swap[node] += slope / network_.nodes()[node].swap_quality;
        through[node] += path.count * path.value / network_.swap_gain(node);
      }
    }
    for (const std::size_t link : graph_.asked_link)
      take(figures_.by_fidelity(link),
           Range::exactly(by_link[link] /
                          std::max(nudge, network_.links()[link].fidelity - fidelity_of(0))));
    for (std::size_t place = 0; place < figures_.repeaters.size(); ++place) {
      take(figures_.by_q(place), Range::exactly(through[figures_.repeaters[place]]));
      take(figures_.by_swap_quality(place), Range::exactly(by_swap[figures_.repeaters[place]]));
    }
  }

  const Figures& figures_;
  const Network& network_;
  const PairAges& ages_;
  std::vector<double> ranges_;
  ageing::AgedSolver solver_;
  const ageing::AgedGraph& graph_;
  HeldPairs pairs_;
  HeldPairs changed_;
  PathSet best_;
  std::vector<int> used_;
  double value_ = 0;
};

}  // namespace

ProbeKind aged_probes(const Run& run, const Figures& figures, const Design& design) {
  std::vector<double> ranges = packing_probes(run, figures, design).ranges;
  // Those allow for a pair in every try. But no figure exceeds what the likely paths can make.
  const std::vector<double> paths = run.problem.likely_most_paths();
  const double most = std::accumulate(paths.begin(), paths.end(), 0.0);
  const Valuation valuation(figures.asked.network, figures.asked.value);
  const double by_werner = most * valuation.steepest(nudge);
  const auto lower = [&](std::size_t figure, double range) {
    ranges[figure] = std::min(ranges[figure], range);
  };
  const std::vector<Link>& links = figures.asked.network.links();
  for (std::size_t link = 0; link < links.size(); ++link) {
    lower(figures.by_p(link),
          most * std::ranges::max(run.problem.best_path_values()) / links[link].p);
    lower(figures.extra_channel(link), 2 * design.range());
    lower(figures.by_fidelity(link), by_werner * 4 / 3);
  }
  for (std::size_t place = 0; place < figures.repeaters.size(); ++place)
    lower(figures.by_swap_quality(place), by_werner);
  const ageing::AgedGraph graph(figures.asked);
  return {[&run, &figures, ranges] { return std::make_unique<AgedProbe>(run, figures, ranges); },
          ranges, 2.0 * graph.links() + 1};
}

}  // namespace entcap
