// Generator settings, means over repeats, distances and chosen figures.
#include <cmath>
#include <filesystem>

#include "entcap/experiment.hpp"
#include "entcap/network_source.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::experiments;
using namespace entcap::test;

namespace {

struct Study {
  explicit Study(const std::string& text)
      : experiment(parse_experiment(text, warn())),
        results(run_points(experiment, {.folder = scratch.path()})),
        json(write_outputs(experiment, results, {.folder = scratch.path()}, warn())) {}

  Warn warn() {
    return [this](const std::string& text) { warnings += text; };
  }
  std::string file(const std::string& name) const { return read_file(scratch.path(name)); }

  Scratch scratch;
  std::string warnings;
  Experiment experiment;
  std::vector<PointResult> results;
  std::string json;
};

template <class Value>
Value cell_at(const Table& table, std::size_t row, const std::string& column) {
  return std::get<Value>(
      table.rows.at(row).at(std::ranges::find(table.columns, column) - table.columns.begin()));
}

std::size_t times_in(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1))
    ++count;
  return count;
}

}  // namespace

TEST_CASE("an ensemble has the mean and the standard error of its graphs") {
  const Study study(
      "network: {waxman: {nodes: 20, q: 0.9}}\naverage: [waxman.seed]\n"
      "sweep: {waxman.seed: [1, 2, 3], waxman.nodes: [8, 6]}");
  const Table summary = make_summary(study.experiment, study.results);
  REQUIRE(summary.rows.size() == 2);
  double sum = 0;
  double squares = 0;
  for (const char* word : {"waxman:6,seed=1", "waxman:6,seed=2", "waxman:6,seed=3"}) {
    const double value = capacity(load_network(word, {.q = 0.9})).capacity.value_or(0);
    sum += value;
    squares += value * value;
  }
  CHECK(cell_at<std::uint64_t>(summary, 1, "waxman.nodes") == 6);
  CHECK_THAT(cell_at<double>(summary, 1, "capacity"), near(sum / 3));
  CHECK_THAT(cell_at<double>(summary, 1, "std_error"),
             near(std::sqrt((squares - sum * sum / 3) / 6)));
  CHECK(study.file("summary.csv").starts_with("waxman.nodes,capacity,std_error,count,"));
  CHECK_THAT(study.file("capacity-vs-waxman-nodes.svg"), has("standard error"));
  CHECK(study.warnings.empty());
}

TEST_CASE("a mean says which repeats it leaves out, and a swept seed that it makes no new graph") {
  const Study study(
      "network: {waxman: {nodes: 12, q: 0.9}}\nsweep: {seed: [1, 2], method: [exact, "
      "most-likely]}\n"
      "snapshots: 2\naverage: [seed, method]");
  CHECK_THAT(study.warnings, has("does not change the graph") && has("leave out 2 of 4"));
  CHECK(cell_at<std::uint64_t>(make_summary(study.experiment, study.results), 0, "left_out") == 2);
}

TEST_CASE("a lattice's users move apart about its middle, with a panel for each p") {
  const Study study(
      "network: grid:9x9\nset: {q: 0.9, grid.length_km: 5}\nmethod: sample\nsamples: 300\n"
      "sweep: {p: [0.6, 0.9], grid.distance: [1, 4], policy: [optimal, local]}\n"
      "figures: [{x: hops, lines: policy, panels: p, log: true, title: <Pant>}]");
  const Network far = study.experiment.question(2).network;
  CHECK(far.nodes()[far.source()].id == "r3c3");
  CHECK(far.nodes()[far.target()].id == "r5c5");
  const Table table = make_table(study.experiment, study.results);
  CHECK(cell_at<std::uint64_t>(table, 2, "hops") == 4);
  CHECK(cell_at<double>(table, 2, "distance_km") == 20);
  const std::string svg = study.file("capacity-vs-hops.svg");
  CHECK_THAT(svg, has(">p = 0.6<") && has(">p = 0.9<") && has("&lt;Pant&gt;"));
  CHECK(times_in(svg, ">local<") == 1);
  CHECK(times_in(study.json, ".svg") == 2);
}

