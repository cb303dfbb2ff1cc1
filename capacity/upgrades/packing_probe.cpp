#include <algorithm>
#include <cmath>

#include "capacity/upgrades/made_pairs.hpp"
#include "capacity/upgrades/parts.hpp"
#include "capacity/upgrades/probe.hpp"
#include "network/link_model.hpp"
#include "solvers/packing/packer.hpp"
#include "solvers/router.hpp"

namespace entcap {
namespace {

/// Of the pairs that the link has left, if it makes them of this fidelity and they do not age.
double werner_left(Link link, double fidelity) {
  link.fidelity = fidelity;
  return werner_of(purified_fidelity(link));
}

double werner_slope(const Link& link) {
  const double cleaner = nudged(link.fidelity);
  return link.purify == 0 ? 4.0 / 3
                          : (werner_left(link, cleaner) - werner_left(link, link.fidelity)) /
                                (cleaner - link.fidelity);
}

class PackingProbe final : public Probe {
 public:
  PackingProbe(const Run& run, const Figures& figures, const Design& design,
               const std::vector<double>& ranges, const std::vector<double>& noise_ranges)
      : run_(run),
        figures_(figures),
        planted_(!design.plain()),
        ranges_(ranges),
        noise_ranges_(noise_ranges),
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
      PairWorth worth([this, link](int change) {
        return change < 0 ? loss_of_pair(link) : gain_from_pairs(link, change);
      });
      if (!(figures_.asked.block.slots > 1
                ? take_block(link, worth, random, take)
                : take_link(figures_, link, pairs_[link], planted_, worth, random, take)))
        return;
      if (has_fidelity_slope(figures_.asked, network.links()[link]) &&
          !take_fidelity(link, worth, random, take))
        return;
    }
    for (std::size_t place = 0; place < figures_.repeaters.size(); ++place) {
      const std::size_t node = figures_.repeaters[place];
      const double q = network.swap_gain(node);
      const auto better = [&](PathGraph& graph) { graph.swaps[node].gain = nudged(q); };
      if (!take_slope(figures_.by_q(place), slope_of(q, q == 0, better), take)) return;
      const double quality = network.nodes()[node].swap_quality;
      const auto change = [&](PathGraph& graph) { graph.swaps[node].werner = nudged(quality); };
      if (minds_fidelity && !take_slope_or_jump(figures_.by_swap_quality(place),
                                                slope_of(quality, false, change), {}, take))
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
  Range gain_from_pairs(std::size_t count, int pairs) {
    return difference(solve_with(count, pairs), value_);
  }
  /// From more pairs on a link, of these ages.
  Range gain_from_ages(std::size_t link, const std::vector<int>& ages) {
    if (ages.empty()) return {};
    for (const int age : ages) ++pairs_[link * ages_ + age % ages_];
    const Range value = solve(packer_);
    for (const int age : ages) --pairs_[link * ages_ + age % ages_];
    return difference(value, value_);
  }
  Range solve_holding(std::size_t link, const std::vector<PairGroup>& groups) {
    const Snapshot before = pairs_;
    std::fill_n(&pairs_[link * ages_], ages_, 0);
    for (const PairGroup& group : groups) pairs_[link * ages_ + group.age % ages_] += group.count;
    const Range value = solve(packer_);
    pairs_ = before;
    return value;
  }

  double survival(int age) const {
    return std::exp(-age / figures_.asked.block.lifetime.value_or(HUGE_VAL));
  }

  bool take_block(std::size_t index, PairWorth& worth, Random& random, const Take& take) {
    const Link& link = figures_.asked.network.links()[index];
    if (!take_changes(figures_, index, pairs_[index], true, worth, random, take)) return false;
    if (figures_.changes_of(index).by_p) return true;
    if (!take(figures_.by_p(index), slope_in_p(index, worth)) ||
        !take(figures_.extra_channel(index), gain_from_channel(index, random)))
      return false;
    return figures_.changes_of(index).one_db ||
           take(figures_.one_db(index), gain_from_p(index, p_after_one_db(link), random));
  }

  /// A snapshot that merges the ages does not show which tries failed, so the link is drawn anew.
  Range gain_from_p(std::size_t index, double higher_p, Random& random) {
    const Link& link = figures_.asked.network.links()[index];
    const Block& block = figures_.asked.block;
    std::vector<PairGroup> groups;
    if (ages_ > 1) {
      for (int age = 0; age < ages_; ++age) groups.push_back({0, pairs_[index * ages_ + age], age});
      return gain_from_ages(index, ages_added(link, block, higher_p, groups, random));
    }
    groups = MadePairs(link, block, random.bits()).left().groups;
    const std::vector<int> added = ages_added(link, block, higher_p, groups, random);
    if (added.empty()) return {};
    const Range before = solve_holding(index, groups);
    groups.push_back({0, static_cast<int>(added.size())});
    return difference(solve_holding(index, groups), before);
  }

  /// Every age's chance is a multiple of p, so p ∂C/∂p is still the sum of X D-.
  Range slope_in_p(std::size_t index, PairWorth& worth) {
    const Link& link = figures_.asked.network.links()[index];
    const std::size_t first = index * ages_;
    Range slope;
    for (int age = 0; link.p > 0 && age < ages_; ++age) {
      if (pairs_[first + age] == 0) continue;
      slope +=
          pairs_[first + age] / link.p * (ages_ == 1 ? worth.last() : loss_of_pair(first + age));
    }
    for (int age = 0; link.p == 0 && age < figures_.asked.block.slots; ++age) {
      slope += link.channels * survival(age) *
               (ages_ == 1 ? worth.more() : gain_from_pairs(first + age, 1));
    }
    return slope;
  }

  Range gain_from_channel(std::size_t index, Random& random) {
    const Link& link = figures_.asked.network.links()[index];
    const Block& block = figures_.asked.block;
    if (drops_pairs(link, block)) {
      // The snapshot does not show the lost pairs, which take memories too. So it is drawn anew.
      const MadePairs made(link, block, random.bits());
      const Range before = solve_holding(index, made.left().groups);
      return difference(solve_holding(index, made.with_channel(random).groups), before);
    }
    std::vector<int> ages;
    for (const Try success : successes(link.p, 1, block.slots, SIZE_MAX, random)) {
      if (random.uniform() < survival(success.age)) ages.push_back(success.age);
    }
    return gain_from_ages(index, ages);
  }

  bool take_fidelity(std::size_t index, PairWorth& worth, Random& random, const Take& take) {
    const Link& link = figures_.asked.network.links()[index];
    const auto change = [&](PathGraph& graph) {
      for (int age = 0; age < ages_; ++age) {
        graph.links[index * ages_ + age].werner =
            werner_left(link, nudged(link.fidelity)) *
            std::exp(-age / figures_.asked.block.coherence.value_or(HUGE_VAL));
      }
    };
    const auto held = std::span(pairs_).subspan(index * ages_, ages_);
    const bool matters = std::ranges::max(held) > 0 &&
                         noise_ranges_[Figures::jump_of(figures_.by_fidelity(index))] > 0;
    const Range by_noise = matters ? slope_of(link.fidelity, false, change) : Range{};
    return take_slope_or_jump(
        figures_.by_fidelity(index), by_noise,
        count_by_fidelity(figures_, index, pairs_[index], !planted_, worth, random), take);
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

  Range at_most(const Range& slope, double range) const {
    return {std::min(slope.lower, range / weight_), std::min(slope.upper, range / weight_)};
  }

  bool take_slope(std::size_t figure, const Range& slope, const Take& take) const {
    return take(figure, at_most(slope, ranges_[figure]));
  }

  /// The range holds every slope of the measure, so only a limit on fidelity can lead beyond it.
  bool take_slope_or_jump(std::size_t figure, const Range& by_noise, Range by_count,
                          const Take& take) const {
    constexpr double rounding = 1e-6;
    if (weight_ * by_noise.lower > (1 + rounding) * noise_ranges_[figure])
      return take_slope(Figures::jump_of(figure), nudge * by_noise, take);
    return take(figure, by_count += at_most(by_noise, noise_ranges_[figure]));
  }

  const Run& run_;
  const Figures& figures_;
  bool planted_;
  std::vector<double> ranges_;
  /// The part of a slope's range that comes from the paths' noise, and not from a link's count.
  std::vector<double> noise_ranges_;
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
  double least_step = nudge;
  for (const Link& link : network.links())
    least_step = std::min(least_step, nudge * werner_slope(link));
  const double by_werner = paths * valuation.steepest(least_step);
  const bool minds_noise = figures.asked.value.measure != Measure::pairs ||
                           with_lenient_limits(figures.asked).has_value();
  const double most_jump = minds_noise ? paths * valuation.most_value() : 0;
  const double path = range_of_a_pair(run, figures, design);
  std::vector<double> noise_ranges(ranges.size());
  for (std::size_t i = 0; i < network.links().size(); ++i) {
    const Link& link = network.links()[i];
    const double share = std::min(1.0, most_pairs_left(link, slots) / std::max(1.0, most));
    noise_ranges[figures.by_fidelity(i)] = share * by_werner * werner_slope(link);
    noise_ranges[Figures::jump_of(figures.by_fidelity(i))] = most_jump;
    if (slots == 1 || figures.changes_of(i).by_p) continue;
    // If X pairs carry paths, the least of those is worth 1 / X of the snapshot at most. And new
    // pairs gain no more than a snapshot in which the link holds them alone.
    const double all = std::min(path * link.channels * slots, design.range());
    ranges[figures.by_p(i)] = link.p > 0 ? all / link.p : path * link.channels * slots;
    ranges[figures.extra_channel(i)] =
        drops_pairs(link, figures.asked.block)
            ? path * likely_successes((link.channels + 1) * slots, link.p)
            : std::min(all, path * likely_successes(slots, link.p));
    if (figures.changes_of(i).one_db) continue;
    ranges[figures.one_db(i)] = std::min(
        all, path * likely_successes(link.channels * slots, p_after_one_db(link) - link.p));
  }
  for (std::size_t place = 0; place < figures.repeaters.size(); ++place) {
    noise_ranges[figures.by_swap_quality(place)] = by_werner;
    noise_ranges[Figures::jump_of(figures.by_swap_quality(place))] = most_jump;
  }
  for (std::size_t figure = 0; figure < ranges.size(); ++figure)
    ranges[figure] += noise_ranges[figure];
  return {[&run, &figures, &design, ranges, noise_ranges] {
            return std::make_unique<PackingProbe>(run, figures, design, ranges, noise_ranges);
          },
          ranges, static_cast<double>(figures.count())};
}

}  // namespace entcap
