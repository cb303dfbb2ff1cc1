#include "capacity/sampling/pilot.hpp"

#include <algorithm>
#include <cmath>

#include "capacity/bounds/quick.hpp"
#include "capacity/sampling/moments.hpp"
#include "capacity/sampling/two_levels.hpp"
#include "solvers/router.hpp"

namespace entcap {
namespace {

/// Streams of random numbers, apart from the estimate's own.
constexpr std::uint64_t pilot_stream = 1;
constexpr std::uint64_t calibration_stream = 2;
/// Designs are compared by the interval that they would give after this many draws.
constexpr std::uint64_t nominal_draws = 10'000;
/// A pilot run ends after so many samples, or with fewer if they take so many steps.
constexpr std::size_t most_samples = 2048;
constexpr std::size_t least_samples = 8;
constexpr std::uint64_t most_steps = 5'000'000;
/// With this many proven samples, the controls are fitted to those alone.
constexpr std::size_t enough_for_controls = 300;
/// A design that promises this relative width needs no rival.
constexpr double good_enough = 0.1;
/// Splitting has no proven range. So it is tried only above these relative widths, the first where
/// rare links have a stratum of their own, and must do better by a factor.
constexpr double poor_with_shortcuts = 0.25;
constexpr double poor = 0.5;
constexpr double splitting_handicap = 2;
/// Splitting without a stratum for shortcuts can miss them, and then looks narrower than it is. So
/// it must beat splitting with one by this factor.
constexpr double margin_without_shortcuts = 4;
/// A split sample's range is guessed as this many times the pilot's largest, which takes a few
/// arrivals to mean anything. More would widen every interval; the result says that it is a guess.
constexpr double unseen_factor = 5;
constexpr std::ptrdiff_t least_arrivals = 3;
/// In search steps.
constexpr double cost_of_a_level = 40;
/// The chances from which a link may count as common.
constexpr double thresholds[] = {2, 0.75, 0.5, 0.3, 0.1, 0.01, 1e-4};
/// Above this, so many links are rare that their stratum gains nothing.
constexpr double highest_threshold_for_splitting = 0.3;
/// Two levels must save this factor in time, since they also widen the samples' range.
constexpr double two_level_handicap = 1.3;

/// A design, and samples of it that were solved without branching.
struct Trial {
  Design design;
  std::vector<double> values;
  /// The search steps of all samples.
  std::uint64_t steps = 0;

  /// In units of the design's range, where squares do not underflow.
  Moments moments() const {
    Moments sums;
    for (const double value : values) sums.add(value / design.range());
    return sums;
  }
  double width() const {
    const Moments seen = moments();
    const std::uint64_t samples = nominal_draws / design.strata.size();
    const Moments nominal{samples, seen.mean, seen.variance() * static_cast<double>(samples)};
    return design.range() * unit_interval(nominal, 0.95).width();
  }
  double relative_width() const { return width() / design.range() / moments().mean; }
};

class Pilot {
 public:
  explicit Pilot(const Run& run)
      : run_(run),
        graph_(run.problem.graph),
        router_(make_router(run.problem.question, SnapshotSolver::paths, run.options.policy,
                            run.deadline)),
        best_(try_out(Design(run.problem, run.ceiling))),
        sampler_(*best_.design.sampler) {}

  Design choose(Draws allowed) {
    const auto wanted = [&](Draws kind, const Needs& needs, double width) {
      return allowed >= kind && needs.met_by(run_.problem.traits) && best_.relative_width() > width;
    };
    if (wanted(Draws::planted, Planting::needs, good_enough)) try_planting();
    if (wanted(Draws::of_proven_range, Shortcuts::needs, good_enough)) try_shortcuts();
    if (wanted(Draws::any, Splitting::needs, poor_with_shortcuts)) try_splitting();
    choose_levels();
    return best_.design;
  }

 private:
  /// Calls `visit` with the snapshots of a pilot sample.
  template <class Visit>
  void draw(const Design& design, std::size_t number, DrawScratch& scratch,
            const Visit& visit) const {
    Random random(run_.options.seed, number, pilot_stream);
    design.draw(random, scratch, visit);
  }

