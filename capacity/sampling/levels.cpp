#include "capacity/sampling/levels.hpp"

#include <algorithm>

#include "capacity/bounds/quick.hpp"
#include "capacity/sampling/two_levels.hpp"

namespace entcap {
namespace {

/// With this many proven samples, the controls are fitted to those alone.
constexpr std::size_t enough_for_controls = 300;
/// Two levels must save this factor in time, since they also widen the samples' range.
constexpr double two_level_handicap = 1.3;

class LevelChoice {
 public:
  LevelChoice(Trials& trials, Trial& trial)
      : trials_(trials), run_(trials.run()), router_(trials.router()), best_(trial) {}

  void choose() {
    Design& design = best_.design;
    const Proofs proofs = prove_some();
    const double variance =
        fit_controls(proofs.values.size() >= enough_for_controls ? proofs.values : best_.values);
    const auto per_sample = [](double total, std::size_t samples) {
      return total / static_cast<double>(std::max<std::size_t>(1, samples));
    };
    const std::size_t proven = proofs.values.size();
    const double first_level = per_sample(static_cast<double>(best_.steps), best_.values.size());
    design.cost =
        trials_.drawing_steps(design) + per_sample(static_cast<double>(proofs.steps), proven);
    // The deadline may have left no time for proofs. Blocks that are too long would never end.
    if (run_.deadline.passed()) design.cost = std::max(design.cost, first_level);
    design.restart_cost = static_cast<double>(proofs.first_steps);
    // A threshold tells nothing of how the total is split among demands.
    if (run_.options.solver == SnapshotSolver::cbc || !run_.problem.traits.one_demand) return;

    const double search =
        per_sample(static_cast<double>(proofs.steps_on_open), proofs.widths.size());
    double least = variance * design.cost / two_level_handicap;
    for (double share = 0.5; share > 1e-6; share /= 2) {
      const double step = share * design.range();
      double searches = 0;
      for (const double width : proofs.widths) searches += std::min(1.0, width / step);
      const double cost = first_level + search * per_sample(searches, proven);
      const double product =
          (variance + share * per_sample(proofs.lacking, proven) / design.range()) * cost;
      if (product >= least) continue;
      least = product;
      design.step = step;
      design.cost = cost;
    }
  }

 private:
  /// The first samples of the best trial once more, now with proofs.
  struct Proofs {
    std::vector<double> values;
    std::uint64_t steps = 0;
    std::uint64_t first_steps = 0;
    /// For each snapshot that the first level left open: the width of its weighted range.
    std::vector<double> widths;
    std::uint64_t steps_on_open = 0;
    /// What the first level's routings lack, in all.
    double lacking = 0;
  };

  Proofs prove_some() {
    Proofs proofs;
    DrawScratch scratch;
    router_.restart();
    for (std::size_t i = 0; i < best_.values.size() && !run_.deadline.passed(); ++i) {
      if (i >= Trials::least_samples && proofs.steps > Trials::most_steps) break;
      double sample = 0;
      trials_.draw(best_.design, i, scratch, [&](const LazySnapshot& snapshot, double weight) {
        Effort first;
        const Range quick = router_.lazy_value(snapshot, first);
        Effort second{second_level_steps(0)};
        const bool open = !is_settled(quick);
        const Range proven = open ? intersect(quick, router_.lazy_value(snapshot, second)) : quick;
        const double value = (proven.lower + proven.upper) / 2;
        sample += weight * value;
        proofs.steps += open ? second.spent : first.spent;
        if (i == 0) proofs.first_steps = std::max(first.spent, second.spent);
        if (!open) return;
        proofs.widths.push_back(weight * quick.width());
        proofs.steps_on_open += second.spent;
        proofs.lacking += weight * (value - quick.lower);
      });
      proofs.values.push_back(sample);
    }
    return proofs;
  }

  /// Returns the variance that the controls leave, in units of the design's range.
  double fit_controls(const std::vector<double>& values) {
    Design& design = best_.design;
    std::vector<LazySnapshot> snapshots;
    for (std::size_t i = 0; design.plain() && i < values.size(); ++i) {
      snapshots.emplace_back(*design.sampler, Random(run_.options.seed, i, Trials::stream).bits());
    }
    const auto left_by = [&](const Controls& controls) {
      Moments moments;
      for (std::size_t i = 0; i < values.size(); ++i) {
        moments.add((values[i] - (design.plain() ? controls.forecast(snapshots[i]) : 0)) /
                    design.range());
      }
      return moments;
    };
    if (design.plain()) design.controls = Controls(run_.problem, snapshots, values);
    const bool cut_short = values.size() < enough_for_controls && best_.steps > Trials::most_steps;
    if (design.plain() && cut_short && is_multiplexed(run_.problem)) {
      Controls priced = Controls::from_prices(run_.problem, snapshots, run_.deadline);
      if (left_by(priced).variance() < left_by(design.controls).variance())
        design.controls = std::move(priced);
    }
    const Moments moments = left_by(design.controls);
    design.centre = moments.mean * design.range();
    return moments.variance();
  }

  Trials& trials_;
  const Run& run_;
  Router& router_;
  Trial& best_;
};

}  // namespace

void choose_levels(Trials& trials, Trial& trial) {
  LevelChoice(trials, trial).choose();
}

}  // namespace entcap
