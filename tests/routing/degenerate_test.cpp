// Large snapshots in which very many routings tie, which is where a simplex method drifts.
#include <numeric>

#include <algorithm>
#include <random>
#include "entcap/bulk.hpp"
#include "entcap/network_source.hpp"
#include "solvers/packing/simplex.hpp"
#include "solvers/router.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

/// Two solvers with different histories must agree: each one's routing is within the other's bound.
void check_snapshots(const Question& asked, std::size_t count, double most_gap) {
  const Question question = in_one_slot(asked);
  const std::vector<int> rows = draw_snapshots(asked, count, 7);
  const std::size_t links = question.network.links().size();
  const Deadline never;
  const auto warm = make_solver(question, SnapshotSolver::paths, never);
  for (std::size_t row = 0; row < count; ++row) {
    const Snapshot snapshot(rows.begin() + row * links, rows.begin() + (row + 1) * links);
    const Routing one = warm->routing(snapshot, 0);
    const Routing other =
        make_solver(question, SnapshotSolver::paths, never)->routing(snapshot, 300'000);
    CAPTURE(row);
    for (const Routing& routing : {one, other}) {
      REQUIRE_NOTHROW(check_routing_of(question, snapshot, routing));
      REQUIRE(std::max(one.capacity, other.capacity) <= routing.upper * (1 + 1e-9));
    }
    CHECK(other.capacity >= (1 - most_gap) * other.upper);
  }
}

}  // namespace

TEST_CASE("large, degenerate snapshots get a valid routing and a bound that holds") {
  check_snapshots({load_network("grid:30x30", {.p = 0.6, .q = 0.9, .random_demands = 5})}, 4, 0.1);
  check_snapshots(
      {load_network("grid:10x10", {.p = 0.7, .q = 1, .channels = 8, .random_demands = 8})}, 3,
      0.05);
  check_snapshots({load_network("waxman:90,beta=0.3,alpha=0.2",
                                {.p = 0.6, .q = 0.9, .channels = 12, .random_demands = 10})},
                  3, 0.02);
  check_snapshots(
      {load_network(source_file("configs/networks/nsfnet.yaml"), {.q = 0.9, .fidelity = 0.99}),
       {Measure::bb84},
       {.slots = 12, .coherence = 500}},
      2, 0.05);
}

TEST_CASE("Clp takes over from the dense simplex at any size, and reaches the same optimum") {
  std::mt19937_64 random(23);
  const Deadline never;
  for (int round = 0; round < 40; ++round) {
    const int rows = 30 + round;
    packing::Simplex dense;
    packing::Simplex handed(round % 10);
    for (packing::Simplex* program : {&dense, &handed}) program->reset(rows, 1e-13);
    std::vector<int> order(rows);
    std::iota(order.begin(), order.end(), 0);
    for (int stage = 0; stage < 4; ++stage) {
      for (int column = 0; column < 50; ++column) {
        std::ranges::shuffle(order, random);
        const std::size_t hops = 2 + random() % 4;
        for (packing::Simplex* program : {&dense, &handed})
          program->add_column(std::span(order).first(hops), std::pow(0.9, hops), 0);
      }
      for (int row = 0; row < rows; ++row) {
        const auto limit = static_cast<double>(random() % 4);
        for (packing::Simplex* program : {&dense, &handed}) program->set_limit(row, limit);
      }
      std::vector<double> optima;
      for (packing::Simplex* program : {&dense, &handed}) {
        if (stage == 2) program->keep_recent(1000);
        Budget budget(UINT64_MAX, never);
        REQUIRE(program->solve(budget));
        optima.push_back(std::inner_product(program->limits().begin(), program->limits().end(),
                                            program->prices().begin(), 0.0));
      }
      CAPTURE(round, stage);
      REQUIRE_THAT(optima[1], near(optima[0], 1e-7));
    }
    CHECK(handed.is_sparse());
  }
}