  /// What a sample costs besides its solves.
  double drawing_steps(const Design& design) const {
    const auto links = static_cast<double>(run_.problem.counts.size());
    double steps = 10 + std::min<double>(links, lazy_links) / 2;
    for (const Stratum& stratum : design.strata) {
      if (!stratum.plain()) steps += stratum.shortcuts ? links : links / 50;
      if (stratum.splitting)
        steps += cost_of_a_level * static_cast<double>(stratum.splitting->levels());
    }
    return steps;
  }

  Trial try_out(Design design) {
    Trial trial{std::move(design)};
    DrawScratch scratch;
    Effort effort;
    router_->restart();
    // The fair rate takes many short runs, whose pilots must not outweigh them.
    const std::size_t size =
        run_.problem.traits.one_demand
            ? most_samples
            : std::clamp<std::uint64_t>(run_.options.samples.value_or(UINT64_MAX) / 4, 64,
                                        most_samples);
    for (std::size_t i = 0; i < size && !run_.deadline.passed(); ++i) {
      if (i >= least_samples && effort.spent > most_steps) break;
      double sample = 0;
      draw(trial.design, i, scratch, [&](const LazySnapshot& snapshot, double weight) {
        sample += weight * router_->lazy_value(snapshot, effort).lower;
      });
      trial.values.push_back(sample);
      effort.spent += static_cast<std::uint64_t>(drawing_steps(trial.design));
    }
    trial.steps = effort.spent;
    return trial;
  }

  void consider(Trial rival, double handicap = 1) {
    if (!run_.deadline.passed() && handicap * rival.width() < best_.width())
      best_ = std::move(rival);
  }

  /// The thresholds that part the links in different ways, from the highest.
  std::vector<double> distinct_thresholds() const {
    std::vector<double> distinct;
    std::size_t last = SIZE_MAX;
    for (const double threshold : thresholds) {
      std::size_t rare = 0;
      for (std::size_t i = 0; i < sampler_.links(); ++i) rare += sampler_.chance_up(i) < threshold;
      if (rare == last) distinct.pop_back();
      distinct.push_back(threshold);
      last = rare;
    }
    return distinct;
  }

  /// The most that a snapshot can be worth, if its best path has a gain of 1.
  double most_worth() const {
    return most_paths(run_.problem.network) * run_.problem.best_worth_of_gain();
  }

  void try_planting() {
    for (const double threshold : distinct_thresholds()) {
      if (run_.deadline.passed()) return;
      std::optional<Planting> planting = Planting::merging(threshold, graph_, sampler_);
      if (!planting) continue;
      const double range = planting->path_worth() * most_worth();
      consider(try_out(best_.design.with({{range, std::move(planting)}})));
    }
  }

  /// The strata that are not empty; none if the rule finds no shortcut.
  std::vector<Stratum> strata_for(Shortcuts::Rule rule) const {
    if (rule.common > 1 || run_.deadline.passed()) return {};
    std::optional<Shortcuts> found = Shortcuts::find(rule, graph_, sampler_);
    if (!found) return {};
    const auto shortcuts = std::make_shared<const Shortcuts>(std::move(*found));
    std::vector<Stratum> strata;
    for (const bool with_shortcut : {false, true}) {
      const double range = shortcuts->path_worth(with_shortcut) * most_worth();
      if (range > 0) strata.push_back({range, std::nullopt, shortcuts, with_shortcut});
    }
    return strata;
  }

  void try_shortcuts() {
    for (const double threshold : distinct_thresholds()) {
      std::vector<Stratum> strata = strata_for({threshold, Shortcuts::Length::loss});
      if (!strata.empty()) consider(try_out(best_.design.with(std::move(strata))));
    }
  }

