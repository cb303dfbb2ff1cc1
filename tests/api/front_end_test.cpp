// What a front end other than the program needs, through the public headers alone.
#include <sstream>

#include "entcap/convert.hpp"
#include "entcap/error.hpp"
#include "entcap/experiment.hpp"
#include "entcap/methods.hpp"
#include "entcap/names.hpp"
#include "entcap/output.hpp"
#include "entcap/pictures.hpp"
#include "entcap/quantities.hpp"
#include "entcap/snapshot_text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

template <class Enum>
void check_names(Enum last) {
  REQUIRE(names_of<Enum>().size() == static_cast<std::size_t>(last) + 1);
  for (const std::string& name : names_of<Enum>()) CHECK(name_of(named<Enum>(name)) == name);
}

template <class Result>
std::string streamed(const Result& result) {
  std::ostringstream out;
  out << result;
  return out.str();
}

std::string greedy_trap() {
  return source_file("tests/networks/trap-greedy.yaml");
}

TEST_CASE("every enumerator has a name that leads back to it") {
  check_names(Form::paths);
  check_names(Measure::negativity);
  check_names(methods().back().method);
  check_names(ModelFormat::nl);
  check_names(Objective::fair);
  check_names(Policy::local);
  check_names(SnapshotSolver::cbc);
  CHECK(named<Measure>("six-state") == Measure::six_state);
  CHECK_THROWS_AS(named<Measure>("custom"), InputError);
  CHECK_THROWS_WITH(named<Policy>("best", "policy"),
                    "policy must be one of optimal|greedy|local, but got 'best'");
}

TEST_CASE("typed sizes and snapshots need no setting and no listener") {
  CHECK(parse_size("5000000") == 5'000'000);
  CHECK(parse_snapshot("2, 0,1") == Snapshot{2, 0, 1});
  CHECK_THROWS_WITH(parse_snapshot("2,x"), has("link 1"));
}

