#include "capacity/sampling/pilot.hpp"

#include <algorithm>
#include <cmath>

#include "capacity/sampling/moments.hpp"
#include "solvers/router.hpp"

namespace entcap {
namespace {

constexpr std::uint64_t pilot_stream = 1;
constexpr std::uint64_t calibration_stream = 2;
/// Designs are compared by the interval that they would give after this many draws or steps.
constexpr std::uint64_t nominal_draws = 10'000;
constexpr double nominal_steps = 5e8;
/// A design that promises this relative width needs no rival.
constexpr double good_enough = 0.1;
/// Splitting has no proven range. So it is tried only above these relative widths, the first where
/// rare links have a stratum of their own, and must do better by a factor.
constexpr double poor_with_shortcuts = 0.25;
constexpr double poor = 0.5;
constexpr double splitting_handicap = 2;
/// Splitting that is blind to shortcuts must be this many times narrower than splitting that is
/// not.
constexpr double blind_handicap = 4;
constexpr double unseen_factor = 5;
constexpr std::ptrdiff_t least_arrivals = 3;
constexpr double cost_of_a_level = 40;
/// The chances from which a link may count as common.
constexpr double thresholds[] = {2, 0.75, 0.5, 0.3, 0.1, 0.01, 1e-4};
constexpr double highest_threshold_for_splitting = 0.3;
constexpr std::uint64_t thorough_budget = 3'000'000;
constexpr std::size_t most_probes = 8;

/// A design, and samples of it that were solved without branching.
struct Trial {
  Design design;
  std::vector<double> values;
  /// For plain draws.
  std::vector<Snapshot> snapshots;
  /// The snapshots that were not proven: their number, the first few, and their summed doubt.
  std::size_t open = 0;
  std::vector<Snapshot> probes;
  double doubt = 0;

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
    if (wanted(Draws::any, Shortcuts::needs, good_enough)) try_shortcuts();
    if (wanted(Draws::any, Splitting::needs, poor_with_shortcuts)) try_splitting();
    Design& design = best_.design;
    Moments moments = best_.moments();
    if (design.plain()) moments = fit_controls();
    design.cost = 0;
    for (const Stratum& stratum : design.strata) {
      design.cost += std::max(1.0, 2 * static_cast<double>(graph_.links.size()));
      if (stratum.splitting) {
        design.cost += cost_of_a_level * static_cast<double>(stratum.splitting->levels());
      }
    }
    choose_effort(moments.variance());
    return design;
  }

 private:
  Trial try_out(Design design) {
    const std::size_t size = std::clamp<std::size_t>(500'000 / (graph_.links.size() + 1), 8, 2048);
    Trial trial{std::move(design)};
    DrawScratch scratch;
    for (std::size_t i = 0; i < size && !run_.deadline.passed(); ++i) {
      Random random(run_.options.seed, i, pilot_stream);
      Range sample;
      trial.design.draw(random, scratch, [&](const Snapshot& snapshot, double weight) {
        Effort no_steps;
        const Range value = router_->value(snapshot, no_steps);
        if (!value.exact() && trial.open++ < most_probes) trial.probes.push_back(snapshot);
        sample += weight * value;
      });
      trial.values.push_back(sample.lower);
      trial.doubt += sample.width();
      if (trial.design.plain()) trial.snapshots.push_back(scratch.snapshot);
    }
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

  void try_planting() {
    for (const double threshold : distinct_thresholds()) {
      if (run_.deadline.passed()) return;
      std::optional<Planting> planting = Planting::merging(threshold, graph_, sampler_);
      if (!planting) continue;
      const double range = planting->path_worth() * most_paths(run_.problem.network);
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
      const double range = shortcuts->path_worth(with_shortcut) * most_paths(run_.problem.network);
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
      return stratum.draw_rare_links(sampler_, random, scratch) > 0 ? &scratch.snapshot : nullptr;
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
      if (trial && (!blind || trial->relative_width() < blind_handicap * blind->relative_width())) {
        return consider(std::move(*trial), splitting_handicap);
      }
    }
    // A stratum of shortcuts has shown what such splitting would miss.
    if (blind && !best_.design.strata.front().shortcuts) {
      consider(std::move(*blind), splitting_handicap);
    }
  }

  /// Returns the moments that the controls leave.
  Moments fit_controls() {
    Design& design = best_.design;
    design.controls = Controls(run_.problem.network, best_.snapshots, best_.values);
    Moments moments;
    for (std::size_t i = 0; i < best_.values.size(); ++i) {
      moments.add((best_.values[i] - design.controls.forecast(best_.snapshots[i])) /
                  design.range());
    }
    return moments;
  }

  /// Snapshots are proven unless that costs so many samples that the interval would be far wider
  /// than with their doubt added to it.
  void choose_effort(double variance) {
    Design& design = best_.design;
    const auto size = static_cast<double>(std::max<std::size_t>(1, best_.values.size()));
    double steps = 0;
    double left_open = 0;
    for (const Snapshot& snapshot : best_.probes) {
      Effort budget{thorough_budget};
      left_open += is_settled(router_->value(snapshot, budget)) ? 0 : 1;
      steps += static_cast<double>(budget.spent);
    }
    const auto probes = static_cast<double>(std::max<std::size_t>(1, best_.probes.size()));
    const double thorough_cost =
        design.cost + steps / probes * static_cast<double>(best_.open) / size;
    const double doubt = best_.doubt / design.range() / size;
    const auto width = [&](double cost, double share) {
      return 4 * std::sqrt(variance * cost / nominal_steps) + share * doubt;
    };
    if (width(thorough_cost, left_open / probes) > 3 * width(design.cost, 1)) return;
    design.proof_budget = thorough_budget;
    design.cost = thorough_cost;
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