  /// Split draws have no useful bound, so several times the largest of a pilot stands for one.
  bool add_splitting(Stratum& stratum) {
    std::vector<double> chances(sampler_.links());
    for (std::size_t i = 0; i < chances.size(); ++i) {
      const bool rare = stratum.shortcuts && stratum.shortcuts->is_rare(i);
      chances[i] = !rare ? sampler_.chance_up(i) : stratum.with_shortcut ? 1 : 0;
    }
    Random random(run_.options.seed, 0, calibration_stream);
    DrawScratch scratch;
    const auto start = [&] {
      return stratum.draw_rare_links(sampler_, random, scratch) > 0 ? &scratch.given : nullptr;
    };
    stratum.splitting =
        Splitting::calibrated(graph_, chances, sampler_, random, start, run_.deadline);
    if (!stratum.splitting) return false;
    const std::vector<double> values = try_out(best_.design.with({stratum})).values;
    const auto arrived = [](double value) { return value > 1e-300; };
    if (std::count_if(values.begin(), values.end(), arrived) < least_arrivals) return false;
    stratum.range = unseen_factor * *std::max_element(values.begin(), values.end());
    return true;
  }

  std::optional<Trial> try_split(std::vector<Stratum> strata) {
    for (Stratum& stratum : strata) {
      if (!add_splitting(stratum)) return std::nullopt;
    }
    if (strata.empty()) return std::nullopt;
    return try_out(best_.design.with(std::move(strata)));
  }

  /// Splitting favours a connection, not its worth, and would seldom see a rare link. So the most
  /// links that can be had at a fair price get a stratum of their own.
  void try_splitting() {
    std::optional<Trial> blind;
    if (best_.relative_width() > poor) blind = try_split({Stratum{}});
    for (const double threshold : distinct_thresholds()) {
      if (threshold > highest_threshold_for_splitting) continue;
      std::optional<Trial> trial =
          try_split(strata_for({threshold, Shortcuts::Length::loss_and_chance}));
      if (trial && (!blind ||
                    trial->relative_width() < margin_without_shortcuts * blind->relative_width())) {
        return consider(std::move(*trial), splitting_handicap);
      }
    }
    // A stratum of shortcuts has shown what such splitting would miss.
    if (blind && !best_.design.strata.front().shortcuts) {
      consider(std::move(*blind), splitting_handicap);
    }
  }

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
    router_->restart();
    for (std::size_t i = 0; i < best_.values.size() && !run_.deadline.passed(); ++i) {
      if (i >= least_samples && proofs.steps > most_steps) break;
      double sample = 0;
      draw(best_.design, i, scratch, [&](const LazySnapshot& snapshot, double weight) {
        Effort first;
        const Range quick = router_->lazy_value(snapshot, first);
        Effort second{second_level_steps(0)};
        const bool open = !is_settled(quick);
        const Range proven = open ? intersect(quick, router_->lazy_value(snapshot, second)) : quick;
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
      snapshots.emplace_back(sampler_, Random(run_.options.seed, i, pilot_stream).bits());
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
    const bool cut_short = values.size() < enough_for_controls && best_.steps > most_steps;
    if (design.plain() && cut_short && is_multiplexed(run_.problem)) {
      Controls priced = Controls::from_prices(run_.problem, snapshots, run_.deadline);
      if (left_by(priced).variance() < left_by(design.controls).variance())
        design.controls = std::move(priced);
    }
    const Moments moments = left_by(design.controls);
    design.centre = moments.mean * design.range();
    return moments.variance();
  }

  /// Takes the step of the second level, or none, that gives the least variance × cost.
  void choose_levels() {
    Design& design = best_.design;
    const Proofs proofs = prove_some();
    const double variance =
        fit_controls(proofs.values.size() >= enough_for_controls ? proofs.values : best_.values);
    const auto per_sample = [](double total, std::size_t samples) {
      return total / static_cast<double>(std::max<std::size_t>(1, samples));
    };
    const std::size_t proven = proofs.values.size();
    const double first_level = per_sample(static_cast<double>(best_.steps), best_.values.size());
    design.cost = drawing_steps(design) + per_sample(static_cast<double>(proofs.steps), proven);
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

  const Run& run_;
  const LossGraph& graph_;
  std::unique_ptr<Router> router_;
  Trial best_;
  const SnapshotSampler& sampler_;
};

}  // namespace

Design design_sampling(const Run& run, Draws allowed) {
  return Pilot(run).choose(allowed);
}

}  // namespace entcap
