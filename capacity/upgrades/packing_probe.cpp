#include <algorithm>
#include <cmath>

#include "capacity/upgrades/parts.hpp"
#include "capacity/upgrades/probe.hpp"
#include "solvers/packing/packer.hpp"
#include "solvers/router.hpp"

namespace entcap {
namespace {

class PackingProbe final : public Probe {
 public:
  PackingProbe(const Run& run, const Figures& figures, const Design& design,
               const std::vector<double>& ranges)
      : run_(run),
        figures_(figures),
        planted_(!design.plain()),
        ranges_(ranges),
        ages_(static_cast<int>(run.problem.counts.size() /
                               std::max<std::size_t>(1, figures.asked.network.links().size()))),
        graph_(run.problem.question) {
    packer_.assign(graph_);
  }

  void restart() override { packer_.restart(); }

  Range look_at(const LazySnapshot& snapshot) override {
    Snapshot drawn;
    pairs_ = snapshot.whole(drawn);
    value_ = solve(packer_);
    packer_.best().count_pairs(pairs_.size(), used_);
    return value_;
  }

  void differentiate(const LazySnapshot&, double weight, Random& random,
                     const Take& take) override {
    const Network& network = figures_.asked.network;
    const bool minds_fidelity = figures_.asked.value.measure != Measure::pairs;
    weight_ = weight;
    for (std::size_t link = 0; link < network.links().size(); ++link) {
      if (!(figures_.asked.block.slots > 1 ? take_block(link, random, take)
                                           : take_slot(link, take)))
        return;
      if (minds_fidelity && !take_fidelity(link, take)) return;
    }
    for (std::size_t place = 0; place < figures_.repeaters.size(); ++place) {
      const std::size_t node = figures_.repeaters[place];
      const double q = network.swap_gain(node);
      const auto better = [&](PathGraph& graph) { graph.swaps[node].gain = nudged(q); };
      if (!take_slope(figures_.by_q(place), slope_of(q, q == 0, better), take)) return;
      const double quality = network.nodes()[node].swap_quality;
      const auto change = [&](PathGraph& graph) { graph.swaps[node].werner = nudged(quality); };
      if (minds_fidelity && !take_slope_or_jump(figures_.by_swap_quality(place),
                                                slope_of(quality, false, change), take))
        return;
    }
  }

 private:
  Range solve(packing::Packer& packer) {
    Budget relaxing(50 * Router::short_search, run_.deadline);
    packer.start(pairs_, relaxing);
    Budget closing(Router::short_search, run_.deadline);
    packer.close_gap({}, closing);
    return packer.range();
  }

  Range solve_with(std::size_t count, int change) {
    pairs_[count] += change;
    const Range value = solve(packer_);
    pairs_[count] -= change;
    return value;
  }
  Range loss_of_pair(std::size_t count) {
    return used_[count] < pairs_[count] ? Range{0, value_.width()}
                                        : difference(value_, solve_with(count, -1));
  }
  Range gain_from_pair(std::size_t count) { return difference(solve_with(count, 1), value_); }

  bool take_slot(std::size_t link, const Take& take) {
    return take_link(
        figures_, link, pairs_[link], planted_, [&] { return loss_of_pair(link); },
        [&] { return gain_from_pair(link); }, take);
  }

  /// Every age's chance is a multiple of p, so p ∂C/∂p is still the sum of X D-. One more channel
  /// is drawn, for each age.
  bool take_block(std::size_t index, Random& random, const Take& take) {
    const Link& link = figures_.asked.network.links()[index];
    const Block& block = figures_.asked.block;
    const std::size_t first = index * ages_;
    const auto survival = [&](int age) {
      return std::exp(-age / block.lifetime.value_or(HUGE_VAL));
    };
    Range by_p;
    for (int age = 0; link.p > 0 && age < ages_; ++age) {
      if (pairs_[first + age] > 0) by_p += pairs_[first + age] / link.p * loss_of_pair(first + age);
    }
    Range gain;
    for (int age = 0; link.p == 0 && age < block.slots; ++age) {
      if (age < ages_) gain = gain_from_pair(first + age);
      by_p += link.channels * survival(age) * gain;
    }
    const Snapshot before = pairs_;
    for (int age = 0; age < block.slots; ++age) {
      if (random.uniform() < link.p * survival(age)) ++pairs_[first + age % ages_];
    }
    const Range extra_channel = pairs_ == before ? Range{} : difference(solve(packer_), value_);
    pairs_ = before;
    return take(figures_.by_p(index), by_p) && take(figures_.extra_channel(index), extra_channel);
  }