TEST_CASE("a source builds many networks, and warns once for each") {
  const Scratch scratch;
  const NetworkSource source(scratch.write("far.yaml", R"(source: a
target: c
defaults: {q: 0.9}
links:
  - {from: a, to: a, p: 1}
  - {from: a, to: b, length_km: 200}
  - {from: b, to: c, length_km: 200}
)"));
  int warnings = 0;
  const ReadOptions options{.channels = 3, .warn = [&](const std::string&) { ++warnings; }};
  CHECK(source.network(options).full_snapshot() == Snapshot{3, 3});
  const int of_one_build = warnings;
  CHECK(of_one_build > 0);
  CHECK(parse_network(source.yaml(options)).links() == source.network({.channels = 3}).links());
  CHECK_FALSE(source.advice_on_length_scale(0.5, options));
  CHECK(warnings == of_one_build);
}

TEST_CASE("a generator word loads like a file") {
  CHECK(load_network("grid:2x3", {.p = 0.5, .q = 0.9}).links().size() == 7);
  CHECK(generate_network("grid:2x3", {.p = 0.5, .q = 0.9}).nodes().size() == 6);
  CHECK_THROWS_WITH(generate_network(greedy_trap()), has("no generator"));
}

TEST_CASE("convert writes the format of the extension, and sums the network up") {
  const Scratch scratch;
  const NetworkSource grid("grid:2x3");
  const NetworkSummary summary = convert(grid, scratch.path("g.DOT"), {.p = 0.5, .channels = 2});
  CHECK(summary.snapshots == 2187);
  CHECK(summary.p_max == 0.5);
  CHECK(read_file(scratch.path("g.DOT")) ==
        pictures::network_dot(grid.network({.p = 0.5, .channels = 2, .require_complete = false})));
  CHECK_THROWS_AS(converted(grid, ".png", {.p = 0.5}), InputError);
}

TEST_CASE("a share of the optimum is at most 1, and needs an optimum above 0") {
  CHECK(share_of(1, 4) == 0.25);
  CHECK(share_of(1.028, 1) == 1);
  CHECK_FALSE(share_of(0, 0));
  CHECK_FALSE(share_of(std::nullopt, 1));
  CHECK(experiments::PointResult{.result = CapacityResult{.capacity = 1.028}, .optimum = 1}
            .share_of_optimum() == 1);
}

TEST_CASE("a policy stands beside the optimum") {
  const Question question{load_network(greedy_trap())};
  const Snapshot full = question.network.full_snapshot();
  const CapacityReport mean = capacity_beside_optimum(question, {.policy = Policy::greedy});
  CHECK_THAT(mean.share_of_optimum().value_or(0), near(0.81 / 1.44));
  CHECK(streamed(mean) == "0.81 (exact); greedy: 56.25% of the optimum");
  CHECK_FALSE(capacity_beside_optimum(question).optimum);

  const RoutingReport greedy = routing_beside_optimum(question, full, {.policy = Policy::greedy});
  CHECK_THAT(greedy.optimum.value_or(0), near(1.44));
  CHECK(routing_json(question, greedy) ==
        run_entcap({"route", greedy_trap(), "--policy", "greedy", "--json"}).out);

  Routing own = greedy.routing;
  CHECK_THAT(streamed(compare_with_optimum(question, full, own)),
             has("0.81 (not optimal: 56.25% of the optimum, 1.44); 1 × 0.81 through nodes "));
  own.paths.front().count = 2;
  CHECK_THROWS_AS(compare_with_optimum(question, full, own), InputError);
}

TEST_CASE("an estimate prints with its interval, and in the unit of its measure") {
  const Interval interval{
      .low = 0.49, .high = 0.51, .confidence = 0.95, .allows_for_unseen = false};
  const CapacityResult estimate{.capacity = 0.5, .upper = 1, .interval = interval};
  CHECK(streamed(estimate) == "about 0.5 (an estimate), 95% interval 0.49 to 0.51");
  CHECK_THAT(capacity_text({.value = {.measure = Measure::bb84}}, {estimate}),
             has("about 0.5 secret bits per time slot"));

  const std::string json =
      R"({"low":0.49,"high":0.51,"confidence":0.95,"allows_for_unseen":false,"proven":false})";
  CHECK_THAT(capacity_json({}, {estimate}), has(json));
  CHECK_THAT(upgrades_json({}, {.capacity = {0.5, interval}}), has(json));
  CHECK_THAT(collection_json({estimate, 2, {{"a\"b.sol", Shortfall::missing, "gone"}}}),
             has(json) && has(R"("files":2,"unsettled":[{"file":"a\"b.sol","reason":"missing",)"));
}

TEST_CASE("a picture refuses a layout or marks of another network") {
  const Network chain = load_network("chain:2", {.p = 0.5, .q = 0.9});
  const Network grid = load_network("grid:3x3", {.p = 0.5, .q = 0.9});
  const pictures::Layout layout = pictures::lay_out(chain);
  CHECK_THROWS_WITH(pictures::network_svg(grid, layout), has("for 9 nodes"));
  CHECK_THROWS_WITH(pictures::network_svg(chain, layout, {grid.full_snapshot()}),
                    has("12 entries"));
  CHECK_THROWS_WITH(pictures::network_svg(chain, layout, {{}, route(grid, grid.full_snapshot())}),
                    has("not in this network"));
}

TEST_CASE("an experiment runs from text, with no team and no listener") {
  using namespace experiments;
  const Scratch scratch;
  const Experiment experiment =
      parse_experiment("network: grid:1x2\nset: {q: 1, method: exact}\nsweep: {p: [0.25, 0.5]}");
  CHECK(experiment.question(1).network.links()[0].p == 0.5);
  CHECK(experiment.options(1).method == Method::exact);
  CHECK_THROWS_AS(experiment.question(2), InputError);
  CHECK_THROWS_AS(run_points(experiment, {}), InputError);

  const RunOptions options{.folder = scratch.path("out")};
  const std::vector<PointResult> results = run_points(experiment, options);
  CHECK_THAT(results.at(0).result.value_or(CapacityResult()).capacity.value_or(0), near(0.25));
  write_outputs(experiment, results, options);
  CHECK(read_file(scratch.path("out/results.csv")) == table_csv(make_table(experiment, results)));
  CHECK_THROWS_WITH(make_table(experiment, {results[0]}), has("has 2 points"));
}

}  // namespace
}  // namespace entcap::test
