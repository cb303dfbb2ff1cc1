#include "capacity/run.hpp"

#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "capacity/settings.hpp"
#include "solvers/router.hpp"

namespace entcap {
namespace {

/// The machine's memory, or the share that a container or a batch job is held to.
std::size_t available_memory() {
  auto bytes = static_cast<std::size_t>(::sysconf(_SC_PHYS_PAGES)) * ::sysconf(_SC_PAGESIZE);
  std::size_t allowed = 0;
  if (std::ifstream("/sys/fs/cgroup/memory.max") >> allowed) bytes = std::min(bytes, allowed);
  return bytes;
}

}  // namespace

Range solve_full_snapshot(const Problem& problem, const CapacityOptions& options,
                          const Deadline& deadline) {
  // About a fifth of a second, and a tenth of a shorter limit. The starts of a run with a
  // checkpoint agree, whatever their limits.
  constexpr double most_steps = 1e7;
  constexpr double steps_in_a_second = 5e6;
  const bool limited = options.time_limit && options.checkpoint.empty();
  Effort effort{static_cast<std::uint64_t>(
      limited ? std::min(most_steps, steps_in_a_second * *options.time_limit) : most_steps)};
  return make_router(problem.question, SnapshotSolver::paths, Policy::optimal, deadline)
      ->value(problem.network.full_snapshot(), effort);
}

std::size_t memory_share(int computations) {
  static const std::size_t available = available_memory();
  return available / 2 / computations;
}

std::size_t Run::memory(std::size_t preferred) const {
  return options.memory_limit.value_or(std::min(preferred, memory_share(team.local_size())));
}

Job Run::job() const {
  return {.threads = options.threads,
          .should_stop = [this] { return deadline.passed(); },
          .cancel = [this] { deadline.cancel(); }};
}

void Run::tell(const Progress& progress) const {
  if (report && !report(progress)) deadline.cancel();
}

}  // namespace entcap
