#include "solvers/router.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "entcap/error.hpp"
#include "network/valuation.hpp"
#include "solvers/cbc_allowance.hpp"
#include "solvers/cbc_route.hpp"
#include "solvers/flow_router.hpp"
#include "solvers/local_policy.hpp"
#include "solvers/packing_router.hpp"

namespace entcap {
namespace {

template <class Concrete, class Base>
std::unique_ptr<Base> make(const Question& question, const Deadline& deadline) {
  return std::make_unique<Concrete>(question, deadline);
}

struct SolverEntry {
  SnapshotSolver solver;
  Needs needs;
  std::unique_ptr<PathRouter> (*make)(const Question&, const Deadline&);
};

struct PolicyEntry {
  Policy policy;
  Needs needs;
  std::unique_ptr<Router> (*make)(const Question&, const Deadline&);
};

/// In each table, the first entry that fits is taken.
constexpr SolverEntry solvers[] = {
    {SnapshotSolver::paths, FlowRouter::needs, make<FlowRouter>},
    {SnapshotSolver::paths, PackingRouter::needs, make<PackingRouter>},
    {SnapshotSolver::cbc, CbcRouter::needs, make<CbcRouter>},
};

constexpr PolicyEntry policies[] = {
    {Policy::greedy, GreedyFlowRouter::needs, make<GreedyFlowRouter>},
    {Policy::greedy, GreedyPackingRouter::needs, make<GreedyPackingRouter>},
    {Policy::local, LocalPolicy::needs, make<LocalPolicy>},
};

}  // namespace

Range Router::settled_value(const Snapshot& snapshot) {
  Effort effort{no_limit};
  return value(snapshot, effort);
}

void PathRouter::add_rates(double factor, std::span<double> rates) {
  for (const PathSet::Entry& path : paths().entries())
    rates[path.demand] += factor * path.count * (path.value / valuation_.weight(path.demand));
}

Routing PathRouter::to_routing(const PathSet& paths) const {
  std::vector<Path> listed;
  listed.reserve(paths.entries().size());
  for (const PathSet::Entry& path : paths.entries()) {
    const std::span<const int> links = paths.links(path);
    listed.push_back(
        valuation_.path(question_.network, path.demand, {links.begin(), links.end()}, path.count));
  }
  return make_routing(std::move(listed));
}

Routing PathRouter::routing(const Snapshot& snapshot, std::uint64_t steps) {
  Effort effort{steps};
  const Range range = value(snapshot, effort);
  Routing found = to_routing(paths());
  found.optimal = is_settled(range);
  found.upper = range.exact() ? found.capacity : range.upper * (1 + packing::proof_tolerance);
  return found;
}

Needs traits_of(const Question& question, Policy policy) {
  if (ages_of(question) > 1) return traits_of(in_one_slot(question), policy);
  return {.product_value = Valuation(question.network, question.value).product_factor().has_value(),
          .one_demand = question.network.demands().size() == 1,
          .monotone = policy == Policy::optimal};
}

std::unique_ptr<Router> make_router(const Question& question, SnapshotSolver solver, Policy policy,
                                    const Deadline& deadline) {
  if (policy == Policy::optimal) return make_solver(question, solver, deadline);
  const Needs traits = traits_of(question, policy);
  for (const PolicyEntry& entry : policies) {
    if (entry.policy == policy && entry.needs.met_by(traits)) return entry.make(question, deadline);
  }
  throw InputError(fmt::format("the policy {} cannot take several demands", name_of(policy)));
}

std::unique_ptr<PathRouter> make_solver(const Question& question, SnapshotSolver solver,
                                        const Deadline& deadline) {
  const Needs traits = traits_of(question, Policy::optimal);
  return std::ranges::find_if(solvers,
                              [&](const SolverEntry& entry) {
                                return entry.solver == solver && entry.needs.met_by(traits);
                              })
      ->make(question, deadline);
}

}  // namespace entcap
