#include "solvers/router.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "entcap/error.hpp"
#include "network/valuation.hpp"
#include "solvers/ageing/aged_router.hpp"
#include "solvers/cbc_allowance.hpp"
#include "solvers/cbc_route.hpp"
#include "solvers/flow_router.hpp"
#include "solvers/lazy_packing_router.hpp"
#include "solvers/local_policy.hpp"

namespace entcap {
namespace {

template <class Concrete, class Base>
std::unique_ptr<Base> make(const Question& question, const Deadline& deadline) {
  return std::make_unique<Concrete>(question, deadline);
}

template <class Choice, class Base>
struct RouterEntry {
  Choice choice;
  Needs needs;
  std::unique_ptr<Base> (*make)(const Question&, const Deadline&);
};

constexpr RouterEntry<SnapshotSolver, PathRouter> solvers[] = {
    {SnapshotSolver::paths, FlowRouter::needs, make<FlowRouter>},
    {SnapshotSolver::paths, PackingRouter::needs, make<LazyPackingRouter>},
    {SnapshotSolver::cbc, CbcRouter::needs, make<CbcRouter>},
};

constexpr RouterEntry<Policy, Router> policies[] = {
    {Policy::greedy, GreedyFlowRouter::needs, make<GreedyFlowRouter>},
    {Policy::greedy, GreedyPackingRouter::needs, make<LazyGreedyRouter>},
    {Policy::local, LocalPolicy::needs, make<LocalPolicy>},
};

template <class Table, class Choice>
const auto& first_fit(const Table& table, Choice choice, const Traits& traits,
                      std::string_view kind) {
  std::string_view unmet;
  for (const auto& entry : table) {
    if (entry.choice != choice) continue;
    unmet = entry.needs.unmet_by(traits);
    if (unmet.empty()) return entry;
  }
  throw InputError(fmt::format("the {} {} cannot take {}", kind, name_of(choice), unmet));
}

}  // namespace

Range Router::settled_value(const Snapshot& snapshot) {
  Effort effort{no_limit};
  return value(snapshot, effort);
}

void PathRouter::add_rates(double factor, std::span<double> rates) {
  for (const PathSet::Entry& path : paths().entries())
    rates[path.demand] += factor * path.count * (path.value / valuation_.weight(path.demand));
}

void Router::reweigh(std::span<const double>) {
  throw Error("internal error: this solver cannot change the demands' weights");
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

Traits traits_of(const Question& question, Policy policy) {
  // A new member stops this from compiling, until someone has decided which traits it breaks.
  [[maybe_unused]] const auto& [network, value, block, objective, pair_fidelities] = question;
  [[maybe_unused]] const auto& [measure, min_fidelity, max_hops, function] = value;
  [[maybe_unused]] const auto& [slots, lifetime, coherence, slot_time, lifetime_seconds,
                                coherence_seconds, has_auto_slot_time] = block;
  return {.product_value =
              Valuation(network, value).product_factor().has_value() && !ages_matter(question),
          .one_demand = network.demands().size() == 1,
          .monotone = policy == Policy::optimal,
          .independent_links = true,
          .one_pair_a_hop = true};
}

std::unique_ptr<Router> make_router(const Question& question, SnapshotSolver solver, Policy policy,
                                    const Deadline& deadline) {
  if (policy == Policy::optimal) return make_solver(question, solver, deadline);
  return first_fit(policies, policy, traits_of(question, policy), "policy")
      .make(question, deadline);
}

void check_router(const Traits& traits, SnapshotSolver solver, Policy policy) {
  policy == Policy::optimal ? void(first_fit(solvers, solver, traits, "solver"))
                            : void(first_fit(policies, policy, traits, "policy"));
}

std::unique_ptr<Router> make_block_router(const Question& asked, const Question& one_slot,
                                          SnapshotSolver solver, Policy policy,
                                          const Deadline& deadline) {
  if (!ages_matter(asked)) return make_router(one_slot, solver, policy, deadline);
  check_router(traits_of(asked, policy), solver, policy);
  Question listed = asked;
  if (lists_fidelities(asked)) listed.pair_fidelities = listed_fidelities(asked);
  return make_aged_router(std::make_shared<PairAges>(listed), AgedSnapshots::by_age, policy,
                          deadline);
}

std::unique_ptr<PathRouter> make_solver(const Question& question, SnapshotSolver solver,
                                        const Deadline& deadline) {
  return first_fit(solvers, solver, traits_of(question, Policy::optimal), "solver")
      .make(question, deadline);
}

}  // namespace entcap
