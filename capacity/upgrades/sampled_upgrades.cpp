// Every figure from the same samples. For a link with X of c channels up, let D- be what its last
// pair is worth and D+ what one more would be. Then p ∂C/∂p = E[X D-], (1 - p) ∂C/∂p =
// E[(c - X) D+], and one more channel gains p E[D+].
#include <algorithm>

#include "capacity/ordered_blocks.hpp"
#include "capacity/sampling/moments.hpp"
#include "capacity/sampling/pilot.hpp"
#include "capacity/sampling/schedule.hpp"
#include "capacity/upgrades/histogram.hpp"
#include "capacity/upgrades/parts.hpp"
#include "capacity/upgrades/sensitivity.hpp"

namespace entcap {
namespace {

/// A sample costs about as much as this many solves.
constexpr double solves_in_a_sample = 30;

/// The samples of one figure, each scaled to lie between 0 and 1.
struct Tally {
  double sum = 0;
  double squares = 0;
  double doubt = 0;

  void add(const Range& value) {
    sum += value.lower;
    squares += value.lower * value.lower;
    doubt += value.width();
  }
};

/// The tallies are the capacity, the connection, two for each link, and one for each repeater.
struct Sums {
  std::uint64_t count = 0;
  std::vector<Tally> tallies;
  Histogram histogram;

  void operator+=(const Sums& other) {
    count += other.count;
    histogram += other.histogram;
    tallies.resize(other.tallies.size());
    for (std::size_t i = 0; i < tallies.size(); ++i) {
      tallies[i].sum += other.tallies[i].sum;
      tallies[i].squares += other.tallies[i].squares;
      tallies[i].doubt += other.tallies[i].doubt;
    }
  }
  void write(ByteWriter& writer) const {
    histogram.write(writer.put(count));
    for (const Tally& tally : tallies) writer.put(tally);
  }
  static Sums read(ByteReader& reader) {
    Sums sums{.count = reader.get<std::uint64_t>(), .histogram = Histogram::read(reader)};
    while (!reader.done()) sums.tallies.push_back(reader.get<Tally>());
    return sums;
  }
};

/// Planted draws never show what a link with p = 0, or a repeater with q = 0, would connect.
bool suits_planting(const Network& network) {
  return std::none_of(network.links().begin(), network.links().end(), [&](const Link& link) {
    return link.p == 0 || network.swap_gain(link.from) == 0 || network.swap_gain(link.to) == 0;
  });
}

/// The gain of the best path with every link up, or 1 if there is none.
double best_gain(const LossGraph& graph) {
  MinCostFlow flow;
  flow.assign(graph.nodes, graph.links, graph.scale);
  const Loss loss = flow.distances_to(target_node, Snapshot(graph.links.size(), 1))[source_node];
  return loss < infinite_loss ? std::max(1e-300, graph.scale.gain(loss)) : 1;
}

class Sampler {
 public:
  Sampler(const Run& run, bool with_derivatives)
      : run_(run),
        with_derivatives_(with_derivatives),
        links_(run.problem.network.links()),
        repeaters_(repeaters_of(run.problem.network)),
        design_(design_sampling(
            run, suits_planting(run.problem.network) ? Draws::planted : Draws::plain)) {
    set_scales();
  }

  Upgrades estimate() {
    const std::uint64_t wanted = run_.options.samples.value_or(Schedule::most_samples);
    const Schedule schedule(wanted, (with_derivatives_ ? solves_in_a_sample : 1) * design_.cost);
    std::vector<std::unique_ptr<Sensitivity>> probes(run_.team.threads(run_.options.threads));
    OrderedBlocks<Sums> blocks{.count = schedule.blocks()};
    blocks.work = [&](std::uint64_t block, int thread) -> std::optional<Sums> {
      if (!probes[thread]) probes[thread] = std::make_unique<Sensitivity>(run_);
      probes[thread]->restart();
      Sums sums{0, std::vector<Tally>(scales_.size()), Histogram(run_.ceiling)};
      for (auto number = schedule.start(block); number < schedule.start(block + 1); ++number) {
        if (!add_sample(number, *probes[thread], sums)) return std::nullopt;
      }
      return sums;
    };
    blocks.wants_more = [&](const Sums& total) {
      const double share = static_cast<double>(total.count) / static_cast<double>(wanted);
      run_.tell({std::max(share, run_.deadline.used()), total.count});
      return true;
    };
    SummedBlocks<Sums> done;
    blocks.sum(run_, done);
    Sums& total = done.total;
    total.tallies.resize(scales_.size());
    Upgrades result = figures_of(total);
    result.stop = total.count == wanted ? Stop::finished : Stop::time_limit;
    return result;
  }

 private:
  const std::optional<Planting>& planting() const { return design_.strata.front().planting; }

