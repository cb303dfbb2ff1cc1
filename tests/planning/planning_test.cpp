// The least hardware that reaches a capacity.
#include "entcap/planning.hpp"

#include <cmath>

#include "entcap/planning_output.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/json_fields.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

double value_of(const Requirement& found) {
  return found.reached.value_or(PlanPoint{-1}).value;
}

}  // namespace

TEST_CASE("each setting of a chain is found where its formula says") {
  // Two links of 10 km: C = p² q, and p = efficiency × 10^(-0.2 × length scale).
  const NetworkSource chain("chain:3");
  const auto needed = [&](Varied vary, const ReadOptions& read, double reach,
                          const PathValue& value = {}) {
    const Requirement found = plan(chain, read, {reach, vary, value});
    CHECK((found.settled && found.certain));
    CHECK(found.reached.value_or(PlanPoint()).result.capacity >= reach * (1 - 1e-12));
    return value_of(found);
  };
  CHECK_THAT(needed(Varied::p, {.q = 0.8}, 0.3), near(std::sqrt(0.3 / 0.8), 2e-6));
  CHECK_THAT(needed(Varied::p, {.q = 1}, 2e-14), near(std::sqrt(2e-14), 2e-6));
  CHECK(needed(Varied::q, {.p = 0.5}, 0.2) == 0.8);
  CHECK_THAT(needed(Varied::efficiency, {.q = 1}, 0.1),
             near(std::sqrt(0.1) * std::pow(10, 0.2), 2e-6));
  CHECK_THAT(needed(Varied::length_scale, {.q = 1}, 1e-6), near(std::log10(0.81e6) / 0.4, 2e-6));
  // The negativity is (3 w² - 1) / 4, with w = (4F - 1) / 3.
  CHECK_THAT(needed(Varied::fidelity, {.p = 1, .q = 1}, 0.3, {.measure = Measure::negativity}),
             near((3 * std::sqrt(2.2 / 3) + 1) / 4, 2e-6));
  CHECK(needed(Varied::channels, {.p = 1, .q = 0.5}, 18.5) == 37);
}

TEST_CASE("the least channels are the brute force's, on random questions") {
  std::mt19937_64 random(81);
  int planned = 0;
  for (int round = 0; round < 30; ++round) {
    Question question = random_question(random, {4, 4, 1, false}, 1 + round % 2);
    const NetworkSource source = NetworkSource::from_text(network_yaml(question.network));
    const auto at = [&](int channels) {
      return brute_force_total({source.network({.channels = channels}), question.value});
    };
    const int channels = 2 + round % 2;
    if (at(1) == 0) continue;
    const double reach = (at(channels - 1) + at(channels)) / 2;
    CHECK(value_of(plan(source, {}, {reach, Varied::channels, question.value})) == channels);
    ++planned;
  }
  CHECK(planned > 10);
}

TEST_CASE("SURFnet needs 73 channels for a pair in each slot") {
  const Outcome outcome =
      run_entcap({"plan", source_file("configs/networks/surfnet.yaml"), "--reach", "1", "--vary",
                  "channels", "--method", "sample", "--time-limit", "inf", "--json"});
  CHECK(json_number(outcome.out, "value") == 73);
  CHECK(json_number(outcome.out, "short_value") == 72);
  CHECK_THAT(json_number(outcome.out, "capacity"), near(1.003, 0.005));
}

TEST_CASE("a plan says when no value is enough, and when sampling cannot tell") {
  const NetworkSource grid("grid:3x3");
  const PlanOptions too_much{5, Varied::p};
  const Requirement none = plan(grid, {.q = 0.9}, too_much);
  CHECK((none.impossible && none.settled && !none.reached));
  CHECK_THAT(requirement_text(too_much, none), has("no value of p reaches it"));
  CHECK_THAT(requirement_json(too_much, none), has("\"value\":null"));
  CHECK(plan(grid, {.p = 0.5, .q = 0}, {1}).impossible);

  const double at_three = capacity(grid.network({.p = 0.5, .q = 0.9, .channels = 3})).lower;
  const PlanOptions tied{.reach = at_three, .capacity = {.method = Method::sample, .gap = 0.02}};
  const Requirement unclear = plan(grid, {.p = 0.5, .q = 0.9}, tied);
  CHECK((value_of(unclear) == 4 && !unclear.settled));
  CHECK_THAT(requirement_text(tied, unclear),
             has("cannot tell whether the values between 2 and 4"));
}

TEST_CASE("a setting that is fixed, or has no effect, cannot be varied") {
  const NetworkSource grid("grid:2x2");
  CHECK_THROWS_WITH(plan(grid, {.p = 0.5, .q = 1}, {1, Varied::p}), has("cannot be set"));
  CHECK_THROWS_WITH(plan(grid, {.p = 0.5, .q = 1}, {1, Varied::length_scale}), has("no effect"));
  CHECK_THROWS_WITH(plan(grid, {.q = 1}, {1, Varied::fidelity}), has("--measure"));
  CHECK_THROWS_WITH(plan(grid, {.q = 1}, {0}), has("above 0"));
}
