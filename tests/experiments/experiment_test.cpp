#include "entcap/experiment.hpp"

#include <cmath>
#include <filesystem>

#include "entcap/error.hpp"
#include "experiments/figures.hpp"
#include "experiments/table.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

using namespace experiments;

/// Link 0 is a self-loop in the file, and so not in the network.
const std::string triangle = R"(network:
  source: a
  target: c
  defaults: {q: 0.5}
  links:
    - {from: b, to: b, p: 1}
    - {from: a, to: b, length_km: 10}
    - {from: b, to: c, p: 0.5}
    - {from: a, to: c, p: 0.25}
)";

Experiment parse(const std::string& text, std::vector<std::string>* warnings = nullptr) {
  const Scratch scratch;
  return read_experiment(scratch.write("e.yaml", text), [&](const std::string& warning) {
    if (warnings != nullptr) warnings->push_back(warning);
  });
}

std::vector<double> swept(const std::string& entry) {
  const Experiment experiment = parse(triangle + "sweep: {" + entry + "}");
  std::vector<double> values;
  for (const Choice& choice : experiment.plan().variables().back().choices) {
    values.push_back(choice.number().value_or(-1));
  }
  return values;
}

/// Runs on one thread, and counts what is computed.
struct Bench {
  Scratch folder;
  int computed = 0;
  RunOptions options{.folder = folder.path("out"), .threads = 1};

  std::vector<PointResult> run(const std::string& text) {
    RunOptions counting = options;
    computed = 0;
    counting.compute = [&](const Question& question, const CapacityOptions& how) {
      ++computed;
      return options.compute(question, how);
    };
    Team team;
    return run_points(parse(text), counting, team);
  }
};

double capacity_of(const PointResult& point) {
  return point.result.value_or(CapacityResult()).capacity.value_or(-1);
}

TEST_CASE("ranges give the values that were meant") {
  using Values = std::vector<double>;
  CHECK(swept("p: {from: 0.1, to: 0.4, steps: 4}") == Values{0.1, 0.2, 0.3, 0.4});
  CHECK(swept("p: {from: 0.3, to: 0, step: 0.1}") == Values{0.3, 0.2, 0.1, 0});
  CHECK(swept("p: {from: 0.001, to: 1, steps: 4, scale: log}") == Values{0.001, 0.01, 0.1, 1});
  CHECK(swept("channels: {from: 1, to: 4, steps: 6, scale: log}") == Values{1, 2, 3, 4});
  CHECK(swept("q: [0, {from: 0.5, to: 1, steps: 2}]") == Values{0, 0.5, 1});
  CHECK(swept("q: 0.7") == Values{0.7});
}

TEST_CASE("the last variable runs fastest, and a warning comes once") {
  std::vector<std::string> warnings;
  const Experiment experiment =
      parse(triangle + "sweep: {channels: [1, 2], policy: [greedy, local]}", &warnings);
  REQUIRE(experiment.size() == 4);
  CHECK(experiment.describe(1) == "network, channels = 1, policy = local");
  CHECK(experiment.question(2).network.links()[0].channels == 2);
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], has("self-loop"));
}

TEST_CASE("a named link or node outranks the overrides for all") {
  const Experiment experiment = parse(triangle + R"(
set: {p: 0.1, q: 0.2, channels: 2}
sweep:
  link: [{from: c, to: b, p: [0.9]}, {index: 2, channels: [7]}]
  node: {id: b, q: [0.8]}
)");
  const Network network = experiment.question(0).network;
  CHECK(network.full_snapshot() == Snapshot{2, 2, 7});
  CHECK(network.links()[0].p == 0.1);
  CHECK(network.links()[1].p == 0.9);
  CHECK(network.swap_gain(network.links()[0].to) == 0.8);

  const Experiment fibre = parse(triangle + "sweep: {link: {from: b, to: c, length_km: [50]}}");
  CHECK_THAT(fibre.question(0).network.links()[1].p, near(0.09));
}

TEST_CASE("each network has its own settings and its own pairs") {
  const Experiment experiment = parse(R"(
network:
  - {file: "chain:3", name: short, set: {q: 0.3}}
  - {grid: {rows: 2, cols: 2}, name: short}
set: {q: 0.9}
sweep: {pairs: all}
)");
  CHECK(experiment.size() == 3 + 6);
  CHECK(experiment.plan().subjects[1].name() == "short (2)");
  CHECK(experiment.question(0).network.nodes()[0].q == 0.3);
  CHECK(experiment.question(8).network.nodes()[0].q == 0.9);
  CHECK(experiment.question(8).network.source() == 2);
}

