#include "capacity/sampling/design.hpp"

#include <algorithm>
#include <cmath>

#include "capacity/sampling/moments.hpp"
#include "solvers/router.hpp"

namespace entcap {
namespace {

constexpr std::uint64_t pilot_stream = 1;
constexpr std::uint64_t calibration_stream = 2;
/// Designs are compared by the interval that they would give after this many samples or steps.
constexpr std::uint64_t nominal_samples = 100'000;
constexpr double nominal_steps = 5e8;
/// Plain draws that promise this relative width need no rival.
constexpr double good_enough = 0.03;
/// Splitting is tried above this relative width. It must do better by a factor, for its cost.
constexpr double poor = 0.15;
constexpr double splitting_handicap = 2;
constexpr double unseen_factor = 5;
constexpr std::ptrdiff_t least_arrivals = 3;
constexpr double cost_of_a_level = 40;
constexpr double merging_thresholds[] = {2, 0.75, 0.5, 0.3, 0.1, 0.01, 1e-4};
constexpr std::uint64_t thorough_budget = 3'000'000;
constexpr std::size_t most_probes = 8;

/// Samples solved without branching.
struct Pilot {
  std::vector<Snapshot> snapshots;
  std::vector<double> values;
  Moments moments;
  /// The samples that were not proven: their number, the first few, and their summed doubt.
  std::size_t open = 0;
  std::vector<Snapshot> probes;
  double doubt = 0;
};

Pilot fly(const Run& run, const Design& design, Router& router) {
  const std::size_t links = std::max<std::size_t>(1, run.problem.network.links().size());
  const std::size_t size = std::clamp<std::size_t>(500'000 / links, 8, 2048);
  Pilot pilot;
  DrawScratch scratch;
  for (std::size_t i = 0; i < size && !run.deadline.passed(); ++i) {
    Random random(run.options.seed, i, pilot_stream);
    Range sample;
    design.draw(random, scratch, [&](const Snapshot& snapshot, double factor) {
      std::uint64_t no_steps = 0;
      const Range value = router.value(snapshot, no_steps);
      if (!value.exact() && pilot.open++ < most_probes) pilot.probes.push_back(snapshot);
      sample += factor * value;
    });
    pilot.moments.add(sample.lower);
    pilot.doubt += sample.width();
    pilot.values.push_back(sample.lower);
    if (design.plain()) pilot.snapshots.push_back(scratch.snapshot);
  }
  return pilot;
}

double promised_width(const Design& design, const Pilot& pilot) {
  const Moments nominal{nominal_samples, pilot.moments.mean,
                        pilot.moments.variance() * nominal_samples};
  return design.scale * unit_interval(nominal, 0.95).width();
}

void try_planting(const Run& run, Router& router, Design& best, Pilot& best_pilot) {
  Design rival(run.problem.network);
  double last_worth = 0;
  for (const double threshold : merging_thresholds) {
    if (run.deadline.passed()) return;
    rival.planting = Planting::merging(threshold, run.problem.graph, rival.sampler);
    if (!rival.planting || rival.planting->path_worth() == last_worth) continue;
    last_worth = rival.planting->path_worth();
    rival.scale = last_worth * most_paths(run.problem.network);
    Pilot pilot = fly(run, rival, router);
    if (promised_width(rival, pilot) >= promised_width(best, best_pilot)) continue;
    best = rival;
    best_pilot = std::move(pilot);
  }
}

/// The samples have no useful bound, so several times the largest of a first pilot stands for one.
void try_splitting(const Run& run, Router& router, Design& best, Pilot& best_pilot) {
  Design rival(run.problem.network);
  rival.splitting =
      Splitting::calibrated(run.problem.graph, rival.sampler,
                            Random(run.options.seed, 0, calibration_stream), run.deadline);
  if (!rival.splitting) return;
  rival.scale = rival.splitting->weight() * run.ceiling;
  if (rival.scale < 1e-300) return;
  Pilot pilot = fly(run, rival, router);
  const auto arrived = [](double value) { return value > 0; };
  if (std::count_if(pilot.values.begin(), pilot.values.end(), arrived) < least_arrivals) return;
  const double range = unseen_factor * *std::max_element(pilot.values.begin(), pilot.values.end());
  rival.scale *= range;
  pilot.moments.mean /= range;
  pilot.moments.squares /= range * range;
  pilot.doubt /= range;
  if (splitting_handicap * promised_width(rival, pilot) >= promised_width(best, best_pilot)) return;
  best = rival;
  best_pilot = std::move(pilot);
}

/// Snapshots are proven unless that costs so many samples that the interval would be far wider than
/// with their doubt added to it.
void choose_effort(Design& design, const Pilot& pilot, double variance, Router& router) {
  const auto size = static_cast<double>(std::max<std::uint64_t>(1, pilot.moments.count));
  double steps = 0;
  double left_open = 0;
  for (const Snapshot& snapshot : pilot.probes) {
    std::uint64_t budget = thorough_budget;
    left_open += is_settled(router.value(snapshot, budget)) ? 0 : 1;
    steps += static_cast<double>(thorough_budget - budget);
  }
  const auto probes = static_cast<double>(std::max<std::size_t>(1, pilot.probes.size()));
  const double thorough_cost =
      design.cost + steps / probes * static_cast<double>(pilot.open) / size;
  const auto width = [&](double cost, double doubt) {
    return 4 * std::sqrt(variance * cost / nominal_steps) + doubt / size;
  };
  if (width(thorough_cost, pilot.doubt * left_open / probes) >
      3 * width(design.cost, pilot.doubt)) {
    return;
  }
  design.proof_budget = thorough_budget;
  design.cost = thorough_cost;
}

}  // namespace

double most_paths(const Network& network) {
  double at_source = 0;
  double at_target = 0;
  for (const Link& link : network.links()) {
    if (link.from == network.source() || link.to == network.source()) at_source += link.channels;
    if (link.from == network.target() || link.to == network.target()) at_target += link.channels;
  }
  return std::min(at_source, at_target);
}

Design design_sampling(const Run& run, Draws allowed) {
  const Network& network = run.problem.network;
  Router router(network, SnapshotSolver::paths, run.options.policy, run.deadline);
  Design design(network);
  design.scale = std::max(run.ceiling, 1e-300);
  Pilot pilot = fly(run, design, router);
  const auto wider_than = [&](double share) {
    return promised_width(design, pilot) > share * design.scale * pilot.moments.mean;
  };
  if (allowed >= Draws::planted && wider_than(good_enough))
    try_planting(run, router, design, pilot);
  if (allowed == Draws::split && wider_than(poor)) try_splitting(run, router, design, pilot);
  Moments controlled = pilot.moments;
  if (design.plain()) {
    design.controls = Controls(network, pilot.snapshots, pilot.values);
    controlled = {};
    for (std::size_t i = 0; i < pilot.values.size(); ++i) {
      controlled.add(pilot.values[i] - design.controls.forecast(pilot.snapshots[i]));
    }
  }
  design.cost = std::max(1.0, 2 * static_cast<double>(network.links().size()));
  if (design.splitting)
    design.cost += cost_of_a_level * static_cast<double>(design.splitting->levels());
  choose_effort(design, pilot, controlled.variance(), router);
  return design;
}

}  // namespace entcap
