// Estimates of the fair rate, beside the exact one.
#include <atomic>
#include <limits>

#include "entcap/network_source.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

/// Three demands across a grid of 3 × 3.
Question three_across(const std::vector<double>& weights, double p = 0.7, int channels = 1) {
  Network network = load_network("grid:3x3", {.p = p, .q = 0.9, .channels = channels});
  network.add_demand({2, 6});
  network.add_demand({1, 7});
  Question question = reweighted({network}, weights);
  question.objective = Objective::fair;
  return question;
}

double exact_fair_rate(const Question& question) {
  const CapacityResult result = capacity_of(question, {.method = Method::exact, .threads = 1});
  REQUIRE(result.exact);
  return result.capacity.value_or(0);
}

/// On so small a network the parting bounds would close, and leave no interval to test. With this
/// clock they have no time.
CapacityResult sampled_without_bounds(const Question& question, CapacityOptions options) {
  std::atomic<int> seconds = 0;
  options.method = Method::sample;
  options.time_limit = std::numeric_limits<double>::infinity();
  options.clock = [&] { return ++seconds; };
  return capacity_of(question, options);
}

bool holds(const std::optional<Interval>& interval, double value) {
  return interval && interval->low <= value * (1 + 1e-9) && value * (1 - 1e-9) <= interval->high;
}

double gap_of(const CapacityResult& result) {
  const Interval interval = result.interval.value_or(Interval{0, 1});
  return 1 - interval.low / interval.high;
}

}  // namespace

TEST_CASE("intervals of a sampled fair rate keep their coverage over 200 seeds") {
  struct Case {
    const char* name;
    Question question;
    double widest_gap;
  };
  for (const auto& [name, question, widest_gap] :
       {Case{"all bind", three_across({1, 1, 1.5}), 0.3},
        Case{"one binds", three_across({1, 0.05, 0.05}), 0.16},
        Case{"weights far apart", three_across({1, 1e-6, 1e-3}), 0.2},
        Case{"rare", three_across({1, 1, 10}, 0.02), 0.2}}) {
    const double value = exact_fair_rate(question);
    int covered = 0;
    double gaps = 0;
    for (std::uint64_t seed = 1; seed <= 200; ++seed) {
      const CapacityResult result =
          sampled_without_bounds(question, {.samples = 400, .seed = seed, .threads = 1});
      covered += holds(result.interval, value) ? 1 : 0;
      gaps += gap_of(result);
    }
    CAPTURE(name);
    CHECK(covered >= 186);
    CHECK(gaps / 200 < widest_gap);
  }
}

TEST_CASE("a sampled fair schedule delivers its rates, whichever solver breaks the ties") {
  const Question question = three_across({1, 1, 1.5});
  for (const auto& [solver, samples] :
       {std::pair{SnapshotSolver::paths, 40'000}, {SnapshotSolver::cbc, 100}}) {
    const CapacityResult result = capacity_of(
        question,
        {.method = Method::sample, .solver = solver, .samples = samples, .confidence = 0.9999});
    std::vector<double> reached(3);
    double shares = 0;
    for (const WeightedShare& part : result.schedule) {
      const CapacityResult total = capacity_of(reweighted(question, part.weights), {Method::exact});
      for (std::size_t k = 0; k < 3; ++k) reached[k] += part.share * total.rates.at(k).value;
      shares += part.share;
    }
    CAPTURE(name_of(solver));
    CHECK_THAT(shares, near(1));
    for (std::size_t k = 0; k < 3; ++k) CHECK(holds(result.rates.at(k).interval, reached[k]));
  }
}

TEST_CASE("a sampled fair rate reaches a gap, with the same digits on any number of threads") {
  // The first two demands tie, and the third needs most of the help.
  const Question question = three_across({1, 1, 1.5});
  const double value = exact_fair_rate(question);
  for (const std::optional<double> risk : {std::optional<double>(), std::optional(1e-6)}) {
    CapacityOptions options{.gap = 0.05, .confidence = 0.999, .threads = 1, .risk = risk};
    const CapacityResult one = sampled_without_bounds(question, options);
    CHECK(one.stop == Stop::gap);
    CHECK(gap_of(one) <= 0.05);
    CHECK(holds(one.interval, value));
    options.threads = 3;
    const CapacityResult three = sampled_without_bounds(question, options);
    CHECK(three.interval == one.interval);
    CHECK(three.schedule == one.schedule);
  }
}

TEST_CASE("a bottleneck sets a sampled fair rate only if the others have plenty beside it") {
  int bottlenecks = 0;
  for (const double weight : {0.05, 0.2, 0.3, 0.4, 0.5, 0.7}) {
    Question question = three_across({2, 2 * weight, 0.01}, 0.4);
    question.block.slots = weight < 0.1 ? 2 : 1;
    const CapacityResult result =
        sampled_without_bounds(question, {.gap = 0.02, .confidence = 0.999, .threads = 1});
    CAPTURE(weight);
    CHECK(holds(result.interval, exact_fair_rate(question)));
    CHECK(gap_of(result) <= 0.02);
    if (result.schedule.size() > 1) continue;
    ++bottlenecks;
    const CapacityResult total =
        capacity_of(reweighted(question, result.schedule.at(0).weights), {Method::exact});
    CHECK(holds(result.rates.at(0).interval, total.rates.at(0).value));
    CHECK(total.rates.at(1).value > weight * total.rates.at(0).value);
  }
  CHECK((0 < bottlenecks && bottlenecks < 6));
}
