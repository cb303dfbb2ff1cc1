#include "capacity/sampling/pilot.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "capacity/fair/fair.hpp"
#include "capacity/sampling/levels.hpp"

namespace entcap {
namespace {

/// A stream of random numbers, apart from the estimate's and the trials'.
constexpr std::uint64_t calibration_stream = 2;
/// A design that promises this relative width needs no rival.
constexpr double good_enough = 0.1;
/// A limit makes good paths rare where links are not. Its planting takes one trial, so it is tried
/// sooner.
constexpr double good_enough_under_limits = 0.05;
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

/// A demand is rare if its planting narrows its range to one of these shares. The later ones are
/// tried where planting so many demands costs the total too much.
constexpr double rarities[] = {0.25, 0.02, 0.001};
/// The factor by which the total's interval may widen for the sake of a rare demand's.
constexpr double price_of_rare_demands = 1.3;

/// The chances from which a link may count as common.
constexpr double thresholds[] = {2, 0.75, 0.5, 0.3, 0.1, 0.01, 1e-4};
/// Above this, so many links are rare that their stratum gains nothing.
constexpr double highest_threshold_for_splitting = 0.3;

class Pilot {
 public:
  explicit Pilot(const Run& run)
      : run_(run),
        graph_(run.problem.graph),
        trials_(run),
        best_(trials_.try_out(Design(run.problem, run.ceiling))),
        sampler_(*best_.design.sampler) {}

  Design choose(Draws allowed) {
    const auto wanted = [&](Draws kind, const Needs& needs, double width) {
      return allowed >= kind && needs.met_by(run_.problem.traits) && best_.relative_width() > width;
    };
    if (wanted(Draws::planted, Planting::needs, good_enough)) try_planting();
    if (run_.problem.traits.one_demand) {
      if (wanted(Draws::of_proven_range, PlantingMixture::needs, good_enough_under_limits))
        try_tilting();
    } else if (allowed >= Draws::of_proven_range &&
               PlantingMixture::needs.met_by(run_.problem.traits)) {
      try_rare_demands();
    }
    if (wanted(Draws::of_proven_range, Shortcuts::needs, good_enough)) try_shortcuts();
    if (wanted(Draws::any, Splitting::needs, poor_with_shortcuts)) try_splitting();
    // A fair rate changes its weights, and so fits controls and proves snapshots in its own way.
    if (is_fair_among_several(run_.problem.question)) {
      best_.design.cost =
          static_cast<double>(best_.steps + 1) / static_cast<double>(best_.values.size() + 1);
    } else {
      // Upgrades, which allow fewer kinds of draws, and a fair rate need every sample's routing.
      choose_levels(
          trials_, best_,
          allowed >= Draws::of_proven_range && run_.problem.question.objective == Objective::total);
    }
    return best_.design;
  }

 private:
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
    return run_.problem.likely_most_paths().front() * run_.problem.best_worth_of_gain();
  }

  void try_planting() {
    for (const double threshold : distinct_thresholds()) {
      if (run_.deadline.passed()) return;
      std::optional<Planting> planting = Planting::merging(threshold, graph_, sampler_);
      if (!planting) continue;
      const double range = planting->path_worth() * most_worth();
      consider(trials_.try_out(best_.design.with({{range, std::move(planting)}})));
    }
  }

  std::optional<PlantingMixture::Part> part_for(std::size_t demand) const {
    return PlantingMixture::best_part(run_.problem, demand, sampler_, distinct_thresholds(),
                                      run_.deadline);
  }

  void try_tilting() {
    if (run_.problem.traits.product_value) return;
    if (std::optional<PlantingMixture::Part> part = part_for(0))
      consider(trials_.try_out(
          best_.design.with(PlantingMixture::of({std::move(*part)}, run_.problem))));
  }

  void try_rare_demands() {
    const Problem& problem = run_.problem;
    const std::vector<double> best_values = problem.best_path_values();
    const auto rarity = [&](const PlantingMixture::Part& part) {
      return problem.network.demands()[part.demand].weight * part.path_worth /
             best_values[part.demand];
    };
    std::vector<PlantingMixture::Part> parts;
    for (std::size_t k = 0; k < best_values.size() && !run_.deadline.passed(); ++k) {
      const bool common = static_cast<double>(best_.served[k]) >
                          rarities[0] * static_cast<double>(best_.values.size());
      if (common || best_values[k] == 0) continue;
      std::optional<PlantingMixture::Part> part = part_for(k);
      if (part) parts.push_back(std::move(*part));
    }
    // A fair rate is that of the rarest demand, whatever becomes of the total.
    const bool fair = problem.question.objective == Objective::fair;
    std::size_t tried = 0;
    for (const double most : rarities) {
      std::erase_if(parts, [&](const PlantingMixture::Part& part) { return rarity(part) > most; });
      if (parts.empty() || std::exchange(tried, parts.size()) == parts.size()) continue;
      consider(trials_.try_out(best_.design.with(PlantingMixture::of(parts, problem))),
               fair ? 0 : 1 / price_of_rare_demands);
      if (best_.design.strata.front().mixture) return;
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
      if (!strata.empty()) consider(trials_.try_out(best_.design.with(std::move(strata))));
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
    const std::vector<double> values = trials_.try_out(best_.design.with({stratum})).values;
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
    return trials_.try_out(best_.design.with(std::move(strata)));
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

  const Run& run_;
  const LossGraph& graph_;
  Trials trials_;
  Trial best_;
  const SnapshotSampler& sampler_;
};

}  // namespace

Design design_sampling(const Run& run, Draws allowed) {
  return Pilot(run).choose(allowed);
}

}  // namespace entcap