TEST_CASE("one setting of a generator replaces its rivals") {
  const auto links_of = [](const std::string& text) {
    return parse_experiment(text).question(0).network.links().size();
  };
  CHECK(links_of("network: chain:9\nset: {q: 1, chain.repeaters: 2}") == 3);
  CHECK(links_of("network: grid:9x9\nset: {q: 1, grid.size: 2}") == 4);
  CHECK(links_of("network: {grid: {size: 3}}\nset: {q: 1, grid.rows: 1}") == 2);
}

TEST_CASE("a swept setting of the generator outranks an override that is set") {
  const std::string text = "network: chain:2\nset: {p: 0.5}\nsweep: {chain.p: [0.2, 0.9]";
  CHECK(parse_experiment(text + "}").question(1).network.links().front().p == 0.9);
  CHECK_THROWS_WITH(parse_experiment(text + ", p: [1]}"), has("set the same thing"));
}

TEST_CASE("a mean against distance is taken for each distance") {
  const Study study(
      "network: chain:4\nset: {p: 0.5, q: 1}\nsweep: {pairs: all}\naverage: pairs\nfigures: [{x: "
      "hops}]");
  CHECK(times_in(study.file("capacity-vs-hops.svg"), "fill=\"#0072b2\"") == 3);
}

TEST_CASE("all pairs get a map, and a large sweep only a few charts") {
  const Study pairs("network: grid:2x3\nset: {p: 0.5, q: 0.9}\nsweep: {pairs: all}");
  CHECK(times_in(pairs.file("capacity-map.svg"), "</title></rect>") == 30);
  const Study many(
      "network: chain:3\nsweep: {p: [0.2, 0.4, 0.6], q: [0.5, 0.7, 1], channels: [1, 2, 3], "
      "slots: [1, 2], policy: [optimal, local]}");
  CHECK(times_in(many.json, "-vs-") == 2);
}

TEST_CASE("wide bounds are drawn around estimates only if asked, and then as outlines") {
  const std::string text =
      "network: grid:8x8\nmethod: sample\nsamples: 200\nsweep: {p: [0.5, 0.6], q: [0.9, 1]}\n";
  CHECK_THAT(Study(text).file("capacity-vs-p.svg"), !has("certain bounds"));
  CHECK_THAT(Study(text + "figures: [{x: p, bands: true}]").file("capacity-vs-p.svg"),
             has("certain bounds") && !has("fill-opacity"));
}

TEST_CASE("a fault in these keys names its line") {
  const auto fault = [](const std::string& line) {
    return parse_experiment("network: {grid: {size: 3, q: 1}}\nsweep: {p: [0.5, 1]}\n" + line);
  };
  CHECK_THROWS_WITH(fault("average: [q]"), has(":3: average names 'q', which is not swept"));
  CHECK_THROWS_WITH(fault("figures: [{x: p, lines: p}]"), has(":3: p has two parts"));
  CHECK_THROWS_WITH(fault("figures: [{x: p, y: speed}]"), has(":3: y must be one of"));
  CHECK_THROWS_WITH(fault("figures: [{kind: map}]"), has(":3: a map needs `pairs`"));
  CHECK_THROWS_WITH(fault("figures: [{x: p}]\naverage: p"), has(":3: p is averaged"));
  CHECK_THROWS_WITH(fault("set: {waxman.nodes: 3}"), has(":3: waxman.nodes needs"));
  CHECK_THROWS_WITH(fault("set: {grid.distance: 5}"), has(":3:") && has("needs a grid of 3 × 4"));
  CHECK_THROWS_WITH(fault("set: {grid.distance: 2, source: r0c0}"), has("cannot also be named"));
  CHECK_THROWS_WITH(fault("set: {grid.size: 2, node: {id: r2c2, q: 1}}"),
                    has("cannot stand beside"));
}
