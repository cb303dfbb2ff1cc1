#include "evaluation/pairing.hpp"

#include <fmt/format.h>

#include <utility>

#include "capacity/enumerate.hpp"
#include "capacity/sampling/proven_interval.hpp"
#include "evaluation/function_router.hpp"

namespace entcap {
namespace {

/// The values of a sample. The differences give the covariances.
enum PairedValue : std::size_t {
  optimum_value,
  policy_value,
  forecast_value,
  optimum_less_policy,
  optimum_less_forecast,
  policy_less_forecast,
  /// The policy on this snapshot and on further ones, if it draws any.
  policy_on_more,
  /// With several demands: the policy's rates, and then the optimum's.
  first_rate,
};

std::string settings_of(const Rival& rival) {
  return fmt::format(" beside={} worst={}",
                     rival.function != nullptr ? "own" : name_of(rival.built_in), rival.worst);
}

bool is_slow(const Run& run, const Rival& rival) {
  return rival.function != nullptr || run.options.solver == SnapshotSolver::cbc;
}

struct PairedSums {
  SnapshotSums policy;
  SnapshotSums optimum;
  WorstSnapshots worst;

  void operator+=(const PairedSums& other) {
    policy += other.policy;
    optimum += other.optimum;
    worst += other.worst;
  }
  /// SnapshotSums reads to the end of its bytes, so the first gets its own.
  void write(ByteWriter& writer) const {
    writer.put(worst).put_text(ByteWriter().put(policy).take()).put(optimum);
  }
  static PairedSums read(ByteReader& reader) {
    auto kept = reader.get<WorstSnapshots>();
    return {ByteReader(reader.get_text()).get<SnapshotSums>(), reader.get<SnapshotSums>(),
            std::move(kept)};
  }
};

/// One thread's two routers.
class RouterPair final : public Observer {
 public:
  RouterPair(const Run& run, const Rival& rival, int further_draws = 0)
      : ages_(run.problem.ages == Problem::Ages::drawn ? run.problem.pair_ages.get() : nullptr),
        worst_(rival.worst),
        further_draws_(further_draws),
        optimum_(router_for(run)),
        own_rates_(rate_count(run)),
        best_rates_(rate_count(run)) {
    if (rival.function == nullptr) {
      policy_ = run.problem.router(run.options.solver, rival.built_in, run.deadline);
      return;
    }
    auto own = std::make_unique<FunctionRouter>(rival.asked, *rival.function, rival.unit, ages_);
    function_ = own.get();
    policy_ = std::move(own);
  }

  void restart(SampleSums& block) override { restart(block.worst); }
  void restart(WorstSnapshots& worst) {
    policy_->restart();
    optimum_->restart();
    worst = WorstSnapshots(worst_);
  }

  /// Says whether the optimum was proven.
  bool add(const Snapshot& snapshot, double chance, PairedSums& sums) {
    const Range own = sums.policy.add(*policy_, snapshot, chance, own_rates_);
    const Range best = sums.optimum.add(*optimum_, snapshot, chance, best_rates_);
    checked_range(own.lower, best.upper);
    note_loss(LazySnapshot(snapshot), own.lower, best.lower, sums.worst);
    return best.exact();
  }

  void observe(Sample& sample) override {
    double policy = 0;
    double forecast = 0;
    Range optimum;
    sample.draw([&](const LazySnapshot& snapshot, double weight) {
      Effort effort;
      const double own = policy_->lazy_value(snapshot, effort).lower;
      const Range best = sample.value_of(*optimum_, snapshot, weight, own);
      policy += weight * own;
      optimum += best;
      forecast += sample.design.controls.forecast(snapshot);
      if (!own_rates_.empty() && sample.is_full()) {
        policy_->add_rates(weight, own_rates_);
        optimum_->add_rates(weight, best_rates_);
      }
      if (!sample.sums.worst.wants(own, best.lower / weight)) return;
      // The second level's value is right only on average, so a loss is taken from a routing.
      const bool two_levels = sample.design.step > 0;
      note_loss(snapshot, own,
                two_levels ? optimum_->lazy_value(snapshot, effort).lower : best.lower / weight,
                sample.sums.worst);
    });
    policy = sample.within_range(Range::exactly(policy)).lower;
    optimum =
        sample.within_range({std::max(policy, optimum.lower), std::max(policy, optimum.upper)});
    sample.add(optimum_value, optimum);
    sample.add(policy_value, Range::exactly(policy));
    sample.add(forecast_value, Range::exactly(forecast));
    sample.add(optimum_less_policy, {optimum.lower - policy, optimum.upper - policy});
    sample.add(optimum_less_forecast, {optimum.lower - forecast, optimum.upper - forecast});
    sample.add(policy_less_forecast, Range::exactly(policy - forecast));
    sample.add_full_rates(first_rate, own_rates_);
    sample.add_full_rates(first_rate + own_rates_.size(), best_rates_);
    if (further_draws_ > 0) sample.add_repeated(policy_on_more, Range::exactly(policy));
    for (int draw = 0; draw < further_draws_; ++draw) {
      Effort effort;
      policy = 0;
      sample.draw([&](const LazySnapshot& snapshot, double weight) {
        policy += weight * policy_->lazy_value(snapshot, effort).lower;
      });
      sample.add_repeated(policy_on_more, sample.within_range(Range::exactly(policy)));
    }
  }

