// Upgrades for any question, and on large networks.
#include <cmath>

#include "entcap/network_file.hpp"
#include "entcap/upgrades.hpp"
#include "tests/capacity/reference.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

template <class Item>
const Item& entry_of(const std::vector<Item>& items, std::size_t Item::*index, std::size_t wanted) {
  return *std::find_if(items.begin(), items.end(),
                       [&](const Item& item) { return item.*index == wanted; });
}

void require_holds(const Figure& sampled, double exact, double slack) {
  const Interval interval = sampled.interval.value_or(Interval{1, 0});
  REQUIRE((interval.low <= exact + slack && exact - slack <= interval.high));
}

}  // namespace

TEST_CASE("upgrades of any question agree with the brute force's slopes, exactly and by sampling") {
  std::mt19937_64 random(71);
  for (int round = 0; round < 36; ++round) {
    Question question = random_question(random, {4, 5, 1, round % 4 == 3}, 1 + round % 2);
    // A function with jumps has no slope to compare.
    if (question.value.function) question.value = {Measure::bb84};
    if (round % 3 == 0)
      question.block = {2, 3.0, round % 2 == 0 ? std::optional(30.0) : std::nullopt};
    const Network& network = question.network;
    const double value = brute_force_total(question);
    const auto slope = [&](double from, const std::function<void(Network&, double)>& set) {
      const double to = from + 0x1p-20 > 1 ? from - 0x1p-20 : from + 0x1p-20;
      Question changed = question;
      set(changed.network, to);
      return (brute_force_total(changed) - value) / (to - from);
    };
    const Upgrades exact = upgrades_of(question, {.method = Method::exact, .threads = 1});
    const Upgrades sampled = upgrades_of(
        question, {.method = Method::sample, .samples = 1500, .confidence = 0.99999, .threads = 1});
    const auto check = [&](const Figure& found, const Figure& estimated, double expected) {
      REQUIRE(std::abs(found.value - expected) <= 1e-4 * (expected + value) + 1e-9);
      require_holds(estimated, expected, 1e-4 * (expected + value) + 1e-9);
    };
    CAPTURE(round);
    REQUIRE(exact.exact);
    check(exact.capacity, sampled.capacity, value);
    double mean = 0;
    for (const CapacityBin& bin : exact.distribution) mean += bin.probability * bin.capacity;
    REQUIRE_THAT(mean, near(value, 1e-9));
    for (const LinkUpgrade& found : exact.links) {
      const std::size_t i = found.link;
      const LinkUpgrade& estimated = entry_of(sampled.links, &LinkUpgrade::link, i);
      check(found.by_p, estimated.by_p,
            slope(network.links()[i].p, [&](Network& n, double p) { n.set_p(i, p); }));
      Question wider = question;
      wider.network.set_channels(i, 2);
      check(found.extra_channel, estimated.extra_channel, brute_force_total(wider) - value);
      REQUIRE(found.by_fidelity.has_value() == (question.value.measure != Measure::pairs));
      if (!found.by_fidelity) continue;
      check(
          *found.by_fidelity, estimated.by_fidelity.value_or(Figure{}),
          slope(network.links()[i].fidelity, [&](Network& n, double f) { n.set_fidelity(i, f); }));
    }
    for (const RepeaterUpgrade& found : exact.repeaters) {
      const std::size_t i = found.node;
      const RepeaterUpgrade& estimated = entry_of(sampled.repeaters, &RepeaterUpgrade::node, i);
      check(found.by_q, estimated.by_q,
            slope(network.swap_gain(i), [&](Network& n, double q) { n.set_q(i, q); }));
      if (!found.by_swap_quality) continue;
      check(*found.by_swap_quality, estimated.by_swap_quality.value_or(Figure{}),
            slope(network.nodes()[i].swap_quality,
                  [&](Network& n, double s) { n.set_swap_quality(i, s); }));
    }
  }
}

TEST_CASE("sampled upgrades of a large network hold the exact figures of the part that matters") {
  const Network core = sketch("s-a s-b:2 a-b a-c b-d c-d:2 c-t d-t a-d");
  Network large = core;
  for (std::size_t last = 2; large.links().size() < 700;) {
    const std::size_t next = large.add_node(std::to_string(large.nodes().size()), 0.9);
    large.add_link({last, next, 0.5});
    last = next;
  }
  const Upgrades exact = upgrades(core);
  const Upgrades sampled =
      upgrades(large, {.method = Method::sample, .samples = 20'000, .confidence = 0.9999});
  for (const LinkUpgrade& found : exact.links) {
    const LinkUpgrade& estimated = entry_of(sampled.links, &LinkUpgrade::link, found.link);
    require_holds(estimated.by_p, found.by_p.value, 0);
    require_holds(estimated.extra_channel, found.extra_channel.value, 0);
    CHECK_THAT(estimated.by_p.value, near(found.by_p.value, 0.2));
  }
  for (const RepeaterUpgrade& found : exact.repeaters) {
    require_holds(entry_of(sampled.repeaters, &RepeaterUpgrade::node, found.node).by_q,
                  found.by_q.value, 0);
  }
}

TEST_CASE("the slope in p is right in a block of many tries, also where p is near 0 or 1") {
  for (const double p : {1e-9, 1e-8, 1e-6, 1 - 1e-6, 1 - 1e-8}) {
    CAPTURE(p);
    const Question chain{.network = parse_network(
                             "source: s\ntarget: t\nlinks: [{from: s, to: a}, {from: a, to: t}]",
                             {.p = p, .q = 1, .channels = 25'000}),
                         .block = {.slots = 4}};
    // One more success on a link counts if its other tries have fewer than the second link. Count
    // the rarer outcome, of which there are hardly ever ten.
    const double tries = 100'000;
    const double rare = std::min(p, 1 - p);
    const auto chance = [&](double of, int count) {
      double product = std::exp((of - count) * std::log1p(-rare));
      for (int k = 0; k < count; ++k) product *= (of - k) * rare / (k + 1);
      return product;
    };
    double counts = 0;
    for (int own = 0; own < 10; ++own) {
      for (int other = 0; other < 10; ++other) {
        if (p < 0.5 ? own < other : own >= other)
          counts += chance(tries - 1, own) * chance(tries, other);
      }
    }
    const Upgrades worth = upgrades_of(chain, {Method::exact});
    REQUIRE(worth.exact);
    CHECK_THAT(worth.links.front().by_p.value, near(25'000 * counts, 1e-4));
  }
}
