#include "capacity/bounds/ageing.hpp"

#include "capacity/bounds/quick.hpp"
#include "network/link_model.hpp"
#include "solvers/ageing/aged_solver.hpp"
#include "solvers/cbc_allowance.hpp"

namespace entcap {
namespace {

/// The freshest `slots` ages of the block, all with the fidelity of `age`.
Question at_one_age(const Question& asked, int slots, int age) {
  Question same = asked;
  same.block.slots = slots;
  same.block.coherence.reset();
  const double kept = std::exp(-age / asked.block.coherence.value_or(HUGE_VAL));
  for (std::size_t link = 0; age > 0 && link < asked.network.links().size(); ++link)
    same.network.set_fidelity(link,
                              fidelity_of(kept * werner_of(asked.network.links()[link].fidelity)));
  return same;
}

/// For the whole block.
Range quick_bounds_of(const Question& question, const Deadline& deadline) {
  const Problem problem(question, {.time_limit = deadline.left()});
  if (problem.worthless()) return {};
  return problem.factor * question.block.slots * quick_bounds(problem, deadline);
}

/// The relaxation is concave in the counts (Jensen's inequality).
double bound_on_mean_ages(const Problem& problem, const Deadline& deadline) {
  // The counts are in parts so small that rounding them up hardly matters.
  constexpr double parts_on_a_link = 1e7;
  const Question& asked = *problem.aged;
  double most = 0;
  for (const Link& link : asked.network.links()) most = std::max(most, link.p * link.channels);
  const double scale = parts_on_a_link / std::max(1e-6, most * asked.block.slots);
  ageing::AgedSolver solver(asked, deadline);
  HeldPairs pairs;
  for (int link = 0; link < solver.graph().links(); ++link) {
    problem.pair_ages->list_means(solver.graph().asked_link[link], scale,
                                  solver.graph().most_pair_noise[link], pairs.groups);
    pairs.end_link();
  }
  return solver.relaxed_bound(pairs) / scale;
}

/// The length of the shorter block with the best quick bound, and that bound.
std::pair<int, double> best_shorter_block(const Problem& problem, const Deadline& deadline) {
  const Question& asked = *problem.aged;
  std::pair<int, double> best{asked.block.slots, 0};
  for (int slots = asked.block.slots; slots > 0 && !deadline.passed(); slots /= 2) {
    const double lower = quick_bounds_of(at_one_age(asked, slots, slots - 1), deadline).lower;
    if (lower < best.second) break;
    if (lower > 0) best = {slots, lower};
    if (problem.ages == Problem::Ages::neglected) break;
  }
  return best;
}

}  // namespace

double ceiling_with_ages(const Problem& problem, const Deadline& deadline) {
  // With more groups, a full snapshot is so unlikely that its exact worth is of no use.
  constexpr std::size_t most_groups = 20'000;
  ageing::AgedSolver solver(*problem.aged, deadline);
  const ageing::AgedGraph& graph = solver.graph();
  HeldPairs pairs;
  for (int link = 0; link < graph.links() && pairs.groups.size() <= most_groups; ++link) {
    problem.pair_ages->list_all(graph.asked_link[link], graph.most_pair_noise[link], pairs.groups);
    pairs.end_link();
  }
  if (pairs.groups.size() <= most_groups) return solver.relaxed_bound(pairs);
  Effort first;
  return make_router(problem.question, SnapshotSolver::paths, Policy::optimal, deadline)
      ->value(problem.network.full_snapshot(), first)
      .upper;
}

Range quick_bounds_with_ages(const Problem& problem, const Deadline& deadline) {
  const Question& asked = *problem.aged;
  const double upper = problem.ages == Problem::Ages::drawn && !purifies(asked.network)
                           ? bound_on_mean_ages(problem, deadline)
                           : HUGE_VAL;
  const double fresh = quick_bounds_of(at_one_age(asked, asked.block.slots, 0), deadline).upper;
  return checked_range(best_shorter_block(problem, deadline).second, std::min(upper, fresh));
}

Finding between_ages(const Run& run, const std::function<Finding(const Run&)>& method) {
  const Question& asked = *run.problem.aged;
  CapacityOptions options = run.options;
  options.checkpoint.clear();
  const auto solve = [&](int slots, int age, double share) {
    const Problem problem(at_one_age(asked, slots, age), options);
    if (problem.worthless()) return Finding();
    Deadline deadline(run.deadline, share * run.deadline.left());
    const auto report = [&](const Progress& progress) {
      run.tell({(share < 1 ? 0 : 0.5) + progress.fraction / 2, progress.snapshots_solved});
    };
    const double unit = problem.factor * slots;
    Finding found = method({problem, options, run.team, deadline,
                            solve_full_snapshot(problem, options, deadline).upper, report});
    found.bounds = unit * found.bounds;
    for (double& rate : found.rates) rate *= unit;
    return found;
  };
  const int slots = run.problem.ages == Problem::Ages::drawn
                        ? best_shorter_block(run.problem, run.deadline).first
                        : asked.block.slots;
  const Finding fresh = solve(asked.block.slots, 0, 0.5);
  Finding found = solve(slots, slots - 1, 1);
  found.bounds = checked_range(found.bounds.lower, fresh.bounds.upper);
  found.method = fresh.method;
  found.snapshots_solved += fresh.snapshots_solved;
  if (fresh.stop != Stop::finished) found.stop = fresh.stop;
  const bool ended = found.stop == Stop::finished || found.stop == Stop::gap;
  if (ended && !is_settled(found.bounds))
    found.stop = found.bounds.gap() <= options.gap.value_or(0) ? Stop::gap : Stop::unproven;
  return found;
}

}  // namespace entcap
