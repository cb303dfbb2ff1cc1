// The search by which the release of format 1 bounded the snapshot with every channel up. Its
// result, proven or not, is the unit of that format's plain samples, so it must not be improved.
#include <algorithm>
#include <cmath>
#include <vector>

#include "capacity/sampling/format_1.hpp"
#include "entcap/model.hpp"
#include "entcap/solve.hpp"
#include "solvers/cbc_allowance.hpp"
#include "solvers/cbc_route.hpp"
#include "solvers/path_search.hpp"

namespace entcap {
namespace {

constexpr std::uint64_t short_search = 50'000;
constexpr std::size_t most_listed_paths = 20'000;
constexpr std::size_t longest_path = 200;
/// CBC's cost in steps of the search, roughly: for a start, and for each path at each of its nodes.
constexpr std::uint64_t steps_for_a_start = 50'000;
constexpr std::uint64_t steps_for_a_path = 10;

class PathLister {
 public:
  PathLister(PathSearch& search, std::size_t most)
      : flow_(search.flow()), pairs_(search.pairs()), most_(most), seen_(flow_.graph().nodes()) {}

  /// False if there are too many paths, or they take too long to find.
  bool list(int node = source_node, Loss loss = 0) {
    if (node == target_node) {
      paths.add(trail_, 1, loss, flow_.scale());
      return paths.entries().size() <= most_;
    }
    if (trail_.size() == longest_path || ++steps > 50 * most_) return false;
    seen_[node] = 1;
    for (const Arc& arc : flow_.graph().out(node)) {
      if (pairs_[arc.link()] == 0 || seen_[arc.head] != 0) continue;
      trail_.push_back(arc.link());
      if (!list(arc.head, loss + arc.loss)) return false;
      trail_.pop_back();
    }
    seen_[node] = 0;
    return true;
  }

  PathSet paths;
  std::uint64_t steps = 0;

 private:
  const MinCostFlow& flow_;
  std::span<const int> pairs_;
  std::size_t most_;
  std::vector<char> seen_;
  std::vector<int> trail_;
};

Model packing_model(const PathSet& paths, std::span<const int> pairs, LossScale scale, Loss least) {
  Model model;
  Expression worth;
  std::vector<Expression> load(pairs.size());
  for (const PathSet::Entry& path : paths.entries()) {
    int most = max_channels;
    for (const int link : paths.links(path)) most = std::min(most, pairs[link]);
    const Variable count = model.add_integer("", 0, most);
    worth += scale.gain(path.loss - least) * count;
    for (const int link : paths.links(path)) load[link] += count;
  }
  for (std::size_t link = 0; link < pairs.size(); ++link) {
    if (pairs[link] > 0) model.add_constraint(std::move(load[link]) <= pairs[link]);
  }
  model.maximize(std::move(worth));
  return model;
}

std::uint64_t pack(PathSearch& search, const PathSet& paths, std::uint64_t budget,
                   const Deadline& deadline) {
  const LossScale scale = search.flow().scale();
  const std::vector<PathSet::Entry>& entries = paths.entries();
  Loss least = infinite_loss;
  for (const PathSet::Entry& path : entries) least = std::min(least, path.loss);
  const std::uint64_t node_cost = 2'000 + steps_for_a_path * entries.size();
  SolveOptions options = options_until(deadline);
  options.node_limit = std::min<std::uint64_t>(budget / node_cost, 1'000'000) + 1;
  const Solution solution = solve(packing_model(paths, search.pairs(), scale, least), options);
  PathSet packed;
  for (std::size_t i = 0; i < solution.values.size(); ++i) {
    const int count = static_cast<int>(std::lround(solution.values[i]));
    if (count > 0) packed.add(paths.links(entries[i]), count, entries[i].loss, scale);
  }
  const bool optimal = solution.status == SolveStatus::optimal;
  const double bound = optimal ? packed.value() : solution.bound * scale.gain(least);
  search.offer(packed, bound * (1 + cbc_allowance), optimal);
  return steps_for_a_start + (solution.nodes + 1) * node_cost;
}

}  // namespace

double format_1_ceiling(const LossGraph& graph, const Snapshot& full, const Deadline& deadline) {
  constexpr std::uint64_t budget = 10'000'000;
  PathSearch search;
  search.flow().assign(graph.nodes, graph.links, graph.scale);
  search.flow().aim();
  search.flow().hurry_at(deadline);
  search.start(full);
  std::uint64_t spent = 0;
  const auto open = [&] { return !search.proven() && spent < budget && !deadline.passed(); };
  if (open()) {
    search.branch(short_search, deadline);
    spent += search.spent();
  }
  if (open()) {
    PathLister lister(search, most_listed_paths);
    const bool listed = lister.list();
    spent += lister.steps;
    if (listed) spent += pack(search, lister.paths, budget / 2, deadline);
  }
  if (open()) search.branch(budget - spent, deadline);
  return search.proven() ? search.best().value() : search.upper();
}

}  // namespace entcap