 private:
  /// The policy has just valued this snapshot.
  void note_loss(const LazySnapshot& drawn, double by_policy, double by_optimum,
                 WorstSnapshots& worst) const {
    if (!worst.wants(by_policy, by_optimum)) return;
    Snapshot buffer;
    const Snapshot& snapshot =
        ages_ != nullptr ? buffer = ages_->by_age(drawn) : drawn.whole(buffer);
    worst.add({by_optimum - by_policy, snapshot,
               function_ != nullptr ? function_->last_routing().paths
                                    : policy_->routing(snapshot, 0).paths});
  }

  /// Null if the snapshots are those that a user knows.
  const PairAges* ages_;
  std::size_t worst_;
  int further_draws_;
  std::unique_ptr<Router> policy_;
  std::unique_ptr<Router> optimum_;
  const FunctionRouter* function_ = nullptr;
  std::vector<double> own_rates_;
  std::vector<double> best_rates_;
};

/// Pairing pays for a policy near the optimum, whose noise it shares. One far below it needs many
/// more snapshots, and is often far cheaper. It then gets further draws, which take as long as the
/// optimum's one.
int further_draws(const Run& run, const Design& design, const Rival& rival) {
  // Enough to tell half of the optimum from a tenth, and a wrong choice costs only time.
  constexpr std::uint64_t trials = 200;
  constexpr std::uint64_t stream = 4;
  // What drawing a snapshot costs, in steps, and a limit that keeps a sample short.
  constexpr double drawing = 40;
  constexpr double most_draws = 100;
  if (!rival.may_draw_more) return 0;
  const auto policy = run.problem.router(run.options.solver, rival.built_in, run.deadline);
  Effort effort;
  DrawScratch scratch;
  double sum = 0;
  std::uint64_t count = 0;
  for (; count < trials && effort.spent < Router::short_search && !run.deadline.passed(); ++count) {
    Random random(run.options.seed, count, stream);
    design.draw(random, scratch, [&](const LazySnapshot& snapshot, double weight) {
      sum += weight * policy->lazy_value(snapshot, effort).lower;
    });
  }
  const auto samples = static_cast<double>(count);
  if (sum >= samples * design.centre / 2) return 0;
  const double cost = drawing + static_cast<double>(effort.spent) / samples;
  return static_cast<int>(std::clamp(design.cost / cost, 1.0, most_draws));
}

Observers paired_observers(const Run& run, const Design& design, const Rival& rival) {
  std::vector<double> units(first_rate, design.unit());
  if (rate_count(run) > 0) {
    const std::vector<double> most = design.most_rates(run.problem);
    for (int copy = 0; copy < 2; ++copy) units.insert(units.end(), most.begin(), most.end());
  }
  const int further = further_draws(run, design, rival);
  return {units, 2 * design.cost + (is_slow(run, rival) ? cost_of_a_slow_router : 0),
          [&, further] { return std::make_unique<RouterPair>(run, rival, further); }};
}

/// The moments of a - s × b, from those of a, of b and of their difference.
Moments less_multiple(const Moments& a, double s, const Moments& b, const Moments& difference) {
  const double squares = (1 - s) * (a.squares - s * b.squares) + s * difference.squares;
  return {a.count, a.mean - s * b.mean, std::max(0.0, squares)};
}

/// The last number from `inside` toward `outside` that is not rejected, rounded outward.
template <class Rejected>
double last_accepted(double inside, double outside, const Rejected& rejected) {
  if (!rejected(outside)) return outside;
  for (int step = 0; step < 60; ++step) {
    const double middle = (inside + outside) / 2;
    (rejected(middle) ? outside : inside) = middle;
  }
  return outside;
}

}  // namespace

PairedFinding enumerate_pairs(const Run& run, const Rival& rival) {
  PerThread<RouterPair> pairs(run, [&] { return std::make_unique<RouterPair>(run, rival); });
  const auto start_block = [&](PairedSums& sums, int thread) {
    RouterPair& routers = pairs[thread];
    routers.restart(sums.worst);
    return [&](const Snapshot& snapshot, double chance) {
      return routers.add(snapshot, chance, sums);
    };
  };
  SummedBlocks<PairedSums> done;
  const Stop stop =
      sum_all_snapshots(run, done, is_slow(run, rival), settings_of(rival), start_block);
  return {done.total.policy.enumerated(run, stop), done.total.optimum.enumerated(run, stop),
          std::nullopt, done.total.worst};
}

SampledPairs::SampledPairs(const CapacityOptions& options, const Rival& rival,
                           std::function<double()> gap)
    : options_(options),
      sampler_(options,
               {[&rival](auto& run, auto& design) { return paired_observers(run, design, rival); },
                std::move(gap), settings_of(rival), Draws::any, first_rate}) {}

PairedFinding SampledPairs::sample(const Run& run) {
  const Stop stop = sampler_.sample(run);
  const Finding none{Method::sample, stop, {0, run.ceiling}};
  if (!has_estimate()) return {none, none};

  PairedFinding found{
      sampler_.finding(run, share() * optimum(), policy_interval(), first_rate),
      sampler_.finding(run, optimum(), optimum_interval(), first_rate + rate_count(run)),
      std::nullopt, sampler_.sums().worst};
  found.policy.stop = found.optimum.stop = stop;
  if (found.policy.estimate && drew_more())
    found.policy.estimate->samples = sampler_.sums_of(policy_on_more).low.count;
  if (sampler_.mean(optimum_value) > 0) {
    Interval interval = reported_interval(share_interval(), options_.confidence, options_.risk);
    interval.allows_for_unseen = sampler_.allows_for_unseen();
    found.share = Figure{std::clamp(share(), interval.low, interval.high), interval};
  }
  return found;
}

bool SampledPairs::drew_more() const {
  return sampler_.sums_of(policy_on_more).low.count > sampler_.count();
}

double SampledPairs::optimum() const {
  return std::max(0.0, sampler_.mean(optimum_less_forecast));
}

double SampledPairs::share() const {
  const double policy = sampler_.mean(drew_more() ? policy_on_more : policy_value);
  const double best = drew_more() ? optimum() : sampler_.mean(optimum_value);
  return best > 0 ? std::min(1.0, policy / best) : 0;
}

Range SampledPairs::optimum_interval() const {
  return sampler_.controlled_interval(optimum_less_forecast);
}

/// The optimum's forecast, times the share, foretells the policy.
Range SampledPairs::policy_interval() const {
  if (drew_more()) return sampler_.interval(policy_on_more);
  if (options_.risk) return sampler_.interval(policy_value);
  const Moments controlled = less_multiple(sampler_.sums_of(policy_value).low, share(),
                                           sampler_.sums_of(forecast_value).low,
                                           sampler_.sums_of(policy_less_forecast).low);
  return sampler_.unit(policy_value) * unit_interval(controlled, options_.confidence);
}

/// If the share is s, then policy - s × optimum has the mean 0, and lies from -s to 1 - s. The
/// interval holds each s for which the samples allow that mean (Fieller). A proven interval instead
/// shares its risk between the policy and the loss. With further draws, taking the far ends of both
/// intervals errs on the wide side.
Range SampledPairs::share_interval() const {
  if (drew_more()) {
    const Range policy = sampler_.interval(policy_on_more, 0.5);
    const Range best = options_.risk ? sampler_.interval(optimum_value, 0.5) : optimum_interval();
    return {policy.lower < best.upper ? policy.lower / best.upper : 0,
            policy.upper < best.lower ? policy.upper / best.lower : 1};
  }
  if (options_.risk) {
    const Range policy = sampler_.interval(policy_value, 0.5);
    const Range loss = sampler_.interval(optimum_less_policy, 0.5);
    return {policy.lower > 0 ? policy.lower / (policy.lower + loss.upper) : 0,
            policy.upper > 0 ? policy.upper / (policy.upper + loss.lower) : 1};
  }
  const Moments policy = sampler_.sums_of(policy_value).low;
  const ValueSums optimum = sampler_.sums_of(optimum_value);
  const ValueSums loss = sampler_.sums_of(optimum_less_policy);
  const auto interval_at = [&](double s, Moments ValueSums::*end) {
    Moments shifted = less_multiple(policy, s, optimum.*end, loss.*end);
    shifted.mean += s;
    return unit_interval(shifted, options_.confidence);
  };
  return {last_accepted(share(), 0,
                        [&](double s) { return interval_at(s, &ValueSums::high).lower > s; }),
          last_accepted(share(), 1,
                        [&](double s) { return interval_at(s, &ValueSums::low).upper < s; })};
}

}  // namespace entcap
