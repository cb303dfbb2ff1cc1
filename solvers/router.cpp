#include "solvers/router.hpp"

#include <fmt/core.h>

#include "entcap/error.hpp"
#include "network/valuation.hpp"
#include "solvers/cbc_route.hpp"
#include "solvers/flow_router.hpp"
#include "solvers/local_policy.hpp"
#include "solvers/packing_router.hpp"

namespace entcap {
namespace {

template <class Concrete>
std::unique_ptr<Router> make(const Question& question, const Deadline& deadline) {
  return std::make_unique<Concrete>(question, deadline);
}

struct RouterEntry {
  Policy policy;
  /// Counts for the optimal policy only.
  SnapshotSolver solver;
  Needs needs;
  std::unique_ptr<Router> (*make)(const Question&, const Deadline&);
};

/// The first entry that fits is taken.
constexpr RouterEntry routers[] = {
    {Policy::optimal, SnapshotSolver::paths, FlowRouter::needs, make<FlowRouter>},
    {Policy::optimal, SnapshotSolver::paths, PackingRouter::needs, make<PackingRouter>},
    {Policy::optimal, SnapshotSolver::cbc, CbcRouter::needs, make<CbcRouter>},
    {Policy::greedy, {}, GreedyFlowRouter::needs, make<GreedyFlowRouter>},
    {Policy::greedy, {}, GreedyPackingRouter::needs, make<GreedyPackingRouter>},
    {Policy::local, {}, LocalPolicy::needs, make<LocalPolicy>},
};

}  // namespace

Range Router::settled_value(const Snapshot& snapshot) {
  Effort effort{no_limit};
  return value(snapshot, effort);
}

Needs traits_of(const Question& question, Policy policy) {
  if (ages_of(question) > 1) return traits_of(in_one_slot(question), policy);
  return {.product_value = Valuation(question.network, question.value).product_factor().has_value(),
          .one_demand = question.network.demands().size() == 1,
          .monotone = policy == Policy::optimal};
}

std::unique_ptr<Router> make_router(const Question& question, SnapshotSolver solver, Policy policy,
                                    const Deadline& deadline) {
  const Needs traits = traits_of(question, policy);
  for (const RouterEntry& entry : routers) {
    const bool asked =
        entry.policy == policy && (policy != Policy::optimal || entry.solver == solver);
    if (asked && entry.needs.met_by(traits)) return entry.make(question, deadline);
  }
  throw InputError(fmt::format(
      "the {} cannot take {}",
      policy == Policy::optimal ? fmt::format("solver {}", name_of(solver))
                                : fmt::format("policy {}", name_of(policy)),
      traits.one_demand ? "a path value that is not the product of q" : "several demands"));
}

}  // namespace entcap
