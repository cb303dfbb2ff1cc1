// Every figure from the same samples.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "capacity/sampling/proven_interval.hpp"
#include "capacity/sampling/sampler.hpp"
#include "capacity/scaling.hpp"
#include "capacity/upgrades/parts.hpp"
#include "capacity/upgrades/probe.hpp"
#include "entcap/mention.hpp"

namespace entcap {
namespace {

/// From this many links on, solving again for each costs more than the noise of trying only some.
constexpr std::size_t many_links = 600;
/// Most figures of a snapshot take no solve, and less time than a look at the clock.
constexpr std::size_t figures_between_looks = 32;

/// A link's heralding is not in the network's fingerprint, but sets the size of 1 dB.
std::string checkpoint_settings(const Figures& figures) {
  std::string settings = fmt::format(" upgrades={}", figures.count());
  const std::vector<Link>& links = figures.asked.network.links();
  std::size_t single_clicks = 0;
  for (std::size_t i = 0; i < links.size(); ++i)
    single_clicks += links[i].heralding == Heralding::single_click ? i + 1 : 0;
  return single_clicks == 0 ? settings : fmt::format("{} single-click={}", settings, single_clicks);
}

void require_positive_q(const Figures& figures) {
  const Network& network = figures.asked.network;
  for (const std::size_t node : figures.repeaters) {
    if (network.swap_gain(node) > 0) continue;
    throw InputError(fmt::format(
        "upgrades cannot be sampled for a repeater with q = 0 ('{}') where {} meets {} or {}; "
        "give it a small q",
        network.nodes()[node].id, mention("coherence"), mention("memories"), mention("purify")));
  }
}

class UpgradesObserver final : public Observer {
 public:
  UpgradesObserver(const Run& run, const ProbeKind& kind, bool with_derivatives)
      : run_(run), ranges_(kind.ranges), probe_(kind.make()), with_derivatives_(with_derivatives) {}

  void restart(SampleSums& block) override {
    probe_->restart();
    block.histogram = Histogram(run_.ceiling);
  }

  /// The designs that upgrades allow draw one snapshot at most.
  void observe(Sample& sample) override {
    sample.draw([&](const LazySnapshot& snapshot, double weight) {
      std::size_t taken = 0;
      const Probe::Take take = [&](std::size_t figure, const Range& value) {
        // A checkpoint may lack the gains from 1 dB.
        if (figure >= sample.sums.values.size()) return true;
        const double lower = weight * value.lower;
        sample.add(figure,
                   {lower, std::max(lower, std::min(weight * value.upper, ranges_[figure]))});
        return ++taken % figures_between_looks != 0 || !run_.deadline.passed();
      };
      const Range capacity = probe_->look_at(snapshot);
      // The figures' ranges hold below the cut-off, and their intervals allow for the rest.
      constexpr double rounding = 1e-9;
      if (weight * capacity.lower > (1 + rounding) * sample.design.range()) return;
      sample.sums.histogram.add(capacity.lower, weight);
      take(Figures::capacity, capacity);
      take(Figures::connected, Range::exactly(capacity.lower > 0 ? 1 : 0));
      if (with_derivatives_) probe_->differentiate(snapshot, weight, sample.random, take);
    });
  }

 private:
  const Run& run_;
  std::vector<double> ranges_;
  std::unique_ptr<Probe> probe_;
  bool with_derivatives_;
};

class SampledUpgrades final : public UpgradesWay {
 public:
  SampledUpgrades(const CapacityOptions& options, const Question& asked, bool with_derivatives)
      : options_(options),
        with_derivatives_(with_derivatives),
        has_limits_(with_lenient_limits(asked).has_value()),
        figures_{asked, repeaters_of(asked.network)},
        sampler_(options,
                 {.observers = [this](auto& run, auto& design) { return observers(run, design); },
                  .settings = checkpoint_settings(figures_),
                  // Planted draws never show what a dead part would connect.
                  .draws = has_dead_parts(asked) || asked.block.slots > 1 ? Draws::plain
                                                                          : Draws::planted}) {}

  Stop work(const Run& run) override {
    ages_drawn_ = run.problem.ages == Problem::Ages::drawn;
    return sampler_.sample(run);
  }
  bool has_result() const override { return sampler_.count() > 0; }

