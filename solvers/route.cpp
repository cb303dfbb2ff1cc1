#include "entcap/route.hpp"

#include "entcap/error.hpp"
#include "solvers/route_names.hpp"
#include "solvers/router.hpp"

namespace entcap {

Routing route(const Network& network, const Snapshot& snapshot, const RouteOptions& options) {
  network.validate(snapshot);
  const double seconds = options.time_limit.value_or(Deadline::never);
  if (!(seconds >= 0)) throw InputError("the time limit must not be negative");
  const Deadline deadline(seconds, options.interrupt);
  return Router(network, options.solver, options.policy, deadline).routing(snapshot);
}

std::string_view name_of(SnapshotSolver solver) {
  return solver_names[static_cast<std::size_t>(solver)];
}

std::string_view name_of(Policy policy) {
  return policy_names[static_cast<std::size_t>(policy)];
}

}  // namespace entcap
