#include <cmath>

#include "entcap/error.hpp"
#include "entcap/network_file.hpp"
#include "tests/capacity/reference.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/random_networks.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

double exact(const Network& network, const CapacityOptions& options = {.method = Method::exact}) {
  const CapacityResult result = capacity(network, options);
  REQUIRE(result.exact);
  const double value = result.capacity.value_or(-1);
  REQUIRE((result.lower <= value && value <= result.upper));
  return value;
}

/// The same links with random p, q and channels, among them sure links and ties.
Network with_random_values(Network network, std::mt19937_64& random) {
  const auto pick = [&](double usual) {
    const double values[] = {1, 1, 0.5, 0.5, usual, usual};
    return values[random() % 6];
  };
  for (std::size_t i = 0; i < network.nodes().size(); ++i) {
    network.set_q(i, pick(network.nodes()[i].q.value_or(1)));
  }
  for (std::size_t i = 0; i < network.links().size(); ++i) {
    network.set_p(i, pick(network.links()[i].p));
    if (random() % 5 == 0) network.set_channels(i, 1 + static_cast<int>(random() % 3));
  }
  return network;
}

}  // namespace

TEST_CASE("exact and enumerate give the capacities of the paper's networks") {
  const std::pair<const char*, double> known[] = {{"five-node", 1.21210899664154},
                                                  {"abilene", 0.828310052932805},
                                                  {"abilene-x2", 1.97709873527538},
                                                  {"nsfnet", 0.101339618055348},
                                                  {"surfnet", 1.42184219048273e-07}};
  for (const auto& [name, value] : known) {
    CAPTURE(name);
    CHECK_THAT(exact(paper_network(name)), near(value, 1e-12));
    CHECK_THAT(exact(paper_network(name), {.method = Method::enumerate}), near(value, 1e-12));
  }
}

TEST_CASE("CBC gives the five-node and Abilene capacities") {
  for (const Method method : {Method::enumerate, Method::exact}) {
    const CapacityOptions options{.method = method, .solver = SnapshotSolver::cbc};
    CHECK_THAT(exact(paper_network("five-node"), options), near(1.21210899664154));
    CHECK_THAT(exact(paper_network("abilene"), options), near(0.828310052932805));
  }
}

TEST_CASE("exact agrees with the brute force on random networks") {
  std::mt19937_64 random(1);
  for (int round = 0; round < 1500; ++round) {
    CAPTURE(round);
    const Network network = random_network(random, {3 + round % 6, 7 + round % 5, 1 + round % 3});
    const double expected = brute_force_capacity(network);
    REQUIRE_THAT(exact(network), near(expected, 1e-12));
    if (round % 10 != 0) continue;
    REQUIRE_THAT(exact(network, {.method = Method::enumerate}), near(expected, 1e-12));
  }
}

TEST_CASE("each reduction agrees with the brute force on networks built to trigger it") {
  const std::pair<const char*, const char*> shapes[] = {
      {"series", "s-a:2 a-b:3 b-c c-t:2 s-d d-c:2 d-e e-t"},
      {"parallel", "s-a s-a:2 a-b a-b s-b a-t b-t b-t:2"},
      {"dominated parallel", "s-a:2 s-b b-a s-c c-a a-t a-d d-t c-d"},
      {"dead ends", "s-a a-t s-b b-t a-b a-c c-d d-a t-e e-f f-t"},
      {"strands", "s-t:2 s-a s-b a-b a-t b-t s-c s-d c-d c-t d-t"},
      {"bridge", "s-a s-b a-b a-c b-c c-d d-e d-f e-f e-t f-t"},
      {"cut node", "s-a s-b a-b a-c b-c c-e c-f e-f e-t f-t"},
      {"caps", "s-a s-b a-b:4 a-c:3 b-c:3 c-t:4 b-t:3"},
      {"wide terminal", "s-a:4 s-b:3 a-b a-c b-c a-t c-t"},
      {"single path", "s-a a-b a-c b-c b-d c-e d-e d-t e-t a-t"},
      {"halved counts", "s-a:30 s-b a-b:2 a-t:30 b-t"}};
  std::mt19937_64 random(2);
  for (const auto& [name, links] : shapes) {
    for (int round = 0; round < 25; ++round) {
      CAPTURE(name, round);
      const Network network =
          round == 0 ? sketch(links) : with_random_values(sketch(links), random);
      REQUIRE_THAT(exact(network), near(brute_force_capacity(network), 1e-12));
    }
  }
}

TEST_CASE("exact agrees with plain box splitting on networks too large for the brute force") {
  std::mt19937_64 random(3);
  for (int round = 0; round < 60; ++round) {
    CAPTURE(round);
    const Network network = random_network(random, {9 + round % 4, 17, 1 + round % 2});
    REQUIRE_THAT(exact(network), near(capacity_by_boxes(network), 1e-11));
  }
}

