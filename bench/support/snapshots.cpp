#include "bench/support/snapshots.hpp"

#include "network/sampler.hpp"
#include "solvers/router.hpp"

namespace entcap::bench {

std::vector<Snapshot> draw(const Network& network, std::size_t count, bool fair) {
  const SnapshotSampler sampler{PairCounts(network)};
  std::vector<Snapshot> snapshots(count);
  Random random(1, 0);
  for (Snapshot& snapshot : snapshots) {
    sampler.draw(random, snapshot);
    for (std::size_t i = 0; fair && i < snapshot.size(); ++i) {
      const Link& link = network.links()[i];
      snapshot[i] =
          link.p == 1 ? link.channels : static_cast<int>(random.bits() % (link.channels + 1));
    }
  }
  return snapshots;
}

double mean_seconds(const std::vector<Snapshot>& snapshots, double seconds,
                    const std::function<void(const Snapshot&)>& solve) {
  const Deadline deadline(seconds);
  std::size_t count = 0;
  const std::size_t stride = snapshots.size() / 1000 + 1;
  while (count < snapshots.size() && (count % stride != 0 || !deadline.passed())) {
    solve(snapshots[count++]);
  }
  return deadline.elapsed() / static_cast<double>(count);
}

double paths_seconds(const Network& network, bool fair) {
  const Deadline never;
  const Question question{network};
  const auto router = make_router(question, SnapshotSolver::paths, Policy::optimal, never);
  return mean_seconds(draw(network, 20'000, fair), 2,
                      [&](const Snapshot& s) { router->settled_value(s); });
}

double cbc_seconds(const Network& network, bool fair, double seconds, int& cut_off) {
  return mean_seconds(draw(network, 999, fair), seconds, [&](const Snapshot& snapshot) {
    const RouteOptions options{.solver = SnapshotSolver::cbc, .time_limit = solver_limit};
    cut_off += route(network, snapshot, options).optimal ? 0 : 1;
  });
}

}  // namespace entcap::bench
