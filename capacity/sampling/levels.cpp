#include "capacity/sampling/levels.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include "capacity/bounds/quick.hpp"
#include "capacity/sampling/proven_interval.hpp"
#include "capacity/sampling/two_levels.hpp"
#include "solvers/cbc_allowance.hpp"

namespace entcap {
namespace {

/// With this many proven samples, the controls are fitted to those alone.
constexpr std::size_t enough_for_controls = 300;
/// Two levels must save this factor in time, since they also widen the samples' range.
constexpr double two_level_handicap = 1.3;
/// Ways to value snapshots are compared by the interval that they would give after so many steps,
/// which take eight seconds.
constexpr double nominal_steps = 4e8;
/// Where searches are slow, this many must do to judge them, once they have taken so many steps.
constexpr std::size_t least_searches = 3;
constexpr std::uint64_t most_for_searches = 2 * Trials::most_steps;

/// A first level, as the pilot saw it.
struct FirstLevel {
  /// A snapshot that it left open, with its weight in the range and the value.
  struct Open {
    Range range;
    double value;
    /// Of its search.
    double steps;
  };

  std::vector<Open> open;
  double steps = 0;

  double mean_of(const auto& figure) const {
    double sum = 0;
    for (const Open& snapshot : open) sum += figure(snapshot);
    return sum / static_cast<double>(std::max<std::size_t>(1, open.size()));
  }
};

class LevelChoice {
 public:
  LevelChoice(Trials& trials, Trial& trial)
      : trials_(trials),
        run_(trials.run()),
        router_(trials.router()),
        best_(trial),
        design_(trial.design) {}

  void choose(bool may_anchor) {
    prove_some();
    variance_ = fit_controls(values_.size() >= enough_for_controls ? values_ : best_.values);
    design_.cost = trials_.drawing_steps(design_) + per_sample(proof_steps_);
    // The deadline may have left no time for proofs. Blocks that are too long would never end.
    if (run_.deadline.passed()) design_.cost = std::max(design_.cost, trial_cost());
    if (run_.options.solver == SnapshotSolver::cbc) return;

    // A threshold tells nothing of how the total is split among demands, and saves nothing on a
    // search that will give up.
    const Traits& traits = run_.problem.traits;
    if (traits.one_demand && (traits.product_value || 2 * closed_ >= usual_.open.size())) {
      choose_thresholds();
    } else if (may_anchor) {
      double least = promised_width(design_, variance_) / std::sqrt(two_level_handicap);
      try_anchors(usual_, false, least);
      try_anchors(rough_, true, least);
    }
    if (run_.options.risk) drop_costly_controls();
  }

 private:
  double per_sample(double total) const {
    return total / static_cast<double>(std::max<std::size_t>(1, values_.size()));
  }
  double trial_cost() const {
    return static_cast<double>(best_.steps) /
           static_cast<double>(std::max<std::size_t>(1, best_.values.size()));
  }

  /// The first samples of the best trial once more, now with searches.
  void prove_some() {
    DrawScratch scratch;
    router_.restart();
    for (std::size_t i = 0; i < best_.values.size() && !run_.deadline.passed(); ++i) {
      if (i >= Trials::least_samples && proof_steps_ > Trials::most_steps) break;
      if (std::max(usual_.open.size(), rough_.open.size()) >= least_searches &&
          proof_steps_ > most_for_searches)
        break;
      double sample = 0;
      trials_.draw(design_, i, scratch, [&](const LazySnapshot& snapshot, double weight) {
        sample += prove(snapshot, weight);
      });
      values_.push_back(sample);
      if (i == 0) design_.restart_cost = proof_steps_;
    }
  }

  double prove(const LazySnapshot& snapshot, double weight) {
    Effort first;
    const Range quick = weight * router_.lazy_value(snapshot, first);
    Effort second{second_level_steps(0)};
    const bool open = !is_settled(quick);
    const Range proven =
        open ? intersect(quick, weight * router_.lazy_value(snapshot, second)) : quick;
    const double value = (proven.lower + proven.upper) / 2;
    usual_.steps += static_cast<double>(first.spent);
    search_steps_ += static_cast<double>(second.spent);
    // Most routers do the first level again on their way.
    proof_steps_ += static_cast<double>(std::max(first.spent, second.spent));
    if (open) usual_.open.push_back({quick, value, static_cast<double>(second.spent)});
    closed_ += open && is_settled(proven) ? 1 : 0;
    if (run_.problem.traits.one_demand) return value;
    Effort least;
    if (const std::optional<Range> rough = router_.rough_value(snapshot, least))
      rough_.open.push_back(
          {weight * *rough, value, static_cast<double>(first.spent + second.spent)});
    rough_.steps += static_cast<double>(least.spent);
    return value;
  }

  void choose_thresholds() {
    const double open_share = per_sample(static_cast<double>(usual_.open.size()));
    const double lacking =
        open_share * usual_.mean_of([](const auto& open) { return open.value - open.range.lower; });
    double least = variance_ * design_.cost / two_level_handicap;
    for (double share = 0.5; share > 1e-6; share /= 2) {
      const double step = share * design_.range();
      const double chance = usual_.mean_of(
          [&](const auto& open) { return std::min(1.0, open.range.width() / step); });
      const double cost = trial_cost() + chance * per_sample(search_steps_);
      const double product = (variance_ + share * lacking / design_.range()) * cost;
      if (product >= least) continue;
      least = product;
      design_.step = step;
      design_.cost = cost;
    }
  }

