#include "evaluation/pairing.hpp"

#include <utility>

#include "capacity/odometer.hpp"
#include "capacity/ordered_blocks.hpp"
#include "capacity/sampling/proven_interval.hpp"
#include "capacity/sampling/sample.hpp"
#include "capacity/sampling/schedule.hpp"
#include "capacity/sampling/state.hpp"
#include "capacity/sampling/two_levels.hpp"
#include "capacity/snapshot_sums.hpp"
#include "evaluation/function_router.hpp"
#include "evaluation/paired_moments.hpp"

namespace entcap {
namespace {

/// A user's function may be slow, and an unfinished block is lost, so its blocks are small.
constexpr std::uint64_t snapshots_in_a_slow_block = 8;
constexpr double cost_of_a_function = 240'000;

/// One thread's two routers.
class RouterPair {
 public:
  explicit RouterPair(const PairedRun& paired) {
    const Run& run = paired.run;
    const Question& question = run.problem.question;
    optimum = make_router(question, run.options.solver, Policy::optimal, run.deadline);
    if (paired.function == nullptr) {
      policy = make_router(question, run.options.solver, paired.built_in, run.deadline);
      return;
    }
    auto own = std::make_unique<FunctionRouter>(paired.asked, *paired.function, paired.unit);
    function_ = own.get();
    policy = std::move(own);
  }

  /// The policy has just valued this snapshot.
  void note_loss(const LazySnapshot& drawn, double by_policy, double by_optimum,
                 WorstSnapshots& worst) const {
    if (!worst.wants(by_policy, by_optimum)) return;
    Snapshot buffer;
    const Snapshot& snapshot = drawn.whole(buffer);
    worst.add({by_optimum - by_policy, snapshot,
               function_ != nullptr ? function_->last_routing().paths
                                    : policy->routing(snapshot, 0).paths});
  }

  std::unique_ptr<Router> policy;
  std::unique_ptr<Router> optimum;

 private:
  const FunctionRouter* function_ = nullptr;
};

class RouterPairs {
 public:
  explicit RouterPairs(const PairedRun& paired)
      : paired_(paired), pairs_(paired.run.team.threads(paired.run.options.threads)) {}

  /// With no memory of earlier snapshots.
  const RouterPair& fresh(int thread) {
    std::optional<RouterPair>& slot = pairs_[thread];
    const RouterPair& pair = slot ? *slot : slot.emplace(paired_);
    pair.policy->restart();
    pair.optimum->restart();
    return pair;
  }

 private:
  const PairedRun& paired_;
  std::vector<std::optional<RouterPair>> pairs_;
};

struct PairedSums {
  SnapshotSums policy;
  SnapshotSums optimum;
  WorstSnapshots worst;

  void operator+=(const PairedSums& other) {
    policy += other.policy;
    optimum += other.optimum;
    worst += other.worst;
  }
  /// SnapshotSums reads to the end of its bytes, so each gets its own.
  void write(ByteWriter& writer) const {
    writer.put_text(ByteWriter().put(policy).take()).put_text(ByteWriter().put(optimum).take());
    writer.put(worst);
  }
  static PairedSums read(ByteReader& reader) {
    return {ByteReader(reader.get_text()).get<SnapshotSums>(),
            ByteReader(reader.get_text()).get<SnapshotSums>(), reader.get<WorstSnapshots>()};
  }
};

struct PairedSamples {
  PairedMoments moments;
  /// With several demands: the policy's rates, and then the optimum's.
  std::vector<Moments> rates;
  std::uint64_t solved = 0;
  WorstSnapshots worst;