  Upgrades result() const override {
    Upgrades result{.capacity = figure(Figures::capacity),
                    .connected = figure(Figures::connected),
                    .samples = sampler_.count()};
    // Weighted samples of the connection can exceed 1.
    result.connected.value = std::min(1.0, result.connected.value);
    if (auto& interval = result.connected.interval) {
      interval->low = std::min(1.0, interval->low);
      interval->high = std::min(1.0, interval->high);
    }
    const double unused = sampler_.interval(Figures::unused_links, 0.5).upper;
    const std::vector<Link>& links = figures_.asked.network.links();
    for (std::size_t i = 0; i < links.size(); ++i) {
      const LinkChanges& changes = figures_.changes_of(i);
      const auto unseen = [&](const std::optional<CountChange>& change, double weight) {
        return unused == 0 ? 0 : unused * (change ? change->most_weight(false) : weight);
      };
      result.links.push_back({i, figure(figures_.by_p(i), unseen(changes.by_p, links[i].channels)),
                              figure(figures_.extra_channel(i), unseen(changes.extra_channel, 1))});
      LinkUpgrade& link = result.links.back();
      if (has_fidelity_slope(figures_.asked, links[i])) {
        slope_or_jump(figures_.by_fidelity(i), unseen(changes.by_fidelity, 0), link.by_fidelity,
                      link.fidelity_jump);
      }
      if (has_one_try(links[i], figures_.asked.block)) {
        link.one_db = scaled(link.by_p, p_after_one_db(links[i]) - links[i].p);
      } else if (figures_.one_db(i) < sampler_.sums().values.size()) {
        link.one_db = figure(figures_.one_db(i), unseen(changes.one_db, 0));
      }
    }
    for (std::size_t place = 0; place < figures_.repeaters.size(); ++place) {
      result.repeaters.push_back({figures_.repeaters[place], figure(figures_.by_q(place))});
      RepeaterUpgrade& repeater = result.repeaters.back();
      if (figures_.asked.value.measure == Measure::pairs) continue;
      slope_or_jump(figures_.by_swap_quality(place), 0, repeater.by_swap_quality,
                    repeater.swap_quality_jump);
    }
    if (ages_drawn_) {
      const ValueSums capacity = sampler_.sums_of(Figures::capacity);
      result.routing_gap = Range{capacity.low.mean, capacity.high.mean}.gap();
    }
    result.distribution = sampler_.sums().histogram.bins(1 / static_cast<double>(result.samples));
    return result;
  }

 private:
  /// Equal links share their tables. These take time, so a turn may leave some to the next.
  void tabulate_changes(const Run& run) {
    const Block& block = figures_.asked.block;
    const std::vector<Link>& links = figures_.asked.network.links();
    const auto is_simple = [&](const Link& link) {
      return has_one_try(link, block) && !drops_pairs(link, block);
    };
    if (ages_drawn_ || run.problem.counts.size() != links.size() ||
        std::ranges::all_of(links, is_simple))
      return;
    while (figures_.changes.size() < links.size() && (has_result() || !run.deadline.passed())) {
      const Link& link = links[figures_.changes.size()];
      auto& changes = kinds_[{link.p, link.channels, link.memories, link.purify, link.fidelity,
                              link.heralding}];
      if (!changes) changes = std::make_shared<const LinkChanges>(link, block);
      figures_.changes.push_back(changes);
    }
  }

  Observers observers(const Run& run, const Design& design) {
    if (with_derivatives_ && ages_drawn_) require_positive_q(figures_);
    if (with_derivatives_) tabulate_changes(run);
    const bool large = run.problem.counts.size() >= many_links && design.plain() &&
                       !has_dead_parts(figures_.asked);
    const auto probes = ages_drawn_                         ? aged_probes
                        : !run.problem.traits.product_value ? packing_probes
                        : large                             ? sparse_probes
                                                            : flow_probes;
    ProbeKind kind = probes(run, figures_, design);
    const auto is_linear = [&](const Link& link) {
      return has_one_try(link, figures_.asked.block);
    };
    if (!with_derivatives_ || std::ranges::all_of(figures_.asked.network.links(), is_linear))
      kind.ranges.resize(figures_.count());
    return {kind.ranges, (with_derivatives_ ? kind.solves : 1) * design.cost, [this, &run, kind] {
              return std::make_unique<UpgradesObserver>(run, kind, with_derivatives_);
            }};
  }

  /// `more` is the upper end of another interval, which is added to this one's and shares its risk.
  Figure figure(std::size_t number, double more = 0) const {
    const Range range = sampler_.interval(number, more > 0 ? 0.5 : 1);
    return {
        std::clamp(sampler_.mean(number), range.lower, range.upper),
        reported_interval({range.lower, range.upper + more}, options_.confidence, options_.risk)};
  }

  void slope_or_jump(std::size_t number, double more, std::optional<Figure>& slope,
                     std::optional<Figure>& jump) const {
    // The slope along a routing leaves out the paths that cross a limit.
    if (ages_drawn_ && has_limits_) return;
    const bool jumps = sampler_.sums_of(Figures::jump_of(number)).low.mean > 0;
    (jumps ? jump : slope) = figure(jumps ? Figures::jump_of(number) : number, more);
  }

  const CapacityOptions& options_;
  bool with_derivatives_;
  bool ages_drawn_ = false;
  bool has_limits_;
  Figures figures_;
  std::map<std::tuple<double, int, std::optional<int>, int, double, Heralding>,
           std::shared_ptr<const LinkChanges>>
      kinds_;
  Sampler sampler_;
};

}  // namespace

std::unique_ptr<UpgradesWay> sampled_upgrades(const CapacityOptions& options, const Question& asked,
                                              bool with_derivatives) {
  return std::make_unique<SampledUpgrades>(options, asked, with_derivatives);
}

}  // namespace entcap