  /// Takes the step for this first level that promises the least width, if that is below `least`.
  void try_anchors(const FirstLevel& level, bool rough, double& least) {
    const double width = level.mean_of([](const auto& open) { return open.range.width(); });
    if (width == 0) return;
    const double lacking =
        level.mean_of([](const auto& open) { return open.value - open.range.lower; });
    const auto seen = static_cast<double>(level.open.size());
    // The rates come from the full samples alone. This share gives half as many in a given
    // time as one level does.
    const double searches = seen * level.mean_of([](const auto& open) { return open.steps; });
    const double least_full_share =
        run_.problem.traits.one_demand
            ? 0
            : level.steps / std::max(level.steps + 1, 2 * proof_steps_ - searches);
    Design rival = design_;
    for (double share = 2; share > 1e-6; share /= std::numbers::sqrt2) {
      rival.step = share * design_.range();
      const auto needed = [&](const auto& open) {
        return std::min(1.0, open.range.width() / rival.step);
      };
      rival.anchoring = {std::max(least_full_share, level.mean_of(needed)),
                         std::clamp(lacking / width, 0.0, 1.0), rough};
      double steps = level.steps;
      double squares = 0;
      for (const FirstLevel::Open& open : level.open) {
        const double chance = std::max(rival.anchoring.full_share, needed(open));
        const double missed =
            (open.value - rival.anchoring.guess(open.range, chance)) / design_.range();
        // The anchor fits the few ranges that it came from too well. So one of them counts as if
        // its value were spread evenly over it.
        const double unseen = std::pow(open.range.width() / design_.range(), 2) / 12 / seen;
        squares += (missed * missed + unseen) * (1 / chance - 1);
        steps += chance * open.steps;
      }
      rival.cost = trials_.drawing_steps(rival) + per_sample(steps);
      const double promised = promised_width(rival, variance_ + per_sample(squares));
      if (promised >= least) continue;
      least = promised;
      design_ = rival;
      added_variance_ = per_sample(squares);
    }
  }

  /// A proven interval rests on the samples' range, which controls widen.
  void drop_costly_controls() {
    Design without = design_;
    without.controls = {};
    if (promised_width(without, best_.moments().variance() + added_variance_) <
        promised_width(design_, variance_ + added_variance_))
      design_.controls = {};
  }

  /// `variance` is in units of the design's range, and so is the result.
  double promised_width(const Design& design, double variance) const {
    double samples = nominal_steps / design.cost;
    if (run_.options.samples)
      samples = std::min(samples, static_cast<double>(*run_.options.samples));
    samples = std::ceil(std::max(2.0, samples));
    const double share = design.range() / design.unit();
    const double centre = design.centre / design.unit();
    const Moments moments{static_cast<std::uint64_t>(samples), centre,
                          variance * share * share * samples};
    if (!run_.options.risk) return unit_interval(moments, run_.options.confidence).width() / share;
    const Range forecasts = 1 / design.unit() * design.controls.range();
    return proven_interval(moments, moments, {-forecasts.upper, 1 - forecasts.lower}, {&centre, 1},
                           *run_.options.risk)
               .width() /
           share;
  }

  /// Returns the variance that the controls leave, in units of the design's range.
  double fit_controls(const std::vector<double>& values) {
    std::vector<LazySnapshot> snapshots;
    for (std::size_t i = 0; design_.plain() && i < values.size(); ++i) {
      snapshots.emplace_back(*design_.sampler, Random(run_.options.seed, i, Trials::stream).bits());
    }
    const auto left_by = [&](const Controls& controls) {
      Moments moments;
      for (std::size_t i = 0; i < values.size(); ++i) {
        moments.add((values[i] - (design_.plain() ? controls.forecast(snapshots[i]) : 0)) /
                    design_.range());
      }
      return moments;
    };
    if (design_.plain()) design_.controls = Controls(run_.problem, snapshots, values);
    const bool cut_short = values.size() < enough_for_controls && best_.steps > Trials::most_steps;
    if (design_.plain() && cut_short && is_multiplexed(run_.problem)) {
      Controls priced = Controls::from_prices(run_.problem, snapshots, run_.deadline);
      if (left_by(priced).variance() < left_by(design_.controls).variance())
        design_.controls = std::move(priced);
    }
    const Moments moments = left_by(design_.controls);
    design_.centre = moments.mean * design_.range();
    return moments.variance();
  }

  Trials& trials_;
  const Run& run_;
  Router& router_;
  Trial& best_;
  Design& design_;
  /// Of the samples that were searched.
  std::vector<double> values_;
  FirstLevel usual_;
  FirstLevel rough_;
  double search_steps_ = 0;
  /// What the samples would have taken in one level.
  double proof_steps_ = 0;
  /// How many searches proved their snapshot.
  std::size_t closed_ = 0;
  /// What the controls leave, and what the second level adds, in units of the design's range.
  double variance_ = 0;
  double added_variance_ = 0;
};

}  // namespace

void choose_levels(Trials& trials, Trial& trial, bool may_anchor) {
  LevelChoice(trials, trial).choose(may_anchor);
}

}  // namespace entcap
