#include <algorithm>
#include <map>

#include <cmath>
#include "capacity/boxes/path_factoring.hpp"
#include "capacity/boxes/path_piece.hpp"
#include "network/paths/pricing.hpp"

namespace entcap {
namespace {

constexpr std::size_t most_paths = 20'000;
constexpr std::size_t most_path_links = 2'000'000;
constexpr std::uint64_t most_steps = 5'000'000;

}  // namespace

std::optional<PathList> PathList::of(const Run& run, const Deadline& deadline) {
  if (run.options.solver != SnapshotSolver::paths) return std::nullopt;
  const Problem& problem = run.problem;
  const PathGraph graph(problem.question);
  Budget budget(most_steps, deadline);
  Pricing pricing;
  pricing.assign(graph);
  pricing.aim(problem.useful, budget);
  PathList list;
  std::vector<std::vector<int>> paths_on(graph.links.size());
  std::size_t path_links = 0;
  for (int demand = 0; demand < static_cast<int>(graph.demands.size()); ++demand) {
    list.weights.push_back(problem.network.demands()[demand].weight);
    const bool listed =
        pricing.list(demand, problem.useful, {}, 0, budget, [&](const Pricing::Found& path) {
          for (const int link : path.links)
            paths_on[link].push_back(static_cast<int>(list.paths.size()));
          list.paths.push_back({{}, path.value, demand});
          path_links += path.links.size();
          return list.paths.size() > most_paths || path_links > most_path_links ? HUGE_VAL : 0;
        });
    if (!listed) return std::nullopt;
  }
  std::map<std::vector<int>, std::size_t> group_of;
  for (int link = 0; link < static_cast<int>(paths_on.size()); ++link) {
    if (paths_on[link].empty()) continue;
    const auto [place, added] = group_of.try_emplace(paths_on[link], list.groups.size());
    if (added) {
      for (const int path : paths_on[link])
        list.paths[path].groups.push_back(static_cast<int>(list.groups.size()));
      list.groups.emplace_back();
    }
    list.groups[place->second].push_back(link);
  }
  if (list.groups.size() >= WideSet::capacity) return std::nullopt;
  std::ranges::stable_sort(list.paths, std::greater(), &Entry::value);
  return list;
}

}  // namespace entcap
