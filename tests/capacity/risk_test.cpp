// Intervals that hold by a theorem, and samples that draw only what they touch.
#include <cmath>
#include <random>

#include "capacity/sampling/moments.hpp"
#include "capacity/sampling/proven_interval.hpp"
#include "capacity/sampling/two_levels.hpp"
#include "entcap/network_file.hpp"
#include "solvers/lazy/lazy_solver.hpp"
#include "tests/capacity/reference.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

Network lattice(int size, int offset, double p, double q, int channels = 1) {
  Network network = grid(size, size, p, q, channels);
  network.set_q(network.source(), q);
  network.set_q(network.target(), q);
  const int first = (size - offset) / 2;
  network.set_terminals(first * (size + 1), (first + offset) * (size + 1));
  return network;
}

/// Knows a value of 0.3 only to lie from 0.2 to 0.6, until it is given steps.
class Vague : public Router {
 public:
  Range value(const Snapshot&, Effort& effort) override {
    searches += effort.steps > 0 ? 1 : 0;
    return effort.steps > 0 ? Range::exactly(0.3) : Range{0.2, 0.6};
  }
  Routing routing(const Snapshot&, std::uint64_t) override { return {}; }

  int searches = 0;
};

}  // namespace

TEST_CASE("a proven interval holds at every sample size at once, also with a bad centre") {
  std::mt19937_64 random(31);
  for (const auto& [chance, centre] :
       {std::pair{0.5, 0.5}, {0.003, 0.0}, {0.003, 0.4}, {0.99, 1.0}}) {
    int missed = 0;
    for (int run = 0; run < 200; ++run) {
      Moments moments;
      bool held = true;
      for (int next_look = 1; moments.count < 3000; next_look += 1 + next_look / 8) {
        while (static_cast<int>(moments.count) < next_look)
          moments.add(std::bernoulli_distribution(chance)(random) ? 1 : 0);
        const double guess = centre;
        const Range interval = proven_interval(moments, moments, {0, 1}, {&guess, 1}, 0.2);
        held = held && interval.lower <= chance && chance <= interval.upper;
      }
      missed += held ? 0 : 1;
    }
    CAPTURE(chance, centre);
    CHECK(missed <= 20);
  }
  // Hoeffding's interval for one size alone, with this variance, has the half-width √(ln(2 / risk)
  // / 2n).
  const Moments half{1'000'000, 0.5, 250'000};
  const double width = proven_interval(half, half, {0, 1}, std::vector{0.5}, 1e-9).width();
  CHECK(
      (2 * std::sqrt(std::log(2e9) / 2e6) < width && width < 2.3 * std::sqrt(std::log(2e9) / 2e6)));
}

TEST_CASE("a risk gives proven intervals that hold, for each design and under a policy") {
  const Network shortcut = read_network(source_file("tests/networks/shortcut-inside.yaml"));
  for (const Network& network :
       {paper_network("nsfnet"), paper_network("surfnet"), shortcut, grid(2, 12, 0.4, 1)}) {
    // The shortcut's exact value takes half a minute.
    const double value = network == shortcut
                             ? 3.92279351026e-6
                             : capacity(network, {Method::exact}).capacity.value_or(0);
    for (std::uint64_t seed = 1; seed <= 5; ++seed) {
      const CapacityResult result = capacity(
          network, {.method = Method::sample, .samples = 20'000, .seed = seed, .risk = 1e-3});
      const Interval interval = result.interval.value_or(Interval{});
      CHECK((interval.proven && interval.allows_for_unseen && interval.confidence == 0.999));
      CHECK((interval.low <= value && value <= interval.high));
    }
  }
  const Network abilene = paper_network("abilene");
  const double greedy =
      capacity(abilene, {.method = Method::exact, .policy = Policy::greedy}).lower;
  const CapacityResult result = capacity(
      abilene, {.method = Method::sample, .policy = Policy::greedy, .gap = 0.02, .risk = 1e-6});
  const Interval interval = result.interval.value_or(Interval{});
  CHECK(result.stop == Stop::gap);
  CHECK(
      (interval.low <= greedy && greedy <= interval.high && interval.low >= 0.98 * interval.high));
}

TEST_CASE("the program points from wide bounds to --risk, which a split checkpoint refuses") {
  const Scratch scratch;
  std::vector<std::string> words{"capacity", "grid:14x14", "--p",    "0.35",      "--q",
                                 "1",        "--method",   "sample", "--samples", "500"};
  CHECK_THAT(run_entcap(words).out, has("--risk 1e-9"));
  words.insert(words.end(), {"--checkpoint", scratch.path("split")});
  REQUIRE(run_entcap(words).exit_code == 0);
  words.insert(words.end(), {"--risk", "1e-9"});
  CHECK_THAT(run_entcap(words).err, has("no proven range"));
  words[11] = scratch.path("new");
  CHECK_THAT(run_entcap(words).out, has("fails with probability 1e-09 at most"));
}

TEST_CASE("two levels are unbiased, and search only a share of the snapshots") {
  Vague router;
  const Snapshot none;
  Moments moments;
  for (int i = 0; i < 40'000; ++i) {
    Random random(1, i);
    const Range value = two_level_value(router, LazySnapshot(none), 2, 8, i, random);
    REQUIRE(value.exact());
    moments.add(value.lower);
  }
  CHECK(std::abs(moments.mean - 0.6) < 4 * std::sqrt(moments.variance() / 40'000));
  CHECK_THAT(router.searches, near(4000, 0.1));
}

TEST_CASE("the lazy solver agrees with the one that sees the whole snapshot") {
  std::mt19937_64 random(32);
  const Deadline never;
  int refined = 0;
  for (int round = 0; round < 24; ++round) {
    Network network = lattice(11, 4 + round % 3, 0.5 + 0.05 * (round % 5), round % 8 == 0 ? 1 : 0.9,
                              1 + round % 3 / 2);
    for (std::size_t node = 0; round % 2 == 1 && node < network.nodes().size(); ++node) {
      network.set_q(node, std::uniform_real_distribution(0.6, 1.0)(random));
    }
    const SnapshotSampler sampler{PairCounts(network)};
    LazySolver solver(LossGraph(network), never);
    for (int draw = 0; draw < 25; ++draw) {
      const LazySnapshot snapshot(sampler, random());
      Snapshot whole;
      const double expected = route(network, snapshot.whole(whole)).capacity;
      const auto holding = [&](Effort effort) {
        const Range range = solver.optimum(snapshot, effort);
        REQUIRE((range.lower <= expected * (1 + 1e-10) && expected <= range.upper * (1 + 1e-10)));
        return range;
      };
      CAPTURE(round, draw);
      const Range quick = holding({});
      refined += quick.exact() ? 0 : 1;
      holding({300});
      holding({1'000'000, (quick.lower + quick.upper) / 2});
      REQUIRE(holding({100'000'000}).gap() < 1e-5);
      Effort effort;
      if (round % 2 == 0) continue;
      REQUIRE_THAT(
          solver.greedy(snapshot, effort).lower,
          near(route(network, whole, {.policy = Policy::greedy, .time_limit = 0}).capacity));
    }
  }
  CHECK(refined > 100);
}

TEST_CASE("a large lattice gives the same digits on any number of threads, under every policy") {
  for (const Network& network : {lattice(40, 6, 0.6, 0.9), lattice(7, 4, 0.6, 0.9, 30)}) {
    for (const Policy policy : {Policy::optimal, Policy::greedy, Policy::local}) {
      CapacityOptions options{
          .method = Method::sample, .policy = policy, .samples = 3000, .threads = 1};
      const CapacityResult one = capacity(network, options);
      options.threads = 2;
      CHECK(one.capacity > 0.001);
      CHECK(one.capacity == capacity(network, options).capacity);
    }
  }
}

TEST_CASE("auto stops at an ample precision, and says how to get more") {
  const Outcome outcome = run_entcap({"capacity", "grid:5x5", "--p", "0.9", "--q", "0.9",
                                      "--channels", "3000", "--time-limit", "20"});
  CHECK_THAT(outcome.out, has("lower --gap"));
}
