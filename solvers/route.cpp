#include "entcap/route.hpp"

#include "entcap/error.hpp"
#include "network/aged_pairs.hpp"
#include "solvers/router.hpp"

namespace entcap {

Routing route(const Network& network, const Snapshot& snapshot, const RouteOptions& options) {
  return routing_of({network}, snapshot, options);
}

Routing routing_of(const Question& asked, const Snapshot& snapshot, const RouteOptions& options) {
  asked.validate();
  const Question question = in_one_slot(asked);
  question.network.validate(snapshot);
  check_memories(asked, snapshot);
  const double seconds = options.time_limit.value_or(Deadline::never);
  if (!(seconds >= 0)) throw InputError("the time limit must not be negative");
  const Deadline deadline(seconds, options.interrupt);
  const auto solver = make_block_router(asked, question, options.solver, Policy::optimal, deadline);
  if (options.policy == Policy::optimal) return solver->routing(snapshot, Router::no_limit);

  // Only an interrupt may cut a policy's routing short: the time limit is for the optimum.
  const Deadline interrupt(Deadline::never, options.interrupt);
  Routing chosen = make_block_router(asked, question, options.solver, options.policy, interrupt)
                       ->routing(snapshot, 0);
  const Routing best = solver->routing(
      snapshot, seconds == Deadline::never ? Router::short_search : Router::no_limit);
  chosen.upper = checked_range(chosen.capacity, best.upper).upper;
  chosen.optimal = best.optimal && chosen.capacity >= best.capacity * (1 - 1e-13);
  return chosen;
}

}  // namespace entcap
