// The paper's method: solve every possible snapshot.
#include "capacity/enumerate.hpp"

#include "capacity/method_table.hpp"

namespace entcap {

Finding run_enumerate(const Run& run) {
  PerThread<Router> routers(run, [&run] { return router_for(run); });
  const auto start_block = [&](SnapshotSums& sums, int thread) {
    Router& router = routers[thread];
    router.restart();
    return [&, rates = std::vector<double>(rate_count(run))](const Snapshot& snapshot,
                                                             double chance) mutable {
      return sums.add(router, snapshot, chance, rates).exact();
    };
  };
  SummedBlocks<SnapshotSums> done;
  const Stop stop =
      sum_all_snapshots(run, done, run.options.solver == SnapshotSolver::cbc, "", start_block);
  return done.total.enumerated(run, stop);
}

}  // namespace entcap
