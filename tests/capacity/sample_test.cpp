#include <cmath>

#include "capacity/sampling/design.hpp"
#include "capacity/sampling/moments.hpp"
#include "capacity/sampling/schedule.hpp"
#include "solvers/router.hpp"
#include "tests/capacity/reference.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_networks.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

Interval interval_of(const CapacityResult& result) {
  REQUIRE(result.interval);
  return result.interval.value_or(Interval{});
}

/// The sanitizers make a run ten times as slow, and there it is the code that is on trial.
#ifdef __SANITIZE_ADDRESS__
constexpr std::uint64_t seed_count = 30;
constexpr double least_coverage = 0.8;
#else
constexpr std::uint64_t seed_count = 1000;
constexpr double least_coverage = 0.93;
#endif

/// The share of the seeds in which the interval holds the exact value.
double covered(const Network& network, CapacityOptions options) {
  const double value = capacity(network, {Method::exact}).capacity.value_or(-1);
  options.method = Method::sample;
  options.threads = 1;
  int count = 0;
  for (options.seed = 1; options.seed <= seed_count; ++options.seed) {
    const Interval interval = interval_of(capacity(network, options));
    count += interval.low <= value && value <= interval.high ? 1 : 0;
  }
  return static_cast<double>(count) / seed_count;
}

}  // namespace

TEST_CASE("intervals keep their coverage on an ordinary network") {
  CHECK(covered(paper_network("abilene"), {.samples = 1000}) >= least_coverage);
  CHECK(covered(paper_network("abilene"), {.gap = 0.05}) >= least_coverage);
}

TEST_CASE("intervals keep their coverage on a rare network") {
  CHECK(covered(paper_network("surfnet"), {.samples = 1000}) >= least_coverage);
  CHECK(covered(paper_network("surfnet"), {.gap = 0.02}) >= least_coverage);
}

TEST_CASE("intervals keep their coverage on a nearly certain network") {
  CHECK(covered(grid(2, 3, 0.9999, 0.9), {.samples = 1000}) >= least_coverage);
  CHECK(covered(grid(2, 3, 0.999, 0.9), {.gap = 0.005}) >= least_coverage);
}

TEST_CASE("on outcomes of 0 and 1 the interval holds Wilson's, and ends half a step above it") {
  // Newcombe (1998), 81 of 263: 0.2553 to 0.3662 with the normal quantile.
  Moments moments;
  for (int i = 0; i < 263; ++i) moments.add(i < 81 ? 1 : 0);
  const Range interval = unit_interval(moments, 0.95);
  CHECK((0.245 < interval.lower && interval.lower < 0.2553));
  CHECK_THAT(interval.upper - 0.5 / 263, near(0.3662, 2e-3));

  const Range unseen = unit_interval({.count = 1000}, 0.95);
  CHECK(unseen.lower == 0);
  CHECK(unseen.upper > 3.0 / 1000);
}

