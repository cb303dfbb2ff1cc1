#include "solvers/cbc_route.hpp"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <limits>
#include <numeric>

#include "entcap/snapshot_model.hpp"
#include "modeler/best_gains.hpp"
#include "modeler/path_form.hpp"
#include "modeler/turn_graph.hpp"
#include "network/snapshots.hpp"
#include "solvers/cbc_allowance.hpp"
#include "solvers/packing/faint_demands.hpp"
#include "support/range.hpp"

namespace entcap {
namespace {

/// Beyond this, building and loading the model would overrun a time limit, and CBC is too slow.
constexpr double largest_size = 100'000;
/// How far, relatively, CBC's bound may exceed a routing that counts as proven.
constexpr double proof_tolerance = 1e-9;

/// Adds the best path through the pairs that `paths` leave, while there is one. That gives CBC a
/// start, and afterwards picks up paths too faint for it to see beside the others.
Routing completed(const Network& network, Snapshot left, std::vector<Path> paths) {
  const auto take = [&](const Path& path) {
    for (const std::size_t link : path.links) left[link] -= path.count;
  };
  std::for_each(paths.begin(), paths.end(), take);
  for (BestGains best; best = best_gains(network, left), best.gain[network.target()] > 0;) {
    std::vector<std::size_t> links;
    int count = max_channels;
    for (std::size_t node = network.target(); node != network.source();) {
      links.push_back(best.link[node]);
      count = std::min(count, left[links.back()]);
      node = network.links()[links.back()].other(node);
    }
    std::reverse(links.begin(), links.end());
    paths.push_back(make_path(network, std::move(links), count));
    take(paths.back());
  }
  return make_routing(std::move(paths));
}

/// Each path ends on a pair of its own at the target, with no more than the best gain there, and
/// starts on a pair of its own at the source.
double terminal_bound(const Network& network, const Snapshot& snapshot) {
  const std::vector<double> best = best_gains(network, snapshot).gain;
  double at_source = 0;
  double at_target = 0;
  for (std::size_t i = 0; i < snapshot.size(); ++i) {
    const Link& link = network.links()[i];
    const auto touches = [&](std::size_t node) { return link.from == node || link.to == node; };
    if (touches(network.source())) at_source += snapshot[i] * best[network.target()];
    if (touches(network.target())) at_target += snapshot[i] * best[link.other(network.target())];
  }
  return std::min(at_source, at_target);
}

/// The best routing of the form's paths, with each demand's values times its factor, and a bound.
double solve_form(const PathForm& form, std::span<const double> factors,
                  const SolveOptions& options, PathSet& routing) {
  routing.clear();
  const std::vector<Path>& paths = form.paths();
  const auto value_of = [&](const Path& path) { return factors[path.demand] * path.value(); };
  Model model = form.model();
  Expression worth;
  for (std::size_t i = 0; i < paths.size(); ++i) worth.add(value_of(paths[i]), model.variable(i));
  model.maximize(std::move(worth));
  if (model.objective().terms().empty()) return 0;
  const Solution solution = solve(model, options, std::vector<double>(paths.size()));
  for (const Path& path : form.routing_of(solution.values).paths) {
    const std::vector<int> links(path.links.begin(), path.links.end());
    if (value_of(path) > 0)
      routing.add_valued(links, path.count, value_of(path), static_cast<int>(path.demand));
  }
  return solution.bound;
}

}  // namespace

Routing route_with_cbc(const Network& network, const Snapshot& snapshot,
                       const SolveOptions& options) {
  const auto began = std::chrono::steady_clock::now();
  network.validate(snapshot);
  const Snapshot useful = without_useless_links(network, snapshot);
  Routing routing = completed(network, useful, {});
  double bound = terminal_bound(network, useful);
  if (!routing.paths.empty() && turn_graph_size(network, useful) <= largest_size) {
    const SnapshotModel program(network, useful, Form::milp);
    SolveOptions rest = options;
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;
    if (rest.time_limit) *rest.time_limit -= spent.count();
    const Solution solution = solve(program.model(), rest, program.values_of(routing));
    Routing found = completed(network, useful, program.routing_of(solution.values).paths);
    if (found.capacity > routing.capacity) routing = std::move(found);
    bound = std::min(bound, solution.bound / program.objective_factor());
  }
  routing.optimal = bound <= routing.capacity * (1 + proof_tolerance);
  routing.upper = checked_range(routing.capacity, bound).upper * (1 + cbc_allowance);
  return routing;
}

CbcRouter::CbcRouter(const Question& question, const Deadline& deadline)
    : PathRouter(question, deadline) {
  if (valuation_.product_factor().value_or(0) == 0) return;
  plain_.emplace(question.network)
      .set_terminals(question.network.source(), question.network.target());
}

double CbcRouter::solve_milp(const Network& plain, const Snapshot& snapshot,
                             const SolveOptions& options) {
  const Routing found = route_with_cbc(plain, snapshot, options);
  const double factor = valuation_.value(0, {});
  paths_.clear();
  for (const Path& path : found.paths) {
    paths_.add_valued(std::vector<int>(path.links.begin(), path.links.end()), path.count,
                      factor * path.gain, 0);
  }
  return factor * found.upper / (1 + cbc_allowance);
}

double CbcRouter::solve_paths(const Snapshot& snapshot, SolveOptions options) {
  const auto until_deadline = [&] {
    options.time_limit = options_until(deadline_).time_limit;
    return options;
  };
  const PathForm form(question_, snapshot, deadline_);
  const bool all_listed = !deadline_.passed();
  std::vector<double> best_values(valuation_.demands());
  for (const Path& path : form.paths())
    best_values[path.demand] = std::max(best_values[path.demand], path.value());
  const double bound =
      solve_form(form, std::vector<double>(best_values.size(), 1), until_deadline(), paths_);
  packing::serve_faint_demands(paths_, best_values, snapshot,
                               [&](std::span<const double> factors, std::span<const int> pairs) {
                                 PathSet routing;
                                 solve_form({question_, {pairs.begin(), pairs.end()}, deadline_},
                                            factors, until_deadline(), routing);
                                 return routing;
                               });
  // Each path takes a pair at least.
  double best = 0;
  for (std::size_t k = 0; k < best_values.size(); ++k)
    best = std::max(best, valuation_.value(k, {}));
  return std::min(all_listed ? bound : HUGE_VAL,
                  best * std::reduce(snapshot.begin(), snapshot.end(), 0.0));
}

Range CbcRouter::value(const Snapshot& snapshot, Effort&) {
  const Routing found = routing(snapshot, no_limit);
  return {found.capacity, found.optimal ? found.capacity : found.upper};
}

Routing CbcRouter::routing(const Snapshot& snapshot, std::uint64_t steps) {
  SolveOptions options = options_until(deadline_);
  // A node of CBC's search takes some tenths of a millisecond.
  constexpr std::uint64_t steps_in_a_node = 10'000;
  if (steps != no_limit) options.node_limit = steps / steps_in_a_node + 1;
  const double bound =
      plain_ ? solve_milp(*plain_, snapshot, options) : solve_paths(snapshot, options);
  Routing found = to_routing(paths_);
  found.optimal = bound <= found.capacity * (1 + proof_tolerance);
  found.upper = checked_range(found.capacity, bound).upper * (1 + cbc_allowance);
  return found;
}

}  // namespace entcap
