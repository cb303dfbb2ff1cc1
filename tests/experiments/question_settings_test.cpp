// Measures, limits, blocks and demands as the settings of an experiment.
#include <cmath>
#include <nlohmann/json.hpp>

#include "entcap/experiment.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

using namespace experiments;
using nlohmann::json;

/// Four lines. Link 0 is a self-loop in the file, and so not in the network.
const std::string line_network = R"(network:
  {source: a, target: c, defaults: {q: 0.5, p: 0.5},
   nodes: [{id: a}, {id: b}, {id: c}],
   links: [{from: b, to: b}, {from: a, to: b}, {from: b, to: c}]}
)";

std::vector<std::string> warnings_of(const std::string& text) {
  std::vector<std::string> warnings;
  parse_experiment(text, [&](const std::string& warning) {
    if (warning.find("self-loop") == std::string::npos &&
        warning.find("itself") == std::string::npos)
      warnings.push_back(warning);
  });
  return warnings;
}

TEST_CASE("every part of a question can be set and swept") {
  const std::string settings = R"(
  fidelity: 0.99
  swap_quality: 0.98
  link: {from: b, to: c, fidelity: 0.97}
  node: {id: b, swap_quality: 0.96}
  measure: six-state
  min_fidelity: 0.8
  max_hops: 4
  slots: 3
  lifetime: 5
  coherence: inf
  slot_time: 0.001
  objective: fair
)";
  const std::string demands =
      "[[a, c], {source: b, target: c, weight: 2, max_hops: 1, min_fidelity: 0.5}]";
  const Question question =
      parse_experiment(line_network +
                       GENERATE_COPY("set:" + settings + "  demands: " + demands,
                                     "sweep:" + settings + "  demands: [" + demands + "]"))
          .question(0);
  const Network& network = question.network;
  CHECK((network.links()[0].fidelity == 0.99 && network.links()[1].fidelity == 0.97));
  CHECK((network.nodes()[0].swap_quality == 0.98 && network.nodes()[1].swap_quality == 0.96));
  CHECK(network.demands() == std::vector<Demand>{{0, 2}, {1, 2, 2, 0.5, 1}});
  CHECK(question.value.measure == Measure::six_state);
  CHECK((question.value.min_fidelity == 0.8 && question.value.max_hops == 4));
  const Block& block = question.block;
  CHECK((block.slots == 3 && block.lifetime == 5 && block.coherence == HUGE_VAL));
  CHECK(block.slot_time == 0.001);
  CHECK(question.objective == Objective::fair);
}

TEST_CASE("swept demands outrank the end users that are set") {
  const Experiment random = parse_experiment(
      "network: grid:4x4\nset: {q: 1, source: r0c0, target: r0c1}\n"
      "sweep: {demand_seed: [1, 2], random_demands: [1, 3]}");
  CHECK(random.question(1).network.demands().size() == 3);
  CHECK(random.question(1).network.demands()[0] == random.question(0).network.demands()[0]);
  CHECK(random.question(1).network.demands() != random.question(3).network.demands());
  const Experiment pairs =
      parse_experiment(line_network + "set: {random_demands: 2}\nsweep: {pairs: [[b, c]]}");
  CHECK(pairs.question(0).network.demands() == std::vector<Demand>{{1, 2}});
}

TEST_CASE("a faulty question is refused with its line and a hint") {
  const auto refused = [](const std::string& text, const std::string& cause) {
    CHECK_THROWS_WITH(parse_experiment(line_network + text),
                      has("experiment.yaml:5") && has(cause));
  };
  refused("sweep: {fidelity: [0.9, 95]}", "write 0.95");
  refused("set: {lifetime: 0}", "above 0");
  refused("set: {measure: b92}", "bb84");
  refused("set: {demands: 3}", "random_demands");
  refused("set: {demands: [[a, z]]}", "'z'");
  refused("set: {demands: [{source: a, target: b, weight: 0}]}", "weight");
  refused("sweep: {demands: [[a, b], [a, c]]}", "a list of such lists");
  refused("set: {source: a, random_demands: 2}", "keep one");
  refused("set: {demands: missing.csv}", "missing.csv");
  CHECK_THROWS_WITH(parse_experiment(line_network + "sweep: {max_hops: [1]}\nmodels: lp"),
                    has("models: {form: paths}"));
  CHECK_THROWS_WITH(
      parse_experiment(line_network + "set: {objective: fair}\nmodels: {form: paths}"),
      has("weights"));
}

TEST_CASE("advice on a setting is given only if it holds for the whole sweep") {
  CHECK(warnings_of(line_network + "set: {lifetime: 3}\nsweep: {slots: [1, 2]}").empty());
  CHECK(warnings_of(line_network + "set: {lifetime: 3}\nsweep: {p: [0.1, 0.2]}").size() == 1);
  CHECK(warnings_of(line_network + "set: {measure: bb84}").size() == 1);
  const auto starved =
      warnings_of(line_network + "set: {measure: bb84}\nsweep: {fidelity: [0.8, 1]}");
  REQUIRE(starved.size() == 1);
  CHECK_THAT(starved[0], has("good enough"));
}

TEST_CASE("the outputs of a run name the unit, and give each demand's rate") {
  const Scratch scratch;
  scratch.write("d.csv", "source,target,weight\na,c,4\nb,c,1\n");
  const std::string file = scratch.write(
      "e.yaml", line_network +
                    "set: {fidelity: 0.97, slot_time: 0.25, measure: bb84}\n"
                    "sweep: {demands: [d.csv, [[a, b]]], slots: [1, 2]}\nmethod: exact\n");
  const Outcome outcome = run_entcap({"run", file, "-o", scratch.path("out")});
  REQUIRE(outcome.exit_code == 0);
  const std::string unit = "secret bits per time slot";
  CHECK_THAT(outcome.out, has(unit) && has("per second"));
  CHECK_THAT(read_file(scratch.path("out/results.csv")), has("interval_proven,unit,per_second,"));
  CHECK_THAT(read_file(scratch.path("out/capacity-vs-slots.svg")), has(unit));
  CHECK_THAT(read_file(scratch.path("out/report.html")), has("are in " + unit) && !has("ebits"));

  const json results = json::parse(read_file(scratch.path("out/results.json")));
  CHECK(results["inputs"].contains("d.csv"));
  const Experiment experiment = read_experiment(file);
  REQUIRE(results["points"].size() == 4);
  CHECK(results["points"][2]["demand_set"] == "a – b");
  for (std::size_t i = 0; i < experiment.size(); ++i) {
    const json& point = results["points"][i];
    const double expected = brute_force_total(experiment.question(i));
    CHECK_THAT(point["per_second"].get<double>(), near(4 * expected));
    double total = 0;
    for (const json& demand : point["demands"]) {
      total += demand["weight"].get<double>() * demand["rate"].get<double>();
    }
    CHECK_THAT(total, near(expected));
  }
}

TEST_CASE("rows of different units each name their own") {
  const Experiment experiment =
      parse_experiment(line_network + "sweep: {measure: [pairs, bb84], p: [0.1, 1]}");
  const Scratch scratch;
  const RunOptions options{.folder = scratch.path(), .threads = 1};
  const std::vector<PointResult> results = run_points(experiment, options);
  CHECK_THAT(results_text(experiment, results, ""), has("ebits per") && has("secret bits per"));
  write_outputs(experiment, results, options);
  CHECK_THAT(read_file(scratch.path("capacity-vs-p.svg")), !has("bits"));
}

}  // namespace
}  // namespace entcap::test