  void operator+=(const PairedSamples& other) {
    moments += other.moments;
    rates.resize(other.rates.size());
    for (std::size_t k = 0; k < rates.size(); ++k) rates[k] += other.rates[k];
    solved += other.solved;
    worst += other.worst;
  }
  void write(ByteWriter& writer) const {
    writer.put(moments).put_list(rates).put(solved).put(worst);
  }
  static PairedSamples read(ByteReader& reader) {
    return {reader.get<PairedMoments>(), reader.get_list<Moments>(), reader.get<std::uint64_t>(),
            reader.get<WorstSnapshots>()};
  }
};

std::optional<PairedSamples> sum_pairs(const PairedRun& paired, const SamplingState& state,
                                       const RouterPair& routers, std::uint64_t first,
                                       std::uint64_t last) {
  const Run& run = paired.run;
  const Design& design = state.design;
  const std::size_t demands = state.rate_units.size();
  const double most = design.range_is_proven() ? 1 : Deadline::never;
  std::vector<double> rates(2 * demands);
  PairedSamples sums{.rates = std::vector<Moments>(rates.size()),
                     .worst = WorstSnapshots(paired.worst)};
  DrawScratch scratch;
  for (std::uint64_t number = first; number < last; ++number) {
    Random random(run.options.seed, number);
    PairedMoments::Sample sample;
    Range optimum;
    design.draw(random, scratch, [&](const LazySnapshot& snapshot, double weight) {
      const double scale = weight / state.unit;
      Effort effort;
      const double own = routers.policy->lazy_value(snapshot, effort).lower;
      const Range best = two_level_value(*routers.optimum, snapshot, scale,
                                         design.step / state.unit, number, random, own);
      sample.policy += scale * own;
      sample.forecast += design.controls.forecast(snapshot) / state.unit;
      optimum += best;
      if (demands > 0) {
        routers.policy->add_rates(weight, std::span(rates).first(demands));
        routers.optimum->add_rates(weight, std::span(rates).last(demands));
      }
      // The second level's value is right only on average, so a loss is taken from a routing.
      if (sums.worst.wants(own, best.lower / scale)) {
        const double found = design.step > 0 ? routers.optimum->lazy_value(snapshot, effort).lower
                                             : best.lower / scale;
        routers.note_loss(snapshot, own, found, sums.worst);
      }
      ++sums.solved;
    });
    if (run.deadline.passed()) return std::nullopt;
    sample.loss = std::max(0.0, optimum.lower - sample.policy);
    sample.doubt = std::max(0.0, std::min(most, optimum.upper) - optimum.lower);
    sums.moments.add(sample);
    for (std::size_t k = 0; k < rates.size(); ++k) {
      const double rate = std::exchange(rates[k], 0);
      sums.rates[k].add(rate > 0 ? rate / state.rate_units[k % demands] : 0);
    }
  }
  return sums;
}

PairedFinding finding_of(const Run& run, const SamplingState& state, const PairedSamples& total,
                         Stop stop) {
  const Finding empty{Method::sample, stop, {0, run.ceiling}, std::nullopt, total.solved};
  PairedFinding found{empty, empty, std::nullopt, total.worst};
  const PairedMoments& moments = total.moments;
  if (moments.count() == 0) return found;
  const CapacityOptions& options = run.options;
  const bool allows_for_unseen = state.design.range_is_proven();
  const auto fill = [&](Finding& finding, double mean, const Range& interval, std::size_t first) {
    Estimate estimate{
        state.unit * mean,
        state.unit * Range{std::min(mean, interval.lower), std::max(mean, interval.upper)},
        moments.count(), allows_for_unseen};
    for (std::size_t k = 0; k < state.rate_units.size(); ++k) {
      const Moments& rate = total.rates[first + k];
      finding.rates.push_back(state.rate_units[k] * rate.mean);
      estimate.rates.push_back(state.rate_units[k] * mean_interval(rate, options));
    }
    finding.estimate = std::move(estimate);
  };
  fill(found.policy, moments.share() * moments.optimum(), moments.policy_interval(options), 0);
  fill(found.optimum, moments.optimum(), moments.optimum_interval(options),
       state.rate_units.size());
  if (moments.optimum() > 0) {
    Interval interval =
        reported_interval(moments.share_interval(options), options.confidence, options.risk);
    interval.allows_for_unseen = allows_for_unseen;
    found.share = Figure{moments.share(), interval};
  }
  return found;
}

}  // namespace

PairedFinding enumerate_pairs(const PairedRun& paired) {
  const Run& run = paired.run;
  const Odometer odometer(run.problem.counts);
  const std::uint64_t count = odometer.count();
  const std::uint64_t size = paired.function != nullptr || run.options.solver == SnapshotSolver::cbc
                                 ? snapshots_in_a_slow_block
                                 : std::clamp<std::uint64_t>(count / 4096, 1024, 1 << 16);
  const std::uint64_t stride = paired.function != nullptr ? 1 : clock_stride(run);
  RouterPairs pairs(paired);

  OrderedBlocks<PairedSums> blocks{.count = (count + size - 1) / size};
  blocks.work = [&](std::uint64_t block, int thread) {
    const RouterPair& routers = pairs.fresh(thread);
    PairedSums sums{.worst = WorstSnapshots(paired.worst)};
    std::vector<double> rates(rate_count(run));
    const auto add = [&](Router& router, const Snapshot& snapshot, double chance,
                         SnapshotSums& to) {
      const Range value = router.settled_value(snapshot);
      std::ranges::fill(rates, 0);
      if (!rates.empty()) router.add_rates(1, rates);
      to.add(chance, value, rates);
      return value;
    };
    const auto solve = [&](const Snapshot& snapshot, double chance) {
      const Range own = add(*routers.policy, snapshot, chance, sums.policy);
      const Range best = add(*routers.optimum, snapshot, chance, sums.optimum);
      checked_range(own.lower, best.upper);
      routers.note_loss(LazySnapshot(snapshot), own.lower, best.lower, sums.worst);
      return (best.exact() && sums.policy.count % stride != 0) || !run.deadline.passed();
    };
    const bool whole = odometer.visit(block * size, std::min(count, (block + 1) * size), solve);
    return whole ? std::optional(sums) : std::nullopt;
  };
  blocks.wants_more = [&](const PairedSums& total) {
    const std::uint64_t done = total.policy.count;
    run.tell({static_cast<double>(done) / static_cast<double>(count), done});
    return true;
  };
  SummedBlocks<PairedSums> done;
  blocks.sum(run, done);

  const PairedSums& total = done.total;
  const bool whole = count > 0 && total.policy.count == count;
  const Stop stop = whole ? Stop::finished : count == 0 ? Stop::too_large : Stop::time_limit;
  const auto finding = [&](const SnapshotSums& sums) {
    return Finding{Method::enumerate, stop,       sums.bounds(run, whole),
                   std::nullopt,      sums.count, sums.mean_rates()};
  };
  PairedFinding found{finding(total.policy), finding(total.optimum), std::nullopt, total.worst};
  const Range& optimum = found.optimum.bounds;
  if (whole && optimum.lower > 0 && is_settled(optimum))
    found.share = Figure{std::min(1.0, found.policy.bounds.lower / optimum.lower)};
  return found;
}

PairedFinding sample_pairs(const PairedRun& paired) {
  const Run& run = paired.run;
  const CapacityOptions& options = run.options;
  const SamplingState state = start_with_pilot(run);
  const std::uint64_t wanted = options.samples.value_or(Schedule::most_samples);
  const bool slow = paired.function != nullptr || options.solver == SnapshotSolver::cbc;
  const Schedule schedule(wanted, 2 * state.design.cost + (slow ? cost_of_a_function : 0),
                          state.design.restart_cost);
  RouterPairs pairs(paired);
  bool closed = false;

  OrderedBlocks<PairedSamples> blocks{.count = schedule.blocks()};
  blocks.work = [&](std::uint64_t block, int thread) {
    return sum_pairs(paired, state, pairs.fresh(thread), schedule.start(block),
                     schedule.start(block + 1));
  };
  blocks.wants_more = [&](const PairedSamples& total) {
    const PairedMoments& moments = total.moments;
    closed = options.gap && moments.count() >= least_samples_for_gap &&
             moments.optimum_interval(options).gap() <= *options.gap &&
             moments.share_interval(options).width() <= *options.gap;
    const double fraction = static_cast<double>(moments.count()) / static_cast<double>(wanted);
    run.tell({std::max(fraction, run.deadline.used()), total.solved});
    return !closed;
  };
  SummedBlocks<PairedSamples> done;
  blocks.sum(run, done);
  const bool all = done.total.moments.count() == wanted;
  return finding_of(run, state, done.total,
                    all      ? Stop::finished
                    : closed ? Stop::gap
                             : Stop::time_limit);
}

}  // namespace entcap