  /// The most that a sample of each figure can be. One pair carries one path at most.
  void set_scales() {
    const Network& network = run_.problem.network;
    const std::optional<Planting>& planting = this->planting();
    const double path = planting ? planting->path_worth() : best_gain(run_.problem.graph);
    scales_ = {design_.range(), planting ? heaviest_weight() : 1};
    for (const Link& link : links_) {
      scales_.push_back(link.channels * path / (planting ? link.p : 1));
      scales_.push_back(path * (planting ? link.p + (1 - link.p) / link.channels : link.p));
    }
    for (const std::size_t node : repeaters_) {
      const double q = network.swap_gain(node);
      scales_.push_back(q > 0 ? design_.range() / q : most_paths(network));
    }
  }

  /// No planted path loses more than all repeaters together.
  double heaviest_weight() const {
    const std::optional<Planting>& planted = planting();
    double weight = planted ? planted->path_worth() : 1;
    for (const std::size_t node : repeaters_) weight /= run_.problem.network.swap_gain(node);
    return std::min(weight, 1e100);
  }

  /// False if the deadline passed.
  bool add_sample(std::uint64_t number, Sensitivity& probe, Sums& sums) const {
    Random random(run_.options.seed, number);
    DrawScratch scratch;
    ++sums.count;
    design_.draw(random, scratch, [&](const LazySnapshot& snapshot, double weight) {
      add_snapshot(snapshot.whole(scratch.whole), weight, probe, sums);
    });
    return !run_.deadline.passed();
  }

  /// Stops halfway if the deadline passes.
  void add_snapshot(const Snapshot& snapshot, double weight, Sensitivity& probe, Sums& sums) const {
    std::size_t at = 0;
    const auto tally = [&](const Range& value) {
      if (value.upper > 0 && scales_[at] > 0) sums.tallies[at].add(weight / scales_[at] * value);
      return ++at % 64 != 0 || !run_.deadline.passed();
    };
    const Range capacity = probe.look_at(snapshot);
    sums.histogram.add(capacity.lower, weight);
    tally(capacity);
    tally(Range::exactly(capacity.upper > 0 ? 1 : 0));
    if (!with_derivatives_) return;
    probe.survey();
    for (std::size_t i = 0; i < links_.size(); ++i) {
      const auto [by_p, extra_channel] = link_samples(i, snapshot[i], probe);
      if (!tally(by_p) || !tally(extra_channel)) return;
    }
    for (const std::size_t node : repeaters_) {
      const std::optional<double> slope = probe.slope(node);
      if (!tally(slope ? Range::exactly(*slope) : Range{0, scales_[at] / weight})) return;
    }
  }

  std::pair<Range, Range> link_samples(std::size_t i, int pairs, Sensitivity& probe) const {
    const Link& link = links_[i];
    const Range less = pairs > 0 ? probe.loss_of_pair(i) : Range{};
    const Range more = pairs > 0 || !planting() ? probe.gain_from_pair(i) : Range{};
    Range by_p = pairs * less;
    Range extra_channel = link.p * more;
    if (!planting()) return {by_p += (link.channels - pairs) * more, extra_channel};
    // Planted snapshots are all connected, so D+ at X = 0 is taken from D- at X = 1.
    if (pairs == 1) extra_channel += (1 - link.p) / link.channels * less;
    return {1 / link.p * by_p, extra_channel};
  }

  Upgrades figures_of(const Sums& total) const {
    const auto count = static_cast<double>(std::max<std::uint64_t>(total.count, 1));
    const double confidence = run_.options.confidence;
    std::size_t at = 0;
    const auto next_figure = [&] {
      const Tally& tally = total.tallies[at];
      const double scale = scales_[at++];
      const double mean = tally.sum / count;
      const Moments moments{total.count, mean, std::max(0.0, tally.squares - mean * tally.sum)};
      const Range interval = scale * unit_interval(moments, confidence, tally.doubt / count);
      return Figure{scale * mean, Interval{interval.lower, interval.upper, confidence}};
    };
    Upgrades result{.capacity = next_figure(), .connected = next_figure(), .samples = total.count};
    if (auto& interval = result.connected.interval) interval->high = std::min(1.0, interval->high);
    for (std::size_t i = 0; i < links_.size(); ++i) {
      result.links.push_back({i, next_figure(), next_figure()});
    }
    for (const std::size_t node : repeaters_) result.repeaters.push_back({node, next_figure()});
    if (total.count > 0) result.distribution = total.histogram.bins(1 / count);
    return result;
  }

  const Run& run_;
  bool with_derivatives_;
  const std::vector<Link>& links_;
  std::vector<std::size_t> repeaters_;
  Design design_;
  std::vector<double> scales_;
};

}  // namespace

Upgrades sampled_upgrades(const Run& run, bool with_derivatives) {
  return Sampler(run, with_derivatives).estimate();
}

}  // namespace entcap