TEST_CASE("a fault anywhere is found on reading, with its line") {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"sweeps: {p: [1]}", "did you mean 'sweep'"},
      {"sweep: {chanels: [1]}", "did you mean 'channels'"},
      {"sweep: {p: [0.5, 1.3]}", "between 0 and 1"},
      {"sweep: {p: [.nan]}", "between 0 and 1"},
      {"sweep: {p: []}", "no values"},
      {"sweep: {channels: [1.5]}", "whole number"},
      {"sweep: {p: {from: 0, to: 1, steps: 3, scale: log}}", "cannot reach 0"},
      {"sweep: {p: {from: 0, to: 1, step: 0}}", "step is so small"},
      {"sweep: {p: {from: 0, to: 1, steps: 999}, q: {from: 0, to: 1, steps: 999}}", "limit"},
      {"sweep: {policy: [best]}", "optimal, greedy, local"},
      {"sweep: {pairs: [[a, x]]}", "'x'"},
      {"sweep: {pairs: [[a, a]]}", "same node"},
      {"sweep: {pairs: [a, b]}", "list of pairs"},
      {"sweep: {pairs: all, source: [a]}", "twice"},
      {"sweep: {link: {from: a, to: a, p: [1]}}", "no link joins"},
      {"sweep: {link: {index: 3, p: [1]}}", "between 0 and 2"},
      {"sweep: {link: {index: 0}}", "needs p"},
      {"set: {p: [1]}", "belongs under sweep"},
      {"models: {snapshots: top}", "top:K"},
      {"confidence: 1", "strictly between"},
      {"memory_limit: lots", "500M"},
      {"version: 2", "version 1"}};
  for (const auto& [text, cause] : faults) {
    CHECK_THROWS_WITH(parse(triangle + text), has("e.yaml:10: ") && has(cause));
  }
  CHECK_THROWS_WITH(parse("network: [\"chain:3\"]"), has("e.yaml:1: ") && has("no q"));
  CHECK_THROWS_WITH(parse("\nnetwork: gone.gml"), has("e.yaml:2: ") && has("gone.gml"));
  CHECK_THROWS_AS(parse(""), InputError);
  CHECK_THROWS_WITH(parse(triangle + "models: {snapshots: all}\nsweep: {channels: [1, 999]}"),
                    has("channels = 999") && has("top:K"));
}

TEST_CASE("the example experiments are sound") {
  for (const auto& file : std::filesystem::directory_iterator(source_file("configs/experiments"))) {
    const auto refuse = [](const std::string& warning) { FAIL(warning); };
    CHECK(read_experiment(file.path(), refuse).size() > 1);
  }
}

TEST_CASE("a rerun computes only what is new or changed") {
  Bench bench;
  const auto first = bench.run(triangle + "sweep: {p: [0.5, 1]}");
  CHECK(bench.computed == 2);
  CHECK_THAT(capacity_of(first[0]), near(0.5 + 0.5 * 0.25));
  const auto second = bench.run(triangle + "sweep: {p: [1, 0.1, 0.5]}");
  CHECK(bench.computed == 1);
  CHECK(second[2].result == first[0].result);

  for (const char* change :
       {"set: {q: 0.6}", "set: {channels: 2}", "set: {source: b}", "seed: 2", "solver: cbc",
        "method: enumerate", "time_limit: 9", "gap: 0.1", "confidence: 0.9", "policy: local"}) {
    INFO(change);
    CHECK_FALSE(bench.run(triangle + "sweep: {p: [0.5]}\n" + change)[0].reused);
    CHECK(bench.computed == 1);
  }
  bench.options.fresh = true;
  bench.run(triangle + "sweep: {p: [0.5, 1]}");
  CHECK(bench.computed == 2);
}

TEST_CASE("a damaged or torn line of the journal costs only its point") {
  Bench bench;
  const std::string text = triangle + "sweep: {p: [0.25, 0.5, 1]}";
  bench.run(text);
  std::string journal = read_file(bench.folder.path("out/points.journal"));
  journal[journal.find("\"capacity\":0") + 11] = '7';
  bench.folder.write("out/points.journal", journal.substr(0, journal.size() - 9));
  CHECK_THAT(capacity_of(bench.run(text)[0]), near(0.25 + 0.5 / 16));
  CHECK(bench.computed == 2);
  bench.run(text);
  CHECK(bench.computed == 0);
}

