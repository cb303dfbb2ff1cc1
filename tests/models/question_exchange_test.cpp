// Export and collect for measures, limits, blocks and several demands, and the form `paths`.
#include <nlohmann/json.hpp>

#include "entcap/collect.hpp"
#include "entcap/export.hpp"
#include "entcap/network_file.hpp"
#include "tests/models/programs.hpp"
#include "tests/support/brute_force_question.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

/// The demands share the middle link, where the second's paths are worth more.
const std::string two_demands = R"(
demands: [{source: a, target: "m\n<n>"}, {source: b, target: m, weight: 2}]
defaults: {q: 0.5, fidelity: 0.95}
links:
  - {from: a, to: m, p: 0.5}
  - {from: m, to: "m\n<n>", p: 0.8}
  - {from: b, to: "m\n<n>", p: 0.25}
)";

const std::string multiplexed = R"(
source: s
target: t
defaults: {q: 0.8}
links:
  - {from: s, to: r, p: 0.5, channels: 3}
  - {from: r, to: t, p: 0.6, channels: 2}
  - {from: s, to: t, p: 0.1}
)";

void solve_folder(const fs::path& folder) {
  std::vector<std::string> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.path().extension() == ".lp") files.push_back(entry.path().string());
  }
  solve_files(Program::cbc, files);
}

Collection round_trip(const Question& question, const ExportOptions& options,
                      const CollectOptions& collecting = {}) {
  const Scratch folder;
  export_snapshots_of(question, folder.path(), options);
  solve_folder(folder.path());
  return collect(folder.path(), collecting);
}

json manifest_in(const Scratch& folder) {
  return json::parse(read_file(folder.path("manifest.json")));
}

TEST_CASE("cbc and collect give the brute force's capacity for any question") {
  SKIP_UNLESS(is_available(Program::cbc), "cbc is not installed");
  std::mt19937_64 random(15);
  int positive = 0;
  for (int trial = 0; trial < 12; ++trial) {
    CAPTURE(trial);
    const bool waits = trial % 3 == 2;
    Question question = random_question(random,
                                        {.nodes = waits ? 3 : 4,
                                         .links = waits ? 2 : 4,
                                         .channels = waits ? 1 : 2,
                                         .edge_cases = false},
                                        1 + trial % 2);
    if (question.value.function) question.value = {.measure = Measure::hashing};
    if (waits) question.block = {.slots = 2, .lifetime = 3};
    if (waits && trial > 6) question.block.coherence = 9;
    const double expected = brute_force_total(question);
    const CapacityResult result = round_trip(question, {.form = Form::paths}).result;
    REQUIRE(result.exact);
    CHECK_THAT(result.capacity.value_or(-1), near(expected));
    REQUIRE(result.rates.size() == question.network.demands().size());
    double total = 0;
    for (std::size_t k = 0; k < result.rates.size(); ++k) {
      total += question.network.demands()[k].weight * result.rates[k].value;
    }
    CHECK_THAT(total, near(expected));
    positive += expected > 0 ? 1 : 0;
  }
  CHECK(positive >= 8);
}

TEST_CASE("collect gives each demand's rate, and a block's capacity per slot") {
  SKIP_UNLESS(is_available(Program::cbc), "cbc is not installed");
  const CapacityResult shared =
      round_trip({parse_network(two_demands)}, {.form = Form::paths}).result;
  REQUIRE(shared.rates.size() == 2);
  CHECK_THAT(shared.rates[0].value, near(0.5 * 0.8 * 0.75 * 0.5));
  CHECK_THAT(shared.rates[1].value, near(0.25 * 0.8 * 0.5));

  const Network chain = parse_network("chain: {links: 3}", {.p = 0.5, .q = 0.9});
  const CapacityResult block = round_trip({chain, {}, {.slots = 2}}, {}).result;
  CHECK_THAT(block.capacity.value_or(-1), near(0.1771875));
  CHECK_THAT(block.full_snapshot_capacity.value_or(-1), near(0.81));
}

TEST_CASE("with p = 1 and a lifetime, the likeliest snapshot is not the only one") {
  SKIP_UNLESS(is_available(Program::cbc), "cbc is not installed");
  const Question question{
      parse_network("chain: {links: 2}", {.p = 1, .q = 0.9}), {}, {.slots = 2, .lifetime = 4}};
  const double expected = brute_force_total(question);
  const CapacityResult some = round_trip(question, {.selection = parse_selection("top:3")}).result;
  CHECK_FALSE(some.exact);
  CHECK((some.lower < expected && expected < some.upper));
  const CapacityResult all = round_trip(question, {.selection = parse_selection("top:4")}).result;
  CHECK_THAT(all.capacity.value_or(-1), near(expected));
}

TEST_CASE("a sample's proven interval holds the capacity and the rates, and is the wider one") {
  SKIP_UNLESS(is_available(Program::cbc), "cbc is not installed");
  const Scratch folder;
  const Question question{parse_network(two_demands), {}, {.slots = 2}};
  export_snapshots_of(question, folder.path(), {.form = Form::paths});
  solve_folder(folder.path());
  const CapacityResult exact = collect(folder.path()).result;
  export_snapshots_of(question, folder.path(),
                      {.form = Form::paths, .selection = parse_selection("sample:4000")});
  solve_folder(folder.path());
  const CapacityResult usual = collect(folder.path()).result;
  const CapacityResult proven = collect(folder.path(), {.risk = 1e-6}).result;
  REQUIRE(proven.rates.size() == 2);
  for (std::size_t k = 0; k < 2; ++k) {
    const Interval wide = proven.rates[k].interval.value_or(Interval());
    const Interval narrow = usual.rates[k].interval.value_or(Interval());
    CHECK((wide.proven && !narrow.proven));
    CHECK((wide.low < exact.rates[k].value && exact.rates[k].value < wide.high));
    CHECK((wide.low < narrow.low && narrow.high < wide.high));
    CHECK(wide.high - wide.low < 0.5 * exact.rates[k].value);
  }
  const json printed =
      json::parse(run_entcap({"collect", folder.path(), "--risk", "1e-6", "--json"}).out);
  CHECK(printed["interval"]["proven"] == true);
  CHECK(printed["interval"]["low"] <= brute_force_total(question));
  CHECK(printed["interval"]["high"] >= brute_force_total(question));
  CHECK(run_entcap({"collect", folder.path(), "--risk", "0"}).exit_code == 2);
}

