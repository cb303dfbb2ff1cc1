// Asking about fidelities, blocks and demands: the flags, the advice and the outputs.
#include <nlohmann/json.hpp>

#include "entcap/convert.hpp"
#include "entcap/output.hpp"
#include "entcap/question_advice.hpp"
#include "entcap/snapshot_text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

using nlohmann::json;

/// From s to t, two links give fidelity 0.73 and three give 0.9412. The direct link is never up.
const std::string detour = R"(source: s
target: t
defaults: {q: 0.9, p: 0.5}
nodes: [s, t, a, b, {id: c, swap_quality: 0.96}]
links:
  - {from: s, to: a, fidelity: 0.85}
  - {from: a, to: t, fidelity: 0.85}
  - {from: s, to: b, fidelity: 0.97}
  - {from: b, to: c, fidelity: 1}
  - {from: c, to: t, fidelity: 1}
  - {from: s, to: t, p: 0, fidelity: 1}
)";

std::string warnings(const PathValue& value, const Block& block = {}) {
  std::string text;
  for (const std::string& line : warnings_about({parse_network(detour), value, block}))
    text += line;
  return text;
}

Question two_demands(Objective objective) {
  return {parse_network(detour, {.demands = {{"s", "t", 2}, {"a", "b", 1, std::nullopt, 2}}}),
          {.measure = Measure::bb84},
          {.slot_time = 0.5},
          objective};
}

json json_of(std::vector<std::string> arguments, const std::string& input = "") {
  arguments.emplace_back("--json");
  const Outcome outcome = run_entcap(arguments, input);
  INFO(outcome.err);
  REQUIRE(outcome.exit_code == 0);
  return json::parse(outcome.out);
}

TEST_CASE("the best fidelity is found with and without a hop limit") {
  const Network network = parse_network(detour);
  CHECK_THAT(best_fidelity(network, 0).value_or(BestFidelity()).fidelity, near(0.9412));
  CHECK(best_fidelity(network, 0).value_or(BestFidelity()).hops == 3);
  CHECK_THAT(best_fidelity(network, 0, 2).value_or(BestFidelity()).fidelity, near(0.73));
  CHECK_FALSE(best_fidelity(network, 0, 1));
}

TEST_CASE("a capacity of 0 is explained by the best path or the hop limit") {
  CHECK(warnings({.measure = Measure::bb84, .min_fidelity = 0.9412, .max_hops = 3}).empty());
  CHECK_THAT(warnings({.min_fidelity = 0.95}),
             has("the best path has fidelity 0.9412, and the least allowed is 0.95"));
  CHECK_THAT(warnings({.max_hops = 1}),
             has("the hop limit is 1, and the shortest path has 2 links"));
  CHECK_THAT(warnings({.measure = Measure::bb84, .max_hops = 2}),
             has("at most 2 links has fidelity 0.73, and bb84 needs more than 0.834958") &&
                 has("The hop limit is the cause: a path of 3 links has 0.9412"));
  CHECK_THAT(warnings({.min_fidelity = 0.95, .max_hops = 2}),
             has("The best of all paths has only 0.9412"));
}

TEST_CASE("a setting with no effect gets a warning, and so does a key rate with no fidelity") {
  CHECK_THAT(warnings({}, {.lifetime = 3}), has("--lifetime has no effect without --slots"));
  CHECK_THAT(warnings({}, {.slots = 2, .coherence = 3}),
             has("--coherence has no effect on a count"));
  CHECK(warnings({.min_fidelity = 0.5}, {.slots = 2, .lifetime = 3, .coherence = 3}).empty());
  const auto errors = [](std::vector<std::string> flags) {
    flags.insert(flags.begin(), {"route", "chain:3,q=1"});
    return run_entcap(flags).err;
  };
  CHECK_THAT(errors({"--measure", "bb84"}), has("none is given"));
  CHECK(errors({"--measure", "bb84", "--fidelity", "1"}).empty());
  CHECK_THAT(errors({"--fidelity", "0.9"}), has("--fidelity has no effect"));
  CHECK_THAT(errors({"--min-fidelity", "95"}), has("write 0.95"));
}

