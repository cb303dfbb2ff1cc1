#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>

#include "entcap/network_file.hpp"
#include "entcap/route.hpp"
#include "solvers/router.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/random_networks.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

Network trap(const std::string& name) {
  return read_network(source_file("tests/networks/trap-" + name + ".yaml"));
}

/// The same network with its terminals exchanged, and its links flipped and in `order`.
Network mirrored(const Network& network, const std::vector<std::size_t>& order) {
  Network result;
  for (const Node& node : network.nodes()) result.add_node(node);
  for (const std::size_t index : order) {
    Link link = network.links()[index];
    std::swap(link.from, link.to);
    result.add_link(link);
  }
  result.set_terminals(network.target(), network.source());
  return result;
}

}  // namespace

TEST_CASE("both solvers escape every trap") {
  const std::pair<const char*, double> traps[] = {
      {"merge", 1},         {"greedy", 1.44}, {"max-flow", 0.81}, {"crossing", 0.552},
      {"faint", 5.001e-11}, {"cbc-a", 1.426}, {"cbc-b", 1.25}};
  for (const auto& [name, expected] : traps) {
    for (const SnapshotSolver solver : {SnapshotSolver::paths, SnapshotSolver::cbc}) {
      CAPTURE(name, solver);
      const Network network = trap(name);
      const Routing routing = route(network, network.full_snapshot(), {.solver = solver});
      CHECK(routing.optimal);
      CHECK_THAT(routing.capacity, near(expected));
    }
  }
}

TEST_CASE("paths gives valid routings that are worth the brute force's optimum") {
  std::mt19937_64 random(1);
  for (int round = 0; round < 3000; ++round) {
    CAPTURE(round);
    const Network network = random_network(random, {4 + round % 6, 9 + round % 7, 1 + round % 3});
    const Snapshot snapshot = random_snapshot(random, network);
    const Routing routing = route(network, snapshot);
    REQUIRE(routing.optimal);
    REQUIRE_NOTHROW(check_routing(network, snapshot, routing));
    REQUIRE_THAT(routing.capacity, near(brute_force_snapshot(network, snapshot), 1e-12));
  }
}

TEST_CASE("branching and path packing agree with CBC where the flow bound stays open") {
  std::mt19937_64 random(2);
  const Deadline never;
  int open = 0;
  for (int round = 0; open < 60; ++round) {
    CAPTURE(round);
    const Network network = random_network(random, {12, 22, round % 4 == 0 ? 4 : 1, false});
    const Snapshot snapshot = network.full_snapshot();
    const Question question{network};
    const auto router = make_router(question, SnapshotSolver::paths, Policy::optimal, never);
    Effort no_steps;
    const Range unbranched = router->value(snapshot, no_steps);
    if (unbranched.exact()) continue;
    ++open;
    const Routing reference = route(network, snapshot, {.solver = SnapshotSolver::cbc});
    REQUIRE(unbranched.lower <= reference.capacity * (1 + 1e-9));
    REQUIRE(unbranched.upper >= reference.capacity * (1 - 1e-12));
    REQUIRE_THAT(route(network, snapshot).capacity, near(reference.capacity, 1e-9));

    // Every count times 1,000 is beyond the search, and is worth at least 1,000 times as much.
    Network wide = network;
    for (std::size_t i = 0; i < snapshot.size(); ++i) wide.set_channels(i, 1000 * snapshot[i]);
    const Routing packed = route(wide, wide.full_snapshot());
    REQUIRE(packed.optimal);
    REQUIRE_NOTHROW(check_routing(wide, wide.full_snapshot(), packed));
    REQUIRE(packed.capacity >= 1000 * reference.capacity * (1 - 1e-9));
    REQUIRE(packed.capacity <= 1000 * unbranched.upper * (1 + 1e-12));
  }
}

TEST_CASE("exchanging the terminals and shuffling the links changes nothing") {
  std::mt19937_64 random(3);
  for (int round = 0; round < 500; ++round) {
    CAPTURE(round);
    const Network network = random_network(random, {14, 32, 3});
    const Snapshot snapshot = random_snapshot(random, network);
    std::vector<std::size_t> order(snapshot.size());
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random);
    Snapshot shuffled;
    for (const std::size_t index : order) shuffled.push_back(snapshot[index]);
    REQUIRE_THAT(route(mirrored(network, order), shuffled).capacity,
                 near(route(network, snapshot).capacity, 1e-11));
  }
}

TEST_CASE("a snapshot that is not proven in time is not called optimal") {
  std::mt19937_64 random(4);
  int cut_short = 0;
  for (int round = 0; round < 40; ++round) {
    const Network network = random_network(random, {60, 200, 3, false});
    const Snapshot snapshot = network.full_snapshot();
    const Routing hurried = route(network, snapshot, {.time_limit = 0});
    const Routing best = route(network, snapshot);
    cut_short += hurried.optimal ? 0 : 1;
    REQUIRE(hurried.upper >= best.capacity * (1 - 1e-12));
    if (hurried.optimal) REQUIRE_THAT(hurried.capacity, near(best.capacity));
  }
  CHECK(cut_short > 0);
}

TEST_CASE("greedy takes the best path first, and no policy beats the optimum") {
  const Network blocked = trap("greedy");
  const Routing greedy = route(blocked, blocked.full_snapshot(), {.policy = Policy::greedy});
  CHECK_THAT(greedy.capacity, near(0.81));
  CHECK_THAT(greedy.upper, near(1.44));
  CHECK_FALSE(greedy.optimal);

  std::mt19937_64 random(5);
  for (int round = 0; round < 1000; ++round) {
    const Network network = random_network(random, {7, 13, 2});
    const Snapshot snapshot = random_snapshot(random, network);
    const double best = brute_force_snapshot(network, snapshot);
    for (const Policy policy : {Policy::greedy, Policy::local}) {
      const Routing routing = route(network, snapshot, {.policy = policy});
      REQUIRE_NOTHROW(check_routing(network, snapshot, routing));
      REQUIRE(routing.capacity <= best * (1 + 1e-12));
    }
  }
}

TEST_CASE("every five-node snapshot agrees with the paper's Gurobi output") {
  SKIP_UNLESS(has_data(), "needs the reference data");
  const Network network = read_network(source_file("configs/networks/five-node.yaml"));
  std::ifstream reference(data_file("reference/five-node-gurobi.txt"));
  int count = 0;
  for_each_snapshot(network, [&](const Snapshot& snapshot, double) {
    double capacity = -1;
    double probability = 0;
    reference >> capacity >> probability;
    CAPTURE(count);
    REQUIRE(std::abs(route(network, snapshot).capacity - capacity) < 1e-5);
    ++count;
  });
  CHECK(count == 8640);
}