TEST_CASE("the sampler inverts the binomial distribution, also for many channels") {
  for (const int channels : {1, 2, 7, 1000, 100'000}) {
    for (const double p : {0.0, 1e-12, 0.3, 0.999, 1.0}) {
      Network network = sketch("s-t");
      network.set_p(0, p);
      network.set_channels(0, channels);
      const SnapshotSampler sampler{PairCounts(network)};
      double mean = 0;
      for (int i = 0; i < 10'000; ++i) mean += sampler.pairs(0, (i + 0.5) / 10'000) / 1e4;
      CAPTURE(channels, p);
      CHECK(std::abs(mean - p * channels) < 1e-3 * std::sqrt(channels));
      CHECK_THAT(sampler.chance_up(0), near(0 - std::expm1(channels * std::log1p(-p))));
    }
  }
}

TEST_CASE("planted draws are unbiased and bounded, whichever links are merged") {
  std::mt19937_64 seeds(1);
  const Deadline never;
  int planted = 0;
  for (int round = 0; round < 40; ++round) {
    Network network = random_network(seeds, {6, 9, 2});
    for (std::size_t i = 0; i < network.links().size(); ++i) {
      if (seeds() % 3 != 0) network.set_p(i, network.links()[i].p / 20);
    }
    const SnapshotSampler sampler{PairCounts(network)};
    const auto planting = Planting::merging(round % 2 == 0 ? 2 : 0.3, LossGraph(network), sampler);
    if (!planting) continue;
    ++planted;
    const Question question{network};
    const auto router = make_router(question, SnapshotSolver::paths, Policy::optimal, never);
    const Stratum stratum{.planting = planting};
    DrawScratch scratch;
    Moments moments;
    double largest = 0;
    for (int i = 0; i < 20000; ++i) {
      Random random(round, i);
      double value = 0;
      stratum.draw(sampler, random, scratch, [&](const LazySnapshot& drawn, double weight) {
        const Snapshot& snapshot = drawn.whole(scratch.whole);
        value = weight * router->settled_value(snapshot).lower;
        if (i % 20 != 0) return;
        for (const Path& path : router->routing(snapshot, Router::no_limit).paths)
          largest = std::max(largest, weight * path.gain);
      });
      moments.add(value / planting->path_worth());
    }
    CAPTURE(round);
    REQUIRE(largest <= planting->path_worth() * (1 + 1e-12));
    const double expected = brute_force_capacity(network) / planting->path_worth();
    REQUIRE(std::abs(moments.mean - expected) < 4.5 * std::sqrt(moments.variance() / 20000) + 2e-4);
  }
  CHECK(planted > 20);
}

TEST_CASE("split draws are unbiased") {
  std::mt19937_64 seeds(2);
  const Deadline never;
  int split = 0;
  for (int round = 0; round < 30; ++round) {
    const Network network = round == 0 ? grid(2, 14, 0.4, 0.9) : random_network(seeds, {12, 15, 2});
    const double expected = capacity(network, {Method::exact}).capacity.value_or(0);
    if (expected == 0) continue;
    const SnapshotSampler sampler{PairCounts(network)};
    Random trials(0, round);
    const auto splitting = Splitting::calibrated(LossGraph(network), sampler, trials, never);
    if (!splitting) continue;
    split += splitting->weight() < 1 ? 1 : 0;
    const Question question{network};
    const auto router = make_router(question, SnapshotSolver::paths, Policy::optimal, never);
    const Stratum stratum{.splitting = splitting};
    DrawScratch scratch;
    Moments moments;
    for (int i = 0; i < 20000; ++i) {
      Random random(round + 1, i);
      double sum = 0;
      stratum.draw(sampler, random, scratch, [&](const LazySnapshot& drawn, double weight) {
        sum += weight * router->settled_value(drawn.whole(scratch.whole)).lower;
      });
      moments.add(sum / expected);
    }
    CAPTURE(round);
    REQUIRE(std::abs(moments.mean - 1) < 4.5 * std::sqrt(moments.variance() / 20000) + 1e-9);
  }
  CHECK(split > 10);
}

TEST_CASE("a rare connection across a mesh gets a narrow interval") {
  const CapacityResult result =
      capacity(grid(16, 16, 0.37, 1), {.method = Method::sample, .samples = 50'000});
  CHECK(interval_of(result).high < 1e-4);
  CHECK(interval_of(result).high < 2 * interval_of(result).low);
}

TEST_CASE("the forecast has mean 0, and lowers the variance") {
  const Network network = sketch("s-a:3 s-b:2 s-t a-b a-t:2 b-t:3");
  const SnapshotSampler sampler{PairCounts(network)};
  std::vector<Snapshot> pilot(2000);
  std::vector<double> values;
  Random random(1, 0);
  for (Snapshot& snapshot : pilot) {
    sampler.draw(random, snapshot);
    values.push_back(route(network, snapshot).capacity);
  }
  const std::vector<LazySnapshot> drawn(pilot.begin(), pilot.end());
  const Controls controls(Problem({network}), drawn, values);
  const double value = brute_force_capacity(network);
  double mean = 0;
  double plain = 0;
  double controlled = 0;
  for_each_snapshot(network, [&](const Snapshot& snapshot, double chance) {
    const double error = brute_force_snapshot(network, snapshot) - value;
    const double forecast = controls.forecast(LazySnapshot(snapshot));
    REQUIRE(
        (controls.range().lower - 1e-12 <= forecast && forecast <= controls.range().upper + 1e-12));
    mean += chance * forecast;
    plain += chance * error * error;
    controlled += chance * std::pow(error - forecast, 2);
  });
  CHECK(std::abs(mean) < 1e-13);
  CHECK(controlled < plain / 4);
}

TEST_CASE("a seed gives the same digits on any number of threads") {
  for (const Network& network : {grid(5, 5, 0.6, 0.9), paper_network("surfnet")}) {
    CapacityOptions options{.method = Method::sample, .samples = 50'001, .seed = 7, .threads = 1};
    const CapacityResult one = capacity(network, options);
    options.threads = 2;
    const CapacityResult two = capacity(network, options);
    options.seed = 8;
    CHECK(one.samples == 50'001);
    CHECK(one.capacity == two.capacity);
    CHECK(one.interval == two.interval);
    CHECK(one.capacity != capacity(network, options).capacity);
  }
}

TEST_CASE("blocks hold every sample once") {
  for (const std::uint64_t samples : {1, 31, 32, 33, 72, 1000, 1'000'003}) {
    for (const double cost : {10.0, 3e4, 1e9}) {
      const Schedule schedule(samples, cost);
      CHECK(schedule.start(schedule.blocks()) == samples);
      CHECK(schedule.start(schedule.blocks() - 1) < samples);
    }
  }
}

TEST_CASE("a rare shortcut that outweighs the usual paths is not missed") {
  Network network = sketch("s-a s-b a-b a-t b-t s-t");
  network.set_q(2, 1e-9);
  network.set_q(3, 1e-9);
  network.set_p(5, 1e-7);
  const double value = brute_force_capacity(network);
  const Interval interval = interval_of(
      capacity(network, {.method = Method::sample, .samples = 20000, .confidence = 0.999}));
  CHECK((interval.low <= value && value <= interval.high));
  CHECK(interval.high < 1.01 * interval.low);
}