TEST_CASE("each flag reaches the question") {
  const auto capacity_with = [](std::vector<std::string> flags) {
    flags.insert(flags.begin(), {"capacity", "chain:4,p=0.5,q=0.9", "--method", "enumerate"});
    return json_of(flags);
  };
  const auto value = [&](const std::vector<std::string>& flags) {
    return capacity_with(flags)["capacity"].get<double>();
  };
  CHECK_THAT(value({"--slots", "2"}), near(0.1771875));
  CHECK_THAT(value({"--slots", "2", "--lifetime", "1e-9"}), near(0.10125 / 2));
  CHECK_THAT(value({"--slots", "2", "--coherence", "1", "--min-fidelity", "0.99"}),
             near(0.10125 / 2));
  CHECK(value({"--max-hops", "2"}) == 0);
  CHECK_THAT(value({"--measure", "negativity", "--fidelity", "85%", "--swap-quality", "0.9"}),
             near(0.10125 * ((3 * 0.512 * 0.81 + 1) / 4 - 0.5)));
  CHECK_THAT(value({"--demand", "s", "1", "--demand", "2", "t"}), near(1));
  CHECK(capacity_with({"--objective", "fair"})["objective"] == "fair");
  CHECK(capacity_with({"--random-demands", "3", "--demand-seed", "4"})["demands"].size() == 3);
  const json timed = capacity_with({"--measure", "six-state", "--slot-time", "1e-3"});
  CHECK(timed["unit"] == "secret bits");
  CHECK_THAT(timed["per_second"].get<double>(), near(101.25));
  CHECK(run_entcap({"capacity", "chain:4,q=1", "--demand", "s"}).exit_code == 2);
}

TEST_CASE("a name in brackets is one name") {
  const Scratch folder;
  const std::string file =
      folder.write("net.json", R"({"nodes": [{"id": "[0, 0]"}, {"id": "[0, 1]"}],
      "links": [{"source": "[0, 0]", "target": "[0, 1]", "p": 0.25}]})");
  for (const std::vector<std::string>& users :
       {std::vector<std::string>{"--demand", "[0, 0]", "[0, 1]"},
        {"--source=[0, 0]", "--target", "[0, 1]"}}) {
    std::vector<std::string> words{"capacity", file, "--json"};
    words.insert(words.end(), users.begin(), users.end());
    CHECK(json::parse(run_entcap(words).out)["capacity"] == 0.25);
  }
}

TEST_CASE("a block's snapshot has a count for each age") {
  const Question aged{generate_network("chain:3,q=1"), {}, {.slots = 2, .coherence = 5}};
  CHECK(parse_snapshot_of(aged, "1/0, 0/1") == Snapshot{1, 0, 0, 1});
  CHECK(parse_snapshot_of(aged, "1,0,0,1") == Snapshot{1, 0, 0, 1});
  CHECK_THROWS_WITH(parse_snapshot_of(aged, "1,1"), has("needs 4"));
  CHECK_THROWS_WITH(parse_snapshot_of(aged, "1/0/0,1"), has("'1/0/0' for link 0"));
  CHECK_THROWS_WITH(parse_snapshot_of(aged, "1/0,0/2"), has("2 pairs of age 1 on link 1"));
  CHECK_THROWS_WITH(parse_snapshot_of(aged, "1/0,0/x"), has("for link 1"));
  const Question wide{aged.network, {}, {.slots = 2}};
  CHECK(parse_snapshot_of(wide, "2,1") == Snapshot{2, 1});
  CHECK_THROWS_WITH(parse_snapshot_of(wide, "3,1"), has("0 to 2"));
}

TEST_CASE("a block's routing numbers its links as the file does") {
  const Scratch scratch;
  const std::vector<std::string> command = {
      "route",     "chain:3,q=0.5",      "--slots",    "2",       "--coherence", "4",
      "--measure", "negativity",         "--snapshot", "1/0,0/1", "--slot-time", "0.1",
      "--svg",     scratch.path("r.svg")};
  const json result = json_of(command);
  const double fidelity = (3 * std::exp(-0.25) + 1) / 4;
  const json& path = result["paths"].at(0);
  CHECK(path["links"] == json{0, 1});
  CHECK(path["ages"] == json{0, 1});
  CHECK(result["swaps"].at(0)["links"] == json{0, 1});
  CHECK_THAT(path["fidelity"].get<double>(), near(fidelity));
  CHECK_THAT(path["value"].get<double>(), near((fidelity - 0.5) / 2));
  CHECK_THAT(result["per_slot"].get<double>(), near((fidelity - 0.5) / 4));
  CHECK_THAT(result["per_second"].get<double>(), near((fidelity - 0.5) / 0.4));
  CHECK_THAT(run_entcap(command).out, has("in the whole block of 2 slots") &&
                                          has("fidelity 0.834101") &&
                                          has("(links 0, 1; ages 0, 1)"));
}

