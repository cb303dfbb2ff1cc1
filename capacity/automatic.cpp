// Exact if that can finish in time, else bounds and an estimate.
#include <algorithm>

#include "capacity/methods.hpp"

namespace entcap {
namespace {

/// Shares of the time limit.
constexpr double first_look = 0.04;
constexpr double second_look = 0.15;
constexpr double most_for_exact = 0.8;
/// A share of what the exact attempt leaves.
constexpr double for_bounds = 0.35;
/// Seconds.
constexpr double shortest_look = 0.1;
constexpr double least_bounding = 0.3;

/// Runs `method` for at most `seconds`, and while `go_on` agrees.
Finding stage(const Run& run, Finding (*method)(const Run&), double seconds,
              const std::function<bool(const Progress&, double)>& go_on = {}) {
  Deadline deadline(run.deadline, seconds);
  const auto report = [&](const Progress& progress) {
    run.tell(
        {std::max(go_on ? progress.fraction : 0, run.deadline.used()), progress.snapshots_solved});
    return !go_on || go_on(progress, deadline.elapsed());
  };
  return method({run.problem, run.options, run.team, deadline, run.ceiling, report});
}

Finding attempt_exact(const Run& run) {
  const double limit = run.deadline.left();
  const bool optimal = run.options.policy == Policy::optimal;
  // The exact engine speeds up as its memo fills, so its early pace gets the benefit of the doubt.
  const auto promising = [&](const Progress& progress, double seconds) {
    if (seconds < std::max(first_look * limit, std::min(shortest_look, limit / 5))) return true;
    const double doubt = !optimal ? 1 : seconds < second_look * limit ? 8 : 2;
    return seconds <= doubt * most_for_exact * limit * progress.fraction;
  };
  return stage(run, optimal ? run_exact : run_enumerate, most_for_exact * limit, promising);
}

}  // namespace

Finding run_automatic(const Run& run) {
  Finding found = attempt_exact(run);
  if (found.stop == Stop::finished && is_settled(found.bounds)) return found;

  // Sampling goes first, since a gap or a number of samples may end it early. The bounds then take
  // no longer than it did.
  const bool optimal = run.options.policy == Policy::optimal;
  const Deadline clock;
  const Finding sampled =
      stage(run, run_sample, (optimal ? 1 - for_bounds : 1) * run.deadline.left());
  found = {sampled.estimate ? Method::sample : Method::bounds, sampled.stop, found.bounds,
           sampled.estimate, found.snapshots_solved + sampled.snapshots_solved};
  if (!optimal) return found;
  const Finding bounded = stage(run, run_bounds, std::max(least_bounding, clock.elapsed()));
  found.snapshots_solved += bounded.snapshots_solved;
  if (bounded.stop == Stop::finished) {
    return {Method::exact, Stop::finished, bounded.bounds, std::nullopt, found.snapshots_solved};
  }
  found.bounds = intersect(found.bounds, bounded.bounds);
  if (run.deadline.interrupted()) found.stop = Stop::time_limit;
  return found;
}

}  // namespace entcap
