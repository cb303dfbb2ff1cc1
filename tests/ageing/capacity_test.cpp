// Long blocks with a coherence time, through capacity, the policies and upgrades.
#include <cmath>

#include "entcap/bulk.hpp"
#include "entcap/capacity.hpp"
#include "entcap/network_file.hpp"
#include "entcap/upgrades.hpp"
#include "network/valuation.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

/// Two links in a row, whose k-th freshest pairs go together.
Question two_links(double first, double second, int slots, double coherence) {
  Network network = parse_network("chain: {links: 2}", {.p = first, .q = 0.9});
  network.set_p(1, second);
  network.set_fidelity(0, 0.99);
  network.set_fidelity(1, 0.98);
  return {network, {.measure = Measure::bb84}, {.slots = slots, .coherence = coherence}};
}

/// Its C, from the negative binomial chance that the k-th freshest pair has each age.
double by_formula(const Question& question) {
  const std::vector<Link>& links = question.network.links();
  const Valuation valuation(question.network, question.value);
  const int slots = question.block.slots;
  std::vector<double> values;
  values.reserve(2 * static_cast<std::size_t>(slots));
  for (int ages = 0; ages < 2 * slots; ++ages) {
    values.push_back(
        valuation.value(0, {question.network.swap_gain(links[0].to),
                            werner_of(links[0].fidelity) * werner_of(links[1].fidelity) *
                                std::exp(-ages / question.block.coherence.value_or(0)),
                            2}));
  }
  double sum = 0;
  for (int k = 0; k < 30; ++k) {
    std::vector<double> chances[2];
    for (const int side : {0, 1}) {
      const double p = links[side].p;
      for (int age = 0; age < slots; ++age) {
        chances[side].push_back(age < k
                                    ? 0
                                    : std::exp(std::lgamma(age + 1) - std::lgamma(k + 1) -
                                               std::lgamma(age - k + 1) + (k + 1) * std::log(p) +
                                               (age - k) * std::log1p(-p)));
      }
    }
    for (int a = 0; a < slots; ++a) {
      for (int b = 0; b < slots; ++b) sum += chances[0][a] * chances[1][b] * values[a + b];
    }
  }
  return sum / slots;
}

bool covers(const std::optional<Interval>& interval, double value) {
  return interval && interval->low <= value && value <= interval->high;
}

}  // namespace

TEST_CASE("a long block's estimate and bounds hold the value of a formula") {
  for (const auto& [p, coherence] :
       {std::pair(0.02, 2000.0), {1e-5, 2000.0}, {0.02, 200.0}, {0.02, 1e9}}) {
    const Question question = two_links(p, p / 2, 300, coherence);
    const double expected = by_formula(question);
    CAPTURE(p, coherence);
    for (const Policy policy : {Policy::optimal, Policy::greedy, Policy::local}) {
      const CapacityResult result = capacity_of(
          question,
          {.method = Method::sample, .policy = policy, .samples = 40'000, .confidence = 0.999});
      CHECK(covers(result.interval, expected));
      CHECK_THAT(result.capacity.value_or(0), near(expected, 0.05));
    }
    const CapacityResult bounded = capacity_of(question, {.method = Method::bounds});
    CHECK(bounded.lower > 0);
    CHECK(bounded.lower <= expected);
    CHECK(bounded.upper >= expected);
  }
}

TEST_CASE("an exact run that cannot finish a long block still bounds it") {
  Question question = two_links(0.02, 0.01, 300, 2000);
  const double expected = by_formula(question);
  for (const std::size_t link : {0, 1}) question.network.set_memories(link, 100);
  const CapacityResult result = capacity_of(question, {Method::exact});
  CHECK(result.stop == Stop::too_large);
  CHECK(result.lower > 0);
  CHECK(result.lower <= expected);
  CHECK(result.upper >= expected);
}

TEST_CASE("a coherence time far beyond the block gives the value without decay") {
  const Question slight = two_links(0.02, 0.01, 300, 1e9);
  const CapacityResult result = capacity_of(slight);
  CHECK(result.lower <= by_formula(slight));
  CHECK(result.upper >= by_formula(slight));
  CHECK_THAT(result.capacity.value_or(0), near(by_formula(slight), 1e-5));
  CHECK(result.samples < 100'000);
  const Question none = two_links(0.02, 0.01, 300, 1e15);
  CHECK(capacity_of(none).exact);
  CHECK_THAT(capacity_of(none).capacity.value_or(0), near(by_formula(none), 1e-9));
}

TEST_CASE("on a mesh with two demands, drawn ages agree with snapshots that list every age") {
  Question question{
      parse_network("grid: {rows: 3, cols: 3}", {.p = 0.08, .q = 0.9, .fidelity = 0.99}),
      {.measure = Measure::bb84},
      {.slots = 50, .lifetime = 60, .coherence = 600}};
  question.network.set_q(0, 0.9);
  question.network.set_q(8, 0.9);
  question.network.add_demand({2, 6, 2});
  constexpr int rows = 1500;
  double mean = 0;
  double square = 0;
  for (const double value : snapshot_capacities(question, draw_snapshots(question, rows, 5),
                                                {.policy = Policy::greedy})) {
    mean += value / 50 / rows;
    square += value * value / 2500 / rows;
  }
  const CapacityResult greedy =
      capacity_of(question, {.method = Method::sample, .policy = Policy::greedy, .samples = 6000});
  CHECK(std::abs(greedy.capacity.value_or(0) - mean) <
        4 * std::sqrt((square - mean * mean) / rows));
  const CapacityOptions options{.method = Method::sample, .samples = 200, .threads = 1};
  const CapacityResult result = capacity_of(question, options);
  CapacityOptions threaded = options;
  threaded.threads = 3;
  CHECK(capacity_of(question, threaded).capacity == result.capacity);
}

TEST_CASE("the upgrades of a long block are the formula's slopes") {
  const Question question = two_links(0.02, 0.01, 300, 2000);
  const auto slope = [&](const std::function<void(Network&, double)>& change) {
    Question up = question;
    Question down = question;
    change(up.network, 1e-6);
    change(down.network, -1e-6);
    return (by_formula(up) - by_formula(down)) / 2e-6;
  };
  const Upgrades found = upgrades_of(question, {.samples = 30'000, .confidence = 0.999});
  CHECK(found.routing_gap == 0);
  CHECK(covers(found.capacity.interval, by_formula(question)));
  CHECK(covers(found.repeaters.at(0).by_q.interval, by_formula(question) / 0.9));
  for (const LinkUpgrade& upgrade : found.links) {
    const Link& link = question.network.links()[upgrade.link];
    const double by_p =
        slope([&](Network& n, double step) { n.set_p(upgrade.link, link.p + step); });
    CHECK(covers(upgrade.by_p.interval, by_p));
    CHECK_THAT(upgrade.by_p.value, near(by_p, 0.05));
    CHECK(
        covers(upgrade.by_fidelity.value_or(Figure()).interval, slope([&](Network& n, double step) {
                 n.set_fidelity(upgrade.link, link.fidelity + step);
               })));
    Question wider = question;
    wider.network.set_channels(upgrade.link, 2);
    const double gain =
        capacity_of(wider, {.method = Method::sample, .samples = 200'000}).capacity.value_or(0) -
        by_formula(question);
    CHECK_THAT(upgrade.extra_channel.value, near(gain, 0.05));
  }
}
