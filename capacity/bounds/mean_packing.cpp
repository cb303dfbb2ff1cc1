#include "capacity/bounds/mean_packing.hpp"

#include <cmath>

#include "capacity/factoring/estimate.hpp"
#include "solvers/packing/packer.hpp"

namespace entcap {

Range relaxation_bounds(const Problem& problem, const Deadline& deadline) {
  // Under half a second, for a bound that counts as quick.
  constexpr std::uint64_t steps = 20'000'000;
  const PairCounts& counts = problem.counts;
  packing::Packer packer;
  packer.assign(PathGraph(problem.question));
  std::vector<double> means(counts.size());
  Snapshot typical(counts.size());
  for (std::size_t link = 0; link < means.size(); ++link) {
    means[link] = problem.useful[link] > 0 ? counts[link].mean() : 0;
    typical[link] = static_cast<int>(std::ceil(means[link]));
  }
  Budget relaxing(steps, deadline);
  const double upper = packer.relaxed_bound(means, relaxing);
  if (!problem.tabulated) return {0, upper};

  Budget routing(steps, deadline);
  packer.start(typical, routing);
  factoring::Arena arena;
  std::vector<factoring::Edge> edges(counts.size());
  for (const int link : packer.best().all_links()) {
    if (edges[link].pairs == nullptr)
      edges[link].pairs = factoring::make_pairs(arena, counts[link]);
  }
  return checked_range(factoring::mean_of_fixed_routing(arena, {edges}, packer.best()), upper);
}

}  // namespace entcap