TEST_CASE("threads and a full memo change nothing") {
  const Network network = grid(4, 5, 0.6, 0.9);
  const CapacityResult roomy = capacity(network, {.method = Method::exact, .threads = 1});
  const CapacityResult cramped =
      capacity(network, {.method = Method::exact, .threads = 2, .memory_limit = 16 << 10});
  CHECK_THAT(roomy.capacity.value_or(0), near(0.214513333605608, 1e-12));
  CHECK_THAT(cramped.capacity.value_or(0), near(0.214513333605608, 1e-12));
  CHECK(cramped.snapshots_solved > roomy.snapshots_solved);
}

TEST_CASE("exact takes long chains, rows of diamonds, many channels and faint links") {
  const Network chain = generated("chain:20000", 0.9999, 0.99999);
  const auto links = static_cast<double>(chain.links().size());
  CHECK_THAT(exact(chain), near(std::pow(0.9999, links) * std::pow(0.99999, links - 1)));

  Network diamonds;
  const std::size_t source = diamonds.add_node("s");
  std::size_t last = diamonds.add_node("0", 1);
  diamonds.add_link({source, last, 1});
  for (int i = 1; i <= 300; ++i) {
    const std::size_t next = diamonds.add_node(std::to_string(i), 1);
    const std::size_t side = diamonds.add_node("side " + std::to_string(i), 0.5);
    for (const auto& [from, to] : {std::pair(last, next), {last, side}, {side, next}}) {
      diamonds.add_link({from, to, 0.9});
    }
    last = next;
  }
  diamonds.set_terminals(source, last);
  CHECK_THAT(exact(diamonds), near(std::pow(0.9 + 0.1 * 0.81 * 0.5, 300)));

  const Network wide = sketch("s-t:1000 s-t:100000");
  CHECK_THAT(exact(wide), near(1000 * wide.links()[0].p + 100000 * wide.links()[1].p));

  // Only the six shortest paths count, each by itself.
  CHECK_THAT(exact(grid(3, 3, 1e-30, 0.5)), near(6 * 1e-120 * 0.125));
}

TEST_CASE("chains whose chance underflows leave the rest, and the upper bound, as they are") {
  Network network = sketch("s-a s-b a-b a-t b-t s-u u-x t-v v-x t-w w-x");
  for (std::size_t node = 0; node < network.nodes().size(); ++node) network.set_q(node, 0.9);
  for (std::size_t link = 5; link < 11; ++link) network.set_p(link, 1e-200);
  CHECK_THAT(exact(network), near(brute_force_capacity(network)));
  CHECK(capacity(generated("chain:5", 1e-200, 0.9)).upper > 0);
}

TEST_CASE("a target out of reach has capacity 0 by every method") {
  for (int method = 0; method <= static_cast<int>(Method::sample); ++method) {
    const CapacityResult result = capacity(sketch("s-a b-t"), {static_cast<Method>(method)});
    CHECK(result.exact);
    CHECK(result.capacity == 0.0);
    CHECK(result.upper == 0);
  }
}

TEST_CASE("policies are enumerated, and stay below the optimum") {
  std::mt19937_64 random(4);
  for (int round = 0; round < 30; ++round) {
    const Network network = random_network(random, {5, 8, 2});
    for (const Policy policy : {Policy::greedy, Policy::local}) {
      double expected = 0;
      for_each_snapshot(network, [&](const Snapshot& snapshot, double chance) {
        expected += chance * route(network, snapshot, {.policy = policy}).capacity;
      });
      REQUIRE_THAT(exact(network, {.policy = policy}), near(expected));
      REQUIRE(expected <= exact(network) * (1 + 1e-12));
    }
  }
}

TEST_CASE("options out of range are refused") {
  const Network network = sketch("s-t");
  CHECK_THROWS_AS(capacity(network, {.time_limit = -1}), InputError);
  CHECK_THROWS_AS(capacity(network, {.gap = std::nan("")}), InputError);
  CHECK_THROWS_AS(capacity(network, {.confidence = 1}), InputError);
  CHECK_THROWS_WITH(capacity(network, {.checkpoint = "file"}), has("exact, enumerate or sample"));
}

TEST_CASE("exact gives every reference value") {
  SKIP_UNLESS(has_data(), "needs the reference data");
  int checked = 0;
  for (const char* folder : {"networks", "networks/zoo"}) {
    for (const Expected& row : expected_in(folder)) {
      if (row.std_error > 0) continue;
      CAPTURE(row.file);
      CHECK_THAT(exact(read_network(row.file)), near(row.capacity));
      ++checked;
    }
  }
  CHECK(checked > 120);
}
