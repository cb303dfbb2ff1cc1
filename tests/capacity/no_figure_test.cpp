// No figure comes from nothing, and no flag or advice is idle.
#include "entcap/experiment.hpp"
#include "entcap/methods.hpp"
#include "entcap/network_source.hpp"
#include "entcap/output.hpp"
#include "tests/capacity/reference.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

TEST_CASE("upgrades without a sample give no ranking") {
  const Question question{grid(6, 6, 0.6, 0.9)};
  const Upgrades result = upgrades_of(question, {.method = Method::sample, .time_limit = 0});
  CHECK(!result.has_figures());
  CHECK(result.links.empty());
  CHECK_THAT(upgrades_text(question, result), has("no figures") && !has("dC/dp"));
  CHECK_THAT(upgrades_json(question, result), has("\"capacity\":null"));
}

TEST_CASE("a point that ends before its first sample is pending, and is tried again") {
  using namespace experiments;
  const Scratch folder;
  const Experiment experiment =
      parse_experiment("network: grid:6x6\nset: {p: 0.6, q: 0.9}\nmethod: sample\ntime_limit: 0\n");
  for (int round = 0; round < 2; ++round) {
    const PointResult point = run_points(experiment, {.folder = folder.path()}).at(0);
    CHECK(point.status() == "pending");
    CHECK(!point.reused);
  }
}

TEST_CASE("a path at a fidelity limit makes a jump, not a slope") {
  const Question question{load_network(source_file("tests/networks/faults/threshold.yaml")),
                          {Measure::bb84, 0.95}};
  for (const Method method : {Method::exact, Method::sample}) {
    const Upgrades result = upgrades_of(question, {.method = method, .samples = 20'000});
    const double tolerance = method == Method::exact ? 1e-4 : 0.05;
    for (const LinkUpgrade& link : result.links) {
      CAPTURE(name_of(method), link.link);
      // The first link can only get better. The second, at 1, can only get worse, and lose all.
      CHECK(link.by_fidelity.has_value() == (link.link == 0));
      CHECK(link.by_fidelity.value_or(Figure{}).value < 2);
      if (link.link == 1)
        CHECK_THAT(link.fidelity_jump.value_or(Figure{}).value, near(0.130121, tolerance));
    }
    CHECK(result.repeaters.at(0).swap_quality_jump);
    CHECK_THAT(upgrades_text(question, result), has("a jump"));
  }
}

TEST_CASE("advice names only what can help") {
  const CapacityResult no_sample{
      .method = Method::bounds, .stop = Stop::time_limit, .lower = 1, .upper = 2};
  CHECK_THAT(capacity_advice_under({.risk = 1e-9}, no_sample),
             has("first sample") && !has("--risk"));
  CapacityResult estimate = no_sample;
  estimate.capacity = 1.5;
  estimate.interval = Interval{1.49, 1.51, 0.95};
  CHECK_THAT(capacity_advice_under({}, estimate), has("--risk") && !has("--method exact"));
  estimate.seconds_for_exact = 100;
  CHECK_THAT(capacity_advice_under({}, estimate), has("--method exact"));
}

TEST_CASE("an option that has no effect is named") {
  CHECK(idle_options({.method = Method::sample, .gap = 0.1, .seed = 5, .confidence = 0.9}).empty());
  const std::vector<std::string> idle = idle_options({.method = Method::exact,
                                                      .gap = 0.1,
                                                      .seed = 5,
                                                      .confidence = 0.9,
                                                      .checkpoint_interval = 1});
  CHECK(idle.size() == 4);
  CHECK_THAT(idle_options({.confidence = 0.9, .risk = 1e-3}).at(0), has("confidence"));
}