TEST_CASE("a routing says what each demand gets, without its weight") {
  const Question question{
      generate_network("chain:4,q=0.5", {.demands = {{"s", "1"}, {"1", "t", 4}}})};
  const RoutingReport report = routing_beside_optimum(question, {1, 1, 1});
  const json result = json::parse(routing_json(question, report));
  CHECK(result["paths"][0]["demand"] == 1);
  CHECK(result["paths"][0]["value"] == 2);
  CHECK(result["demands"][1]["rate"] == 0.5);
  CHECK_THAT(routing_text(question, report),
             has("1 - t  weight 4  gets 0.5 ebits") && has("demand 1: "));
}

TEST_CASE("a capacity comes with each demand's rate, and a fair one with its schedule") {
  const Interval interval{.low = 0.24, .high = 0.26, .confidence = 0.95};
  CapacityResult result{.capacity = 0.5, .upper = 1, .rates = {{0.125}, {0.25, interval}}};
  const Question total = two_demands(Objective::total);
  const json fields = json::parse(capacity_json(total, {result}));
  CHECK(fields["demands"][0] ==
        R"({"source": "s", "target": "t", "weight": 2, "rate": 0.125, "per_second": 0.25})"_json);
  CHECK(fields["demands"][1]["rate_interval"]["high"] == 0.26);
  CHECK_FALSE(fields.contains("schedule"));
  CHECK(json::parse(capacity_json(total, {}))["demands"][1].at("rate").is_null());
  CHECK_THAT(capacity_text(total, {result}),
             has("1 secret bits per second") && has("one of several") &&
                 has("a - b  1       0.25 (0.24 to 0.26)  0.5 (0.48 to 0.52)  2 links at most"));

  result.schedule = {{0.75, {1, 0.5}}, {0.25, {0, 1}}};
  const Question fair = two_demands(Objective::fair);
  CHECK(json::parse(capacity_json(fair, {result}))["schedule"][0] ==
        R"({"share": 0.75, "weights": [1, 0.5]})"_json);
  CHECK_THAT(capacity_text(fair, {result}),
             has("75%             1, 0.5") && !has("one of several"));
}

TEST_CASE("upgrades rank links by fidelity and repeaters by swap quality, where these are known") {
  const Question question{parse_network(detour), {.measure = Measure::bb84}};
  const Upgrades known{.links = {{0, {}, {}, Figure{0.25}}, {2, {}, {}, Figure{0.75}}},
                       .repeaters = {{4, {}, Figure{0.5}}}};
  const json fields = json::parse(upgrades_json(question, known));
  CHECK(fields["links"][1]["dC_dfidelity"] == 0.75);
  CHECK(fields["repeaters"][0]["dC_dswap_quality"] == 0.5);
  CHECK(fields["unit"] == "secret bits");
  CHECK_THAT(upgrades_text(question, known),
             has("1  0.75          s - b (link 2, fidelity 0.97)") && has("c (swap quality 0.96)"));
  const Upgrades plain{.links = {{0}}};
  CHECK(json::parse(upgrades_json(question, plain))["links"][0].at("dC_dfidelity").is_null());
  CHECK_THAT(upgrades_text(question, plain), !has("dC/dfidelity"));
}

TEST_CASE("a summary lists several demands, and names no single source") {
  const NetworkSummary summary = summary_of(two_demands(Objective::total).network);
  CHECK_THAT(summary_text(summary, "n.yaml"),
             has("demands    2") && has("'s' and 't'  weight 2") && has("fidelity   0.85 to 1"));
  const json fields = json::parse(summary_json(summary, "n.yaml"));
  CHECK(fields.at("source").is_null());
  CHECK(fields["demands"][1]["target"] == "b");
}

}  // namespace
}  // namespace entcap::test