  bool take_fidelity(std::size_t link, const Take& take) {
    const auto first = pairs_.begin() + static_cast<std::ptrdiff_t>(link * ages_);
    if (std::all_of(first, first + ages_, [](int pairs) { return pairs == 0; })) return true;
    const double fidelity = figures_.asked.network.links()[link].fidelity;
    const auto change = [&](PathGraph& graph) {
      for (int age = 0; age < ages_; ++age) {
        graph.links[link * ages_ + age].werner =
            werner_of(nudged(fidelity)) *
            std::exp(-age / figures_.asked.block.coherence.value_or(HUGE_VAL));
      }
    };
    return take_slope_or_jump(figures_.by_fidelity(link), slope_of(fidelity, false, change), take);
  }

  /// A nudge gives no value to a snapshot that has none, unless it `opens` paths whose gain was 0.
  Range slope_of(double from, bool opens, const std::function<void(PathGraph&)>& change) {
    if (value_.upper == 0 && !opens) return {};
    PathGraph graph = graph_;
    change(graph);
    nudged_.assign(std::move(graph));
    const Range there = solve(nudged_);
    const double step = nudged(from) - from;
    return 1 / std::abs(step) * (step > 0 ? difference(there, value_) : difference(value_, there));
  }

  bool take_slope(std::size_t figure, const Range& slope, const Take& take) const {
    const double most = ranges_[figure] / weight_;
    return take(figure, {std::min(slope.lower, most), std::min(slope.upper, most)});
  }

  /// The range holds every slope of the measure, so only a limit on fidelity can lead beyond it.
  bool take_slope_or_jump(std::size_t figure, const Range& slope, const Take& take) const {
    constexpr double rounding = 1e-6;
    if (weight_ * slope.lower <= (1 + rounding) * ranges_[figure])
      return take_slope(figure, slope, take);
    return take_slope(Figures::jump_of(figure), nudge * slope, take);
  }

  const Run& run_;
  const Figures& figures_;
  bool planted_;
  std::vector<double> ranges_;
  int ages_;
  PathGraph graph_;
  packing::Packer packer_;
  packing::Packer nudged_;
  Snapshot pairs_;
  std::vector<int> used_;
  Range value_;
  double weight_ = 1;
};

}  // namespace

ProbeKind packing_probes(const Run& run, const Figures& figures, const Design& design) {
  std::vector<double> ranges = usual_ranges(run, figures, design);
  const Network& network = figures.asked.network;
  const int slots = figures.asked.block.slots;
  // The most paths, times the best weighted gain, times the measure's slope.
  const std::optional<Planting>& planting = design.strata.front().planting;
  const double most = most_paths(run.problem.network);
  const double paths = most * (planting ? planting->path_worth() : 1);
  const Valuation valuation(run.problem.network, run.problem.question.value);
  const double by_werner = paths * valuation.steepest(nudge);
  const double most_jump = paths * valuation.most_value();
  for (std::size_t i = 0; i < network.links().size(); ++i) {
    const Link& link = network.links()[i];
    const double share = std::min(1.0, link.channels * slots / most);
    ranges[figures.by_fidelity(i)] = share * by_werner * 4 / 3;
    ranges[Figures::jump_of(figures.by_fidelity(i))] = most_jump;
    if (slots == 1) continue;
    ranges[figures.by_p(i)] *= link.p > 0 ? slots / link.p : slots;
    ranges[figures.extra_channel(i)] *= link.p > 0 ? slots / link.p : 0;
  }
  for (std::size_t place = 0; place < figures.repeaters.size(); ++place) {
    ranges[figures.by_swap_quality(place)] = by_werner;
    ranges[Figures::jump_of(figures.by_swap_quality(place))] = most_jump;
  }
  return {[&run, &figures, &design, ranges] {
            return std::make_unique<PackingProbe>(run, figures, design, ranges);
          },
          ranges, static_cast<double>(figures.count())};
}

}  // namespace entcap
