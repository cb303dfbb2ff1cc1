#include "entcap/upgrades.hpp"

#include <cmath>
#include <map>

#include "tests/capacity/reference.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_networks.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

/// Every figure, under a name that does not depend on the ranking.
std::map<std::string, Figure> by_name(const Upgrades& upgrades) {
  std::map<std::string, Figure> figures{{"C", upgrades.capacity},
                                        {"connected", upgrades.connected}};
  for (const LinkUpgrade& link : upgrades.links) {
    figures["p " + std::to_string(link.link)] = link.by_p;
    figures["channel " + std::to_string(link.link)] = link.extra_channel;
  }
  for (const RepeaterUpgrade& repeater : upgrades.repeaters) {
    figures["q " + std::to_string(repeater.node)] = repeater.by_q;
  }
  return figures;
}

}  // namespace

TEST_CASE("derivatives agree with finite differences of the brute force") {
  std::mt19937_64 random(1);
  for (int round = 0; round < 60; ++round) {
    CAPTURE(round);
    const Network network = random_network(random, {5, 7, 2});
    const double value = brute_force_capacity(network);
    const Upgrades found = upgrades(network);
    REQUIRE(found.exact);
    REQUIRE(found.links.size() == 7);
    REQUIRE(found.repeaters.size() == 3);
    for (const LinkUpgrade& upgrade : found.links) {
      const Link& link = network.links()[upgrade.link];
      const double step = link.p < 0.9 ? 1e-7 : -1e-7;
      Network better = network;
      better.set_p(upgrade.link, link.p + step);
      REQUIRE(std::abs(upgrade.by_p.value - (brute_force_capacity(better) - value) / step) < 1e-6);
      Network wider = network;
      wider.set_channels(upgrade.link, link.channels + 1);
      REQUIRE(std::abs(upgrade.extra_channel.value - (brute_force_capacity(wider) - value)) <
              1e-13);
      REQUIRE(upgrade.by_p.value <= found.links.front().by_p.value);
    }
    for (const RepeaterUpgrade& upgrade : found.repeaters) {
      const double q = network.swap_gain(upgrade.node);
      const double step = q < 1 ? 1e-7 : -1e-7;
      Network better = network;
      better.set_q(upgrade.node, q + step);
      REQUIRE(std::abs(upgrade.by_q.value - (brute_force_capacity(better) - value) / step) < 1e-7);
    }
  }
}

TEST_CASE("the distribution and the chance of a connection agree with the brute force") {
  std::mt19937_64 random(2);
  for (int round = 0; round < 40; ++round) {
    CAPTURE(round);
    const Network network = random_network(random, {5, 8, 2});
    const Upgrades found = upgrades(network);
    REQUIRE(found.distribution_exact);
    const double threshold = 0.7071 * found.capacity.value;
    double connected = 0;
    double above = 0;
    for_each_snapshot(network, [&](const Snapshot& snapshot, double chance) {
      const double value = brute_force_snapshot(network, snapshot);
      connected += value > 0 ? chance : 0;
      above += value > threshold ? chance : 0;
    });
    double total = 0;
    double mean = 0;
    for (const CapacityBin& bin : found.distribution) {
      total += bin.probability;
      mean += bin.probability * bin.capacity;
      above -= bin.capacity > threshold ? bin.probability : 0;
    }
    REQUIRE_THAT(found.connected.value, near(connected));
    REQUIRE_THAT(total, near(1));
    REQUIRE_THAT(mean, near(found.capacity.value));
    REQUIRE(std::abs(above) < 1e-12);
  }
}

TEST_CASE("a network with no links has nothing to upgrade") {
  for (const Method method : {Method::exact, Method::sample}) {
    const Upgrades found = upgrades(sketch(""), {.method = method, .samples = 10});
    CHECK(found.capacity.value == 0);
    CHECK(found.links.empty());
  }
}

TEST_CASE("sampled intervals hold the exact figures, on ordinary, tied and rare networks") {
  std::mt19937_64 random(3);
  std::vector<Network> networks{paper_network("five-node"), paper_network("surfnet"),
                                grid(3, 4, 0.7, 0.9), grid(3, 3, 0.01, 0.8, 3)};
  for (int i = 0; i < 30; ++i) networks.push_back(random_network(random, {7, 12, 2}));
  for (std::size_t i = 0; i < networks.size(); ++i) {
    const std::map<std::string, Figure> exact = by_name(upgrades(networks[i]));
    const Upgrades sampled =
        upgrades(networks[i], {.method = Method::sample, .samples = 10'000, .confidence = 0.99999});
    REQUIRE_FALSE(sampled.exact);
    for (const auto& [name, figure] : by_name(sampled)) {
      CAPTURE(i, name);
      const Interval interval = figure.interval.value_or(Interval{1, 0});
      const double rounding = 1e-8 * exact.at("C").value;
      REQUIRE(interval.low <= exact.at(name).value + rounding);
      REQUIRE(interval.high >= exact.at(name).value - rounding);
    }
    const Interval best = sampled.links.front().by_p.interval.value_or(Interval{0, 1});
    if (i < 4) REQUIRE(best.high < 1.3 * best.low);
  }
}

TEST_CASE("with a risk, no interval of sampled upgrades misses its exact value") {
  for (const Network& network : {grid(3, 3, 0.5, 0.9, 2), paper_network("surfnet")}) {
    const Upgrades exact = upgrades(network, {Method::exact});
    for (std::uint64_t seed = 1; seed <= 10; ++seed) {
      const Upgrades found = upgrades(
          network, {.method = Method::sample, .samples = 2000, .seed = seed, .risk = 1e-4});
      const Interval best = found.links.front().by_p.interval.value_or(Interval());
      REQUIRE((best.proven && best.low > best.high / 5));
      for (const LinkUpgrade& link : found.links) {
        const double truth =
            std::ranges::find(exact.links, link.link, &LinkUpgrade::link)->by_p.value;
        const Interval interval = link.by_p.interval.value_or(Interval());
        REQUIRE((interval.low <= truth && truth <= interval.high));
      }
    }
  }
}
