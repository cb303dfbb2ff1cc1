#include "capacity/run.hpp"

#include <algorithm>

#include "capacity/bounds/ageing.hpp"
#include "solvers/router.hpp"
#include "support/machine.hpp"

namespace entcap {

Range solve_full_snapshot(const Problem& problem, const CapacityOptions& options,
                          const Deadline& deadline) {
  // About a fifth of a second, and a tenth of a shorter limit. The starts of a run with a
  // checkpoint agree, whatever their limits.
  constexpr double most_steps = 1e7;
  constexpr double steps_in_a_second = 5e6;
  const bool limited = options.time_limit && options.checkpoint.empty();
  Effort effort{static_cast<std::uint64_t>(
      limited ? std::min(most_steps, steps_in_a_second * *options.time_limit) : most_steps)};
  // On a large mesh, the relaxation of several demands alone could take all of a short limit.
  if (limited && *options.time_limit * steps_in_a_second < 10 * most_steps)
    effort.most_at_first = static_cast<std::uint64_t>(most_steps);
  if (problem.ages == Problem::Ages::drawn) return {0, ceiling_with_ages(problem, deadline)};
  const auto router = problem.router(SnapshotSolver::paths, Policy::optimal, deadline);
  const Snapshot full = problem.network.full_snapshot();
  // On a mesh this large, flows and a short search of a window give as good a bound far sooner than
  // a relaxation of all links.
  constexpr std::size_t very_many_links = 3000;
  constexpr std::uint64_t share_for_a_window = 50;
  if (problem.traits.product_value || full.size() < very_many_links)
    return router->value(full, effort);
  effort.steps /= share_for_a_window;
  return router->lazy_value(LazySnapshot(full), effort);
}

std::size_t Run::memory(std::size_t preferred) const {
  return options.memory_limit.value_or(std::min(preferred, memory_share(team.local_size())));
}

Job Run::job() const {
  return {.threads = options.threads,
          .should_stop = [this] { return deadline.passed(); },
          .cancel = [this] { deadline.cancel(); }};
}

}  // namespace entcap
