// Repeaters along long links, and times in seconds.
#include <cmath>
#include <nlohmann/json.hpp>

#include "entcap/network_source.hpp"
#include "entcap/planning.hpp"
#include "tests/reading/helpers.hpp"
#include "tests/support/catch.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

const char* const long_links = R"(source: a
target: c
fiber: {efficiency: 1}
defaults: {q: 0.5}
nodes: [{id: a, lon: 179, lat: 0}, {id: b, lon: -178, lat: 3, q: 0.8}, a-b.1]
links:
  - {from: a, to: b, length_km: 150, channels: 2, memories: 1}
  - {from: b, to: c, length_km: 100, loss_db: 40}
  - {from: c, to: d, length_km: 90, p: 0.5}
)";

nlohmann::json points_of(const std::string& experiment) {
  const Scratch scratch;
  const Outcome outcome =
      run_entcap({"run", scratch.write("e.yaml", experiment), "-o", scratch.path("out")});
  INFO(outcome.err);
  REQUIRE(outcome.exit_code == 0);
  return nlohmann::json::parse(read_file(scratch.path("out/results.json"))).at("points");
}

}  // namespace

TEST_CASE("a split cuts links into the fewest equal parts, with a repeater at each cut") {
  const Read cut = read(long_links, "f", {.split_km = 50});
  CHECK(ids_of(cut.network) == "a|b|a-b.1|c|d|a-b.2|a-b.3|b-c.1");
  CHECK_THAT(cut.network.nodes()[6].lon.value_or(0), near(-179));
  CHECK_THAT(cut.network.nodes()[6].lat.value_or(0), near(2));
  CHECK_THAT(cut.warnings, has("f:9: --split leaves 1 link whole"));
  // Three parts of two tries at 10 dB, and two of one try at 20 dB.
  CHECK_THAT(capacity(cut.network).capacity.value_or(0), near(std::pow(0.19, 3) * 1e-4 * 0.8 / 8));
  CHECK(parse_network(NetworkSource::from_text(long_links).yaml({.split_km = 50})) == cut.network);
  CHECK(read(long_links, "", {.length_scale = 2, .split_km = 149}).network.links().size() == 6);
  CHECK(load_network("chain:2,length_km=1.1", {.q = 1, .split_km = 0.1}).links().size() == 11);
  CHECK(parse_network(long_links, {.random_demands = 3, .split_km = 10}).demands() ==
        parse_network(long_links, {.random_demands = 3}).demands());
}

TEST_CASE("a split that cannot be made, or is idle, is named") {
  CHECK_THAT(read(long_links, "", {.split_km = 150}).warnings, has("--split has no effect"));
  CHECK_THAT(refusal(long_links, "", {.split_km = 1e-9}), has("--split 1e-09 makes more than"));
  CHECK_THROWS_WITH(load_network("chain:2", {.split_km = 5}),
                    has("--split adds 1 repeater with no q"));
  CHECK_THROWS_WITH(load_network("chain:2,total_km=5,length_km=5"), has("one or the other"));
  CHECK_THAT(run_entcap({"capacity", "chain:3,length_km=900", "--q", "1"}).err,
             has("--split KM") && has("--slots K") && !has("shrink"));
}

TEST_CASE("times in seconds become slots, after the split") {
  const Question question = NetworkSource("chain:2,total_km=400")
                                .question({.q = 1, .split_km = 20}, {},
                                          {.slots = 2,
                                           .lifetime_seconds = 1e-3,
                                           .coherence_seconds = 2,
                                           .has_auto_slot_time = true});
  CHECK(question.block.slot_time == 1e-4);
  CHECK(question.block.lifetime == 10);
  CHECK(question.block.coherence == 20'000);
  CHECK_THROWS_WITH((Question{question.network, {}, {.lifetime_seconds = 1}}.validate()),
                    has("resolve_times"));
  const auto errors = [](const std::string& lifetime, const std::string& slot_time) {
    return run_entcap({"capacity", "chain:2,total_km=20", "--slots", "2", "--lifetime", lifetime,
                       "--slot-time", slot_time})
        .err;
  };
  CHECK(errors("50us", "100000ns").empty());
  CHECK_THAT(errors("0.5", "auto"), has("--lifetime counts slots") && has("0.5s"));
  CHECK_THAT(errors("1s", "99 us"), has("light needs 0.0001 s"));
  CHECK_THAT(errors("5min", "auto"), has("--lifetime needs"));
  CHECK_THAT(run_entcap({"capacity", "chain:2", "--coherence", "1s"}).err, has("--slot-time auto"));
}

TEST_CASE("an experiment sweeps the distance, the repeaters and a time together") {
  const nlohmann::json points = points_of(R"(network: chain:2
set: {q: 1, efficiency: 1, slots: 2, memories: 1, slot_time: auto}
sweep:
  chain.total_km: [100, 200]
  chain.repeaters: [0, 1]
  lifetime: {from: 1ms, to: 10ms, steps: 2, scale: log}
)");
  REQUIRE(points.size() == 8);
  for (const nlohmann::json& point : points) {
    const double links = point.at("chain.repeaters").get<double>() + 1;
    const double km = point.at("chain.total_km").get<double>() / links;
    const double p = std::pow(10, -0.02 * km);
    const double held = p + (1 - p) * p * std::exp(-km / 2e5 / point.at("lifetime").get<double>());
    CHECK_THAT(point.at("per_second").get<double>(), near(std::pow(held, links) / 2 / (km / 2e5)));
  }
}

TEST_CASE("an experiment's edit of a link reaches each of its parts, before the heralding") {
  const nlohmann::json points = points_of(R"(network: chain:3,length_km=200
set: {q: 1, efficiency: 1, fidelity: 1, split: 100, heralding: single-click, bright_state: 0.075, measure: negativity,
      link: {index: 1, fidelity: 0.925}}
)");
  const double werner = std::pow(0.9, 6);
  CHECK_THAT(points.at(0).at("capacity").get<double>(),
             near(std::pow(0.015, 4) * (3 * werner - 1) / 4));
}

TEST_CASE("a plan finds the least memories, lifetime and coherence time") {
  const NetworkSource link("chain:2,p=1");
  const auto needed = [&](const ReadOptions& read, const PlanOptions& options) {
    const Requirement found = plan(link, read, options);
    CHECK((found.settled && found.certain));
    return found.reached.value_or(PlanPoint{-1}).value;
  };
  CHECK(needed({}, {.reach = 0.65, .vary = Varied::memories, .block = {.slots = 10}}) == 7);
  CHECK(needed({.fidelity = 1, .purify = 1},
               {.reach = 0.3, .vary = Varied::memories, .block = {.slots = 10}}) == 6);
  CHECK(needed({}, {.reach = 1.1, .vary = Varied::memories, .block = {.slots = 10}}) == -1);
  CHECK_THAT(needed({}, {.reach = 0.999, .vary = Varied::lifetime, .block = {.slots = 2}}),
             near(-1 / std::log(0.998), 2e-6));
  // A join of w = 1 and w gives (1 + w) / 2 pairs, each of negativity (F - 1/2) = w / (1 + w).
  CHECK_THAT(needed({.purify = 1}, {.reach = 0.2,
                                    .vary = Varied::coherence,
                                    .value = {.measure = Measure::negativity},
                                    .block = {.slots = 2}}),
             near(-1 / std::log(0.8), 2e-6));
  CHECK_THROWS_WITH(plan(link, {}, {.vary = Varied::lifetime}), has("without --slots"));
  CHECK_THROWS_WITH(plan(link, {.split_km = 5}, {.vary = Varied::length_scale}), has("--split"));
}
