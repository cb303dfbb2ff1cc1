#include "entcap/route.hpp"

#include "entcap/error.hpp"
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
  return solver == SnapshotSolver::cbc ? "cbc" : "paths";
}

std::string_view name_of(Policy policy) {
  return policy == Policy::greedy ? "greedy" : policy == Policy::local ? "local" : "optimal";
}

}  // namespace entcap