TEST_CASE("a failing point spares the others, and is tried again") {
  Bench bench;
  bench.options.compute = [](const Question& question, const CapacityOptions& how) {
    if (question.network.links()[0].channels == 2) throw Error("the solver broke down");
    return entcap::capacity_of(question, how);
  };
  const std::string text = triangle + "sweep: {channels: [1, 2, 3]}";
  const auto results = bench.run(text);
  CHECK(results[2].status() == "done");
  CHECK_THAT(table_csv(make_table(parse(text), results)), has("failed,the solver broke down"));
  bench.options.compute = entcap::capacity_of;
  CHECK(bench.run(text)[1].status() == "done");
  CHECK(bench.computed == 1);
}

TEST_CASE("an interrupted point is not saved") {
  Bench bench;
  std::atomic<bool> interrupt{false};
  bench.options.interrupt = &interrupt;
  bench.options.compute = [&](const Question& question, const CapacityOptions& how) {
    interrupt = question.network.links()[0].channels == 2;
    return interrupt ? CapacityResult{.stop = Stop::interrupted}
                     : entcap::capacity_of(question, how);
  };
  const std::string text = triangle + "sweep: {channels: [1, 2, 3]}";
  CHECK(bench.run(text)[1].status() == "pending");
  CHECK(bench.computed == 2);
  interrupt = false;
  bench.options.compute = entcap::capacity_of;
  bench.run(text);
  CHECK(bench.computed == 2);
}

TEST_CASE("a policy gets its share of the optimum, which is computed once") {
  Bench bench;
  const auto results = bench.run("network: " + source_file("tests/networks/trap-greedy.yaml") +
                                 "\nset: {p: 1}\nsweep: {policy: [greedy, local]}");
  CHECK(bench.computed == 3);
  CHECK_THAT(results[0].share_of_optimum().value_or(0), near(0.81 / 1.44));
}

TEST_CASE("a sampled policy is never shown above an exact optimum") {
  Bench bench;
  bench.options.compute = [](const Question& question, const CapacityOptions& how) {
    if (how.policy == Policy::optimal) return entcap::capacity_of(question, how);
    return CapacityResult{.method = Method::sample,
                          .capacity = 0.65,
                          .upper = 1,
                          .interval = Interval{0.6, 0.7, 0.95}};
  };
  const PointResult point = bench.run(triangle + "set: {p: 0.5, policy: greedy}")[0];
  CHECK(point.share_of_optimum() == 1);
  const CapacityResult result = point.result.value_or(CapacityResult());
  CHECK_THAT(result.upper, near(0.625));
  CHECK(result.interval == Interval{0.6, result.upper, 0.95});
}

TEST_CASE("charts follow the sweep") {
  const auto files_for = [](const std::string& sweep) {
    Bench bench;
    std::vector<std::string> files;
    const std::string text = triangle + "sweep: {" + sweep + "}";
    for (const experiments::Picture& figure :
         draw_charts(parse(text).plan(), bench.run(text)).figures) {
      files.push_back(figure.file);
    }
    return files;
  };
  using Files = std::vector<std::string>;
  CHECK(files_for("") == Files{"capacity-vs-network.svg"});
  CHECK(files_for("pairs: all") == Files{"capacity-vs-pair.svg"});
  CHECK(files_for("p: [0.5, 1], policy: [optimal, local]") ==
        Files{"capacity-vs-p.svg", "share-vs-p.svg"});
  CHECK(files_for("q: [0.2, 0.4, 0.6, 0.8, 1], link: {index: 0, p: {from: 0, to: 1, steps: 6}}") ==
        Files{"capacity-vs-p-link-0.svg", "capacity-vs-q.svg"});
}

TEST_CASE("a table for people rounds bounds outward") {
  const Table table{{"lower", "upper", "exact"}, 0, {{0.123456789, 0.123456719, false}}};
  CHECK(make_digest(table, 1).rows[0] == std::vector<std::string>{"0.1234567", "0.1234568", "no"});
}

}  // namespace
}  // namespace entcap::test
