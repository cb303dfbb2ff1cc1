// Every figure from the same samples.
#include <algorithm>

#include "capacity/ordered_blocks.hpp"
#include "capacity/sampling/moments.hpp"
#include "capacity/sampling/pilot.hpp"
#include "capacity/sampling/schedule.hpp"
#include "capacity/upgrades/histogram.hpp"
#include "capacity/upgrades/parts.hpp"
#include "capacity/upgrades/probe.hpp"

namespace entcap {
namespace {

/// From this many links on, a snapshot tries only some of them.
constexpr std::size_t many_links = 600;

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

struct Sums {
  std::uint64_t count = 0;
  /// By figure.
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
  void write(ByteWriter& writer) const { writer.put(count).put_list(tallies).put(histogram); }
  static Sums read(ByteReader& reader) {
    return {reader.get<std::uint64_t>(), reader.get_list<Tally>(), reader.get<Histogram>()};
  }
};

class Sampler {
 public:
  Sampler(const Run& run, const Question& asked, bool with_derivatives)
      : run_(run),
        with_derivatives_(with_derivatives),
        figures_{asked, repeaters_of(asked.network)},
        // Planted draws never show what a link with p = 0, or a repeater with q = 0, would connect.
        design_(design_sampling(run, has_dead_parts(asked.network) || asked.block.slots > 1
                                         ? Draws::plain
                                         : Draws::planted)),
        probes_(choose_probes()) {}

  Upgrades estimate() {
    const std::uint64_t wanted = run_.options.samples.value_or(Schedule::most_samples);
    const Schedule schedule(wanted, (with_derivatives_ ? probes_.solves : 1) * design_.cost,
                            static_cast<double>(figures_.count()));
    std::vector<std::unique_ptr<Probe>> probes(run_.team.threads(run_.options.threads));
    OrderedBlocks<Sums> blocks{.count = schedule.blocks()};
    blocks.work = [&](std::uint64_t block, int thread) -> std::optional<Sums> {
      if (!probes[thread]) probes[thread] = probes_.make();
      probes[thread]->restart();
      Sums sums{0, std::vector<Tally>(figures_.count()), Histogram(run_.ceiling)};
      DrawScratch scratch;
      for (auto number = schedule.start(block); number < schedule.start(block + 1); ++number) {
        Random random(run_.options.seed, number);
        ++sums.count;
        design_.draw(random, scratch, [&](const LazySnapshot& snapshot, double weight) {
          add_snapshot(snapshot, weight, random, *probes[thread], sums);
        });
        if (run_.deadline.passed()) return std::nullopt;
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
    done.total.tallies.resize(figures_.count());
    Upgrades result = figures_of(done.total);
    result.stop = done.total.count == wanted ? Stop::finished : Stop::time_limit;
    return result;
  }

 private:
  ProbeKind choose_probes() const {
    if (!run_.problem.traits.product_value) return packing_probes(run_, figures_, design_);
    const bool large = run_.problem.counts.size() >= many_links && design_.plain() &&
                       !has_dead_parts(run_.problem.network);
    return (large ? sparse_probes : flow_probes)(run_, figures_, design_);
  }

  /// Stops halfway if the deadline passes.
  void add_snapshot(const LazySnapshot& snapshot, double weight, Random& random, Probe& probe,
                    Sums& sums) const {
    std::size_t taken = 0;
    const Probe::Take take = [&](std::size_t figure, const Range& sample) {
      const double range = probes_.ranges[figure];
      if (sample.upper > 0 && range > 0) sums.tallies[figure].add(weight / range * sample);
      return ++taken % 32 != 0 || !run_.deadline.passed();
    };
    const Range capacity = probe.look_at(snapshot);
    sums.histogram.add(capacity.lower, weight);
    take(Figures::capacity, capacity);
    take(Figures::connected, Range::exactly(capacity.lower > 0 ? 1 : 0));
    if (with_derivatives_) probe.differentiate(snapshot, weight, random, take);
  }

  Upgrades figures_of(const Sums& total) const {
    const auto count = static_cast<double>(std::max<std::uint64_t>(total.count, 1));
    const double confidence = run_.options.confidence;
    // What unproven snapshots leave open counts by half in the estimate, and in full in the
    // interval.
    const auto figure = [&](std::size_t number, double more = 0) {
      const Tally& tally = total.tallies[number];
      const double range = probes_.ranges[number];
      const double mean = tally.sum / count;
      const Moments moments{total.count, mean, std::max(0.0, tally.squares - mean * tally.sum)};
      const Range interval = range * unit_interval(moments, confidence, tally.doubt / count);
      return Figure{
          std::clamp(range * (mean + tally.doubt / count / 2), interval.lower, interval.upper),
          Interval{interval.lower, interval.upper + more, confidence}};
    };
    Upgrades result{.capacity = figure(Figures::capacity),
                    .connected = figure(Figures::connected),
                    .samples = total.count};
    // Weighted samples of the connection can exceed 1.
    result.connected.value = std::min(1.0, result.connected.value);
    if (auto& interval = result.connected.interval) {
      interval->low = std::min(1.0, interval->low);
      interval->high = std::min(1.0, interval->high);
    }
    const auto slope_or_jump = [&](std::size_t number, std::optional<Figure>& slope,
                                   std::optional<Figure>& jump) {
      const bool jumps = total.tallies[Figures::jump_of(number)].sum > 0;
      (jumps ? jump : slope) = figure(jumps ? Figures::jump_of(number) : number);
    };
    const double unused = figure(Figures::unused_links).interval.value_or(Interval{}).high;
    const bool minds_fidelity = figures_.asked.value.measure != Measure::pairs;
    const std::vector<Link>& links = figures_.asked.network.links();
    for (std::size_t i = 0; i < links.size(); ++i) {
      result.links.push_back({i, figure(figures_.by_p(i), links[i].channels * unused),
                              figure(figures_.extra_channel(i), unused)});
      LinkUpgrade& link = result.links.back();
      if (minds_fidelity)
        slope_or_jump(figures_.by_fidelity(i), link.by_fidelity, link.fidelity_jump);
    }
    for (std::size_t place = 0; place < figures_.repeaters.size(); ++place) {
      result.repeaters.push_back({figures_.repeaters[place], figure(figures_.by_q(place))});
      RepeaterUpgrade& repeater = result.repeaters.back();
      if (minds_fidelity)
        slope_or_jump(figures_.by_swap_quality(place), repeater.by_swap_quality,
                      repeater.swap_quality_jump);
    }
    if (total.count > 0) result.distribution = total.histogram.bins(1 / count);
    return result;
  }

  const Run& run_;
  bool with_derivatives_;
  Figures figures_;
  Design design_;
  ProbeKind probes_;
};

}  // namespace

Upgrades sampled_upgrades(const Run& run, const Question& asked, bool with_derivatives) {
  return Sampler(run, asked, with_derivatives).estimate();
}

}  // namespace entcap
