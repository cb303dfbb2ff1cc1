// The path-packing solver on programs that are large enough for its warm starts and its leeway.
#include "solvers/packing/packer.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

TEST_CASE("a warm start after a dive and new weights reaches the relaxation's optimum") {
  std::mt19937_64 random(34);
  Question question = random_question(random, {70, 260, 16, false}, 25);
  question.value = {};
  const Deadline never;
  Budget budget(UINT64_MAX, never);
  packing::Packer warm;
  packing::Packer cold;
  warm.assign(PathGraph(question));
  cold.assign(PathGraph(question));
  std::vector<double> weights(question.network.demands().size(), 1);
  for (int draw = 0; draw < 6; ++draw) {
    CAPTURE(draw);
    weights[draw] = draw < 3 ? 1 : 0.6;
    if (draw == 0 || draw >= 3) warm.reweigh(weights);
    cold.reweigh(weights);
    Snapshot snapshot = random_snapshot(random, question.network, 0.7);
    // With many empty links, a snapshot would start cold.
    for (int& pairs : snapshot) pairs += random() % 10 == 0 ? 0 : 1;
    warm.start(snapshot, budget);
    CHECK_FALSE(warm.relaxation().is_sparse());

    // Paths that fit, and are worth the bound, prove that it is the optimum.
    cold.relaxed_bound(std::vector<double>(snapshot.begin(), snapshot.end()), budget);
    const packing::Simplex& lp = cold.relaxation();
    REQUIRE(lp.basis().size() > 64);
    std::vector<double> left(snapshot.begin(), snapshot.end());
    double value = 0;
    for (std::size_t place = 0; place < lp.basis().size(); ++place) {
      const int column = lp.basis()[place];
      const double amount = std::max(0.0, lp.amounts()[place]);
      value += amount * cold.graph().value_along(lp.columns()[column].demand, lp.rows_of(column));
      for (const int link : lp.rows_of(column)) left[link] -= amount;
    }
    CHECK(std::ranges::min(left) > -1e-6);
    CHECK_THAT(warm.range().upper, near(value, 1e-6));
    CHECK(warm.range().gap() < 0.02);
  }
}
