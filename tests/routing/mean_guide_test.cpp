// The range that the relaxation of the mean counts gives a snapshot.
#include "solvers/packing/mean_guide.hpp"

#include "solvers/router.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

TEST_CASE("a guide's range holds the optimum, whatever its means and its budget") {
  std::mt19937_64 random(33);
  const Deadline never;
  Range sum;
  for (int round = 0; round < 60; ++round) {
    const bool small = round % 3 != 0;
    const Question question =
        random_question(random, small ? Shape{6, 9, 2} : Shape{30, 70, 20, false}, 4);
    const bool apt = round % 2 == 0;
    std::vector<double> means;
    for (const Link& link : question.network.links())
      means.push_back(apt ? 0.8 * link.channels : static_cast<double>(random() % 3));
    Budget once(round % 4 == 1 ? 100 : UINT64_MAX, never);
    packing::MeanGuide guide(PathGraph(question), means, once);
    const auto solver = make_solver(question, SnapshotSolver::paths, never);
    for (int draw = 0; draw < 4; ++draw) {
      const Snapshot snapshot = random_snapshot(random, question.network, 0.8);
      Effort effort{100'000};
      const Range best = small ? Range::exactly(brute_force_snapshot_of(question, snapshot))
                               : solver->value(snapshot, effort);
      Budget budget(UINT64_MAX, never);
      const Range range = guide.range(snapshot, budget);
      CAPTURE(round, draw);
      REQUIRE(range.lower <= best.upper * (1 + 1e-11));
      REQUIRE(range.upper >= best.lower * (1 - 1e-11));
      if (apt && !small) sum += range;
    }
  }
  CHECK(sum.gap() < 0.15);
}