TEST_CASE("a manifest has version 1 where that suffices, and version 2 hides no field") {
  const Scratch folder;
  const Network plain = parse_network(multiplexed);
  export_snapshots(plain, folder.path());
  CHECK(manifest_in(folder)["entcap_export"] == 1);
  export_snapshots(plain, folder.path(), {.form = Form::paths});
  CHECK(manifest_in(folder)["entcap_export"] == 2);
  export_snapshots_of({plain, {}, {.slots = 2}}, folder.path());
  CHECK(manifest_in(folder)["entcap_export"] == 2);

  std::string text = read_file(folder.path("manifest.json"));
  folder.write("manifest.json", text.insert(text.find("\"slots\""), "\"purify\": true, "));
  CHECK_THROWS_WITH(collect(folder.path()), has("manifest.json") && has("purify"));
}

TEST_CASE("what cannot be stated or collected is refused before anything is written") {
  const Scratch scratch;
  const std::string folder = scratch.path("models");
  const std::string file = scratch.path("one.lp");
  Question question{parse_network(two_demands)};
  const Snapshot full = question.network.full_snapshot();
  CHECK_THROWS_WITH(export_snapshots_of(question, folder), has("--form paths"));
  CHECK_THROWS_WITH(export_snapshot_of(question, full, file, Form::miqcp), has("--form paths"));
  question.objective = Objective::fair;
  CHECK_THROWS_WITH(export_snapshots_of(question, folder, {.form = Form::paths}), has("weights"));
  CHECK_THROWS_WITH(export_snapshot_of(question, full, file, Form::paths), has("weights"));
  question.objective = Objective::total;
  question.value = {.measure = Measure::custom, .function = [](double f) { return f * f; }};
  CHECK_THROWS_WITH(export_snapshots_of(question, folder, {.form = Form::paths}), has("function"));
  CHECK_THROWS_WITH(export_snapshots(parse_network("grid: {rows: 7, cols: 7}", {.p = 1, .q = 1}),
                                     folder, {.form = Form::paths}),
                    has("too many paths"));
  CHECK(fs::is_empty(scratch.path()));
  CHECK(export_snapshot_of(question, full, file, Form::paths).variables == 2);
}

TEST_CASE("snapshots whose paths are all worthless need no file") {
  const Scratch folder;
  const Question question{parse_network(two_demands), {.max_hops = 1}};
  CHECK(export_snapshots_of(question, folder.path(), {.form = Form::paths}).models == 0);
  const CapacityResult result = collect(folder.path()).result;
  CHECK((result.exact && result.capacity == 0));
}

TEST_CASE("the program takes the form paths through export, collect, route and run") {
  SKIP_UNLESS(is_available(Program::cbc), "cbc is not installed");
  const bool plain = GENERATE(true, false);
  const Scratch scratch;
  const std::string network = scratch.write("n.yaml", plain ? multiplexed : two_demands);
  const std::string measure = plain ? "pairs" : "bb84";
  const Question question{read_network(network),
                          {.measure = plain ? Measure::pairs : Measure::bb84}};
  const double expected = brute_force_total(question);
  const auto check_folder = [&](const std::string& folder) {
    solve_folder(folder);
    const json collected = json::parse(run_entcap({"collect", folder, "--json"}).out);
    CHECK_THAT(collected["capacity"].get<double>(), near(expected));
    CHECK_THAT(collected["per_second"].get<double>(), near(2 * expected));
    CHECK(collected["demands"].size() == question.network.demands().size());
    CHECK_THAT(run_entcap({"collect", folder}).out,
               has(plain ? "ebits per time slot" : "secret bits per time slot"));
  };
  run_entcap({"export", network, "--measure", measure, "--slot-time", "0.5", "--form", "paths",
              "-o", scratch.path("all"), "--snapshots", "all"});
  check_folder(scratch.path("all"));

  run_entcap(
      {"export", network, "--measure", measure, "--form", "paths", "-o", scratch.path("one.lp")});
  solve_files(Program::cbc, {scratch.path("one.lp")});
  const json routed = json::parse(run_entcap({"route", network, "--measure", measure, "--solution",
                                              scratch.path("one.sol"), "--json"})
                                      .out);
  CHECK_THAT(routed["capacity"].get<double>(),
             near(brute_force_snapshot_of(question, question.network.full_snapshot())));
  CHECK(routed["optimal"] == true);

  const std::string experiment =
      scratch.write("e.yaml", "network: n.yaml\nset: {slot_time: 0.5, measure: " + measure +
                                  "}\nmodels: {form: paths, snapshots: all}\n");
  const json results =
      json::parse(run_entcap({"run", experiment, "-o", scratch.path("out"), "--json"}).out);
  check_folder(scratch.path("out/" + results["points"][0]["models"].get<std::string>()));
}

}  // namespace
}  // namespace entcap::test
