// Export, solve elsewhere, collect.
#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "entcap/collect.hpp"
#include "entcap/error.hpp"
#include "entcap/export.hpp"
#include "entcap/network_file.hpp"
#include "entcap/route.hpp"
#include "entcap/solve.hpp"
#include "exchange/manifest.hpp"
#include "exchange/verdict.hpp"
#include "tests/models/cases.hpp"
#include "tests/models/programs.hpp"
#include "tests/models/readers.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/random_networks.hpp"

namespace entcap::test {
namespace {

namespace fs = std::filesystem;
using Files = std::vector<std::string>;

constexpr double abilene_capacity = 0.828310052932805;

Files files_in(const std::string& folder, const std::string& extension) {
  Files files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.path().extension() == extension) files.push_back(entry.path().string());
  }
  std::sort(files.begin(), files.end());
  return files;
}

/// The lines of a Gurobi or SCIP solution; SCIP leaves out the zeros.
std::string names_and_values(const SnapshotModel& program, const Routing& routing, bool scip) {
  const std::vector<double> values = program.values_of(routing);
  std::string text;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (scip && values[i] == 0) continue;
    text += fmt::format("{} {}{}\n", name_in_files(program.model(), i), values[i],
                        scip ? " \t(obj:0)" : "");
  }
  return text;
}

/// Answers each model of an export in Gurobi's format.
void answer_all(const std::string& folder) {
  const Manifest manifest = read_manifest(folder);
  for (const ManifestModel& model : manifest.models) {
    const Snapshot snapshot = unpack(manifest.network, model.snapshot);
    std::ofstream(solution_of(folder + "/" + model.file))
        << "# Objective value = 1\n"
        << names_and_values(SnapshotModel(manifest.question, snapshot, manifest.form),
                            route(manifest.network, snapshot), false);
  }
}

void check_exact(const std::string& folder, double capacity) {
  const Collection collection = collect(folder);
  for (const Unsettled& item : collection.unsettled) FAIL(item.file << ": " << item.detail);
  CHECK(collection.result.exact);
  CHECK_THAT(collection.result.capacity.value_or(-1), near(capacity, 1e-12));
  CHECK(collection.result.lower <= capacity);
  CHECK(collection.result.upper >= capacity);
}

void check_bounds(const CapacityResult& result, double capacity) {
  CHECK_FALSE(result.exact);
  CHECK(result.lower <= capacity);
  CHECK(result.upper >= capacity);
}

/// Has multiplexing, a direct link, and names that a model file cannot hold.
Network small_network() {
  return parse_network(R"(
source: "A'dam 2"
target: 北京
nodes: [{id: "st\"", q: 0.5}, {id: "st'", q: 0.003}]
links:
  - {from: "A'dam 2", to: "st\"", p: 0.5, channels: 2}
  - {from: "st\"", to: "st'", p: 0.6}
  - {from: "st\"", to: 北京, p: 0.7}
  - {from: "st'", to: 北京, p: 0.8}
  - {from: "A'dam 2", to: 北京, p: 0.1}
)");
}

/// Also cuts the longest solution file short, at many places: that must never give a wrong result.
void check_round_trip(Program program, ModelFormat format) {
  const Scratch folder;
  const Network network = small_network();
  const double capacity = brute_force_capacity(network);
  export_snapshots(network, folder.path(), {.format = format});
  solve_files(program, files_in(folder.path(), fmt::format(".{}", name_of(format))));
  check_exact(folder.path(), capacity);

  const std::string file = files_in(folder.path(), ".sol").front();
  const std::string text = read_file(file);
  for (std::size_t size = 0; size < text.size(); size += 1 + text.size() / 20) {
    std::ofstream(file) << text.substr(0, size);
    const CapacityResult result = collect(folder.path()).result;
    CHECK((result.lower <= capacity && capacity <= result.upper));
    if (size < text.size() / 8) CHECK_FALSE(result.exact);
  }
}

TEST_CASE("Abilene goes to the cbc program and comes back") {
  SKIP_UNLESS(is_available(Program::cbc), "coinor-cbc is not installed");
  const Scratch folder;
  const Outcome exported = run_entcap({"export", source_file("configs/networks/abilene.yaml"), "-o",
                                       folder.path(), "--snapshots", "all", "--json"});
  CHECK_THAT(exported.out, has(R"("snapshots": 16384, "files": 116, "probability": 1})"));
  const Files models = files_in(folder.path(), ".lp");
  solve_files(Program::cbc, models);
  check_exact(folder.path(), abilene_capacity);
  const Outcome whole = run_entcap({"collect", folder.path()});
  CHECK(whole.err.empty());
  CHECK_THAT(whole.out, has("0.828310052933 ebits per time slot (exact)"));

  for (std::size_t i = 0; i < models.size(); i += 10) fs::remove(solution_of(models[i]));
  const Collection partial = collect(folder.path());
  check_bounds(partial.result, abilene_capacity);
  CHECK_FALSE(partial.result.capacity);
  CHECK(partial.result.lower < abilene_capacity - 0.01);
  const Outcome named = run_entcap({"collect", folder.path(), "--json"});
  CHECK(named.exit_code == 0);
  CHECK_THAT(named.err, has(solution_of(models[110]) + ": missing") && has("12 of 116"));
  CHECK_THAT(named.out, has(R"("exact":false,"capacity":null)") &&
                            has(solution_of(models[0]) + R"(","reason":"missing")"));
}

TEST_CASE("collect reads the solutions of cbc") {
  SKIP_UNLESS(is_available(Program::cbc), "coinor-cbc is not installed");
  check_round_trip(Program::cbc, ModelFormat::mps);
}

TEST_CASE("collect reads both kinds of glpsol's solutions") {
  SKIP_UNLESS(is_available(Program::glpsol), "glpk-utils is not installed");
  for (const ModelFormat format : {ModelFormat::lp, ModelFormat::mps}) {
    check_round_trip(Program::glpsol, format);
    check_round_trip(Program::glpsol_raw, format);
  }
}

TEST_CASE("collect reads the solutions of lp_solve") {
  SKIP_UNLESS(is_available(Program::lp_solve), "lp-solve is not installed");
  check_round_trip(Program::lp_solve, ModelFormat::mps);
}

TEST_CASE("collect reads both kinds of HiGHS's solutions") {
  SKIP_UNLESS(is_available(Program::highs), "needs HiGHS");
  check_round_trip(Program::highs, ModelFormat::lp);
  check_round_trip(Program::highs_pretty, ModelFormat::mps);
}

TEST_CASE("collect reads the solutions that AMPL's library writes") {
  SKIP_UNLESS(AmplFile::available(), "libamplsolver-dev is not installed");
  const Scratch folder;
  export_snapshots(small_network(), folder.path(), {.format = ModelFormat::nl});
  const auto answer = [](const std::string& name, int code) {
    const AmplFile file(name);
    const Model model = file.tangent_model(std::vector<double>(file.variable_count()));
    file.write_solution(code == 200 ? std::vector<double>() : solve(model).values, code);
  };
  const Files models = files_in(folder.path(), ".nl");
  for (const std::string& name : models) answer(name, 0);
  check_exact(folder.path(), brute_force_capacity(small_network()));
  answer(models[0], 400);
  answer(models[1], 200);
  const std::vector<Unsettled> unsettled = collect(folder.path()).unsettled;
  REQUIRE(unsettled.size() == 2);
  CHECK(unsettled[0].shortfall == Shortfall::stopped);
  CHECK(unsettled[1].shortfall == Shortfall::no_solution);
}

TEST_CASE("random networks come back with the brute force's capacity, in both forms") {
  std::mt19937_64 random(1);
  for (int round = 0; round < 20; ++round) {
    const Network network = random_network(random, {4, 5, 2});
    const double capacity = brute_force_capacity(network);
    const Scratch folder;
    ExportOptions options{.form = round % 2 == 0 ? Form::milp : Form::miqcp};
    export_snapshots(network, folder.path(), options);
    CHECK(read_manifest(folder.path()).network == network);
    answer_all(folder.path());
    check_exact(folder.path(), capacity);
    // The most likely snapshots have the same files, so their solutions are there already.
    options.selection = {Selection::Kind::top, 3};
    export_snapshots(network, folder.path(), options);
    const Collection top = collect(folder.path());
    CHECK(top.unsettled.empty());
    CHECK((top.result.lower <= capacity && capacity <= top.result.upper));
  }
}

TEST_CASE("the most likely snapshots give the paper's bounds") {
  const Network network = small_network();
  std::vector<std::pair<double, double>> ranked;
  for_each_snapshot(network, [&](const Snapshot& snapshot, double probability) {
    ranked.emplace_back(probability, brute_force_snapshot(network, snapshot));
  });
  std::sort(ranked.rbegin(), ranked.rend());
  const double lower = ranked[0].first * ranked[0].second + ranked[1].first * ranked[1].second;
  const double rest = 1 - ranked[0].first - ranked[1].first;
  const Scratch folder;
  export_snapshots(network, folder.path(), {.selection = parse_selection("top:2")});
  answer_all(folder.path());
  const CapacityResult result = collect(folder.path()).result;
  CHECK_FALSE(result.capacity);
  CHECK_THAT(result.lower, near(lower));
  CHECK_THAT(result.upper,
             near(lower + rest * brute_force_snapshot(network, network.full_snapshot())));

  export_snapshots(network, folder.path(), {.selection = parse_selection("top:1e9")});
  answer_all(folder.path());
  check_exact(folder.path(), brute_force_capacity(network));
}

TEST_CASE("a sample gives an interval that covers, and bounds that hold") {
  const double capacity = brute_force_capacity(small_network());
  int covered = 0;
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    const Scratch folder;
    export_snapshots(small_network(), folder.path(),
                     {.selection = parse_selection("sample:40"), .seed = seed});
    answer_all(folder.path());
    const CapacityResult result = collect(folder.path()).result;
    check_bounds(result, capacity);
    const Interval interval = result.interval.value_or(Interval{0, 9});
    CHECK(interval.high - interval.low < 0.45);
    covered += interval.low <= capacity && capacity <= interval.high ? 1 : 0;
  }
  CHECK(covered >= 35);

  const Scratch folder;
  export_snapshots(named_network("surfnet"), folder.path(),
                   {.selection = {Selection::Kind::sample, 50}});
  const CapacityResult unseen = collect(folder.path()).result;
  CHECK(unseen.capacity == 0);
  CHECK(unseen.interval.value_or(Interval{}).high > 1.43e-7);
}

TEST_CASE("a bad solution is named, and never counts as optimal or as 0") {
  const Network network = named_network("trap-greedy");
  const Snapshot full = network.full_snapshot();
  const SnapshotModel program(network, full);
  const Routing optimum = route(network, full);
  const Routing greedy = route(network, full, {.policy = Policy::greedy});
  const std::string best = names_and_values(program, optimum, true);
  const std::string worse = names_and_values(program, greedy, true);
  const std::string solved = "solution status: optimal solution found\nobjective value: 1.44\n";
  const std::string first = name_in_files(program.model(), 0);
  const Scratch folder;
  export_snapshots(network, folder.path());
  const std::string file = solution_of(files_in(folder.path(), ".lp").at(0));
  const auto check = [&](const std::optional<std::string>& text, Shortfall shortfall,
                         double lower) {
    INFO(text.value_or("no file"));
    if (text) std::ofstream(file) << *text;
    const Collection collection = collect(folder.path());
    REQUIRE(collection.unsettled.size() == 1);
    CHECK(collection.unsettled[0].file == file);
    CHECK(name_of(collection.unsettled[0].shortfall) == name_of(shortfall));
    CHECK_FALSE(collection.result.capacity);
    CHECK_THAT(collection.result.lower, near(lower));
    check_bounds(collection.result, 1.44);
  };
  check(std::nullopt, Shortfall::missing, 0);
  check("", Shortfall::unreadable, 0);
  check("Segmentation fault\n", Shortfall::unreadable, 0);
  check("# Objective value = 1.44\n", Shortfall::unreadable, 0);
  check(first + " nan\n", Shortfall::unreadable, 0);
  check("v0_of_another_model 1\n", Shortfall::unreadable, 0);
  check(best + best, Shortfall::unreadable, 0);
  check(solved + best.substr(0, best.rfind('v', best.find("_y_"))), Shortfall::unreadable, 1.44);
  check("Infeasible - objective value 0\n", Shortfall::no_solution, 0);
  check("solution status: time limit reached\nno solution available\n", Shortfall::no_solution, 0);
  check(first + " 0.5\n", Shortfall::infeasible, 0);
  check("solution status: time limit reached\n" + best, Shortfall::stopped, 1.44);
  check(solved + worse, Shortfall::suboptimal, greedy.capacity);
  check(worse, Shortfall::suboptimal, greedy.capacity);
  std::ofstream(file) << solved << best;
  check_exact(folder.path(), 1.44);

  const Verdict doubtful = judge(file, program, {.capacity = 1, .upper = 2});
  CHECK(doubtful.unsettled.value_or(Unsettled{}).shortfall == Shortfall::unconfirmed);
  CHECK(doubtful.upper == 2);

  const std::atomic<bool> stop{true};
  const CapacityResult interrupted = collect(folder.path(), {.interrupt = &stop}).result;
  CHECK(interrupted.stop == Stop::interrupted);
  check_bounds(interrupted, 1.44);
}

TEST_CASE("a broken manifest is an error that names it") {
  const Scratch folder;
  CHECK_THROWS_WITH(collect(folder.path()), has("manifest.json: cannot be read"));
  export_snapshots(small_network(), folder.path());
  const std::string text = read_file(folder.path("manifest.json"));
  const auto check = [&](const std::string& from, const std::string& to, const std::string& cause) {
    folder.write("manifest.json", std::string(text).replace(text.find(from), from.size(), to));
    CHECK_THROWS_AS(collect(folder.path()), InputError);
    CHECK_THROWS_WITH(collect(folder.path()), has("manifest.json") && has(cause));
  };
  check(R"("entcap_export": 1)", R"("entcap_export": 3)", "version 3");
  check(R"("p": 0.5)", R"("p": 1.5)", "1.5");
  check(R"("snapshot": [)", R"("snapshot": [1,)", "snapshot");
  check(R"("file": ")", R"("file": "../)", "another folder");
  check(R"("models")", R"("modals")", "add up");
  check(text.substr(text.size() - 20), "", "line");
  check(text, "[]", "not the manifest");
  CHECK_THROWS_WITH(export_snapshots(small_network(), folder.path()), has("would be lost"));
}

TEST_CASE("an export is the same on any number of threads, and refused when too large") {
  const Scratch folder;
  const Network network = named_network("abilene");
  export_snapshots(network, folder.path("a"), {.threads = 1});
  export_snapshots(network, folder.path("b"), {.threads = 2});
  CHECK(read_file(folder.path("a/manifest.json")) == read_file(folder.path("b/manifest.json")));
  CHECK_THROWS_WITH(export_snapshots(network, folder.path("c"), {.most_models = 115}),
                    has("more than 115 files for its 16384 snapshots") && has("top:K"));
  CHECK_FALSE(fs::exists(folder.path("c")));
}

TEST_CASE("entcap export explains bad usage") {
  const Scratch folder;
  const auto check = [&](Files arguments, const std::string& cause) {
    arguments.insert(arguments.begin(), {"export", source_file("configs/networks/nsfnet.yaml")});
    const Outcome outcome = run_entcap(arguments);
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.err, has(cause));
    CHECK(fs::is_empty(folder.path()));
  };
  const std::string out = folder.path("out");
  check({}, "--output");
  check({"-o", out}, "--snapshots");
  check({"-o", out + ".lp", "--format", "nl"}, "--format nl");
  check({"-o", out + ".lp", "--snapshot", "1,1"}, "21");
  check({"-o", out, "--snapshots", "top:0"}, "top:K");
  check({"-o", out, "--snapshots", "all", "--snapshot", "1"}, "not both");
  check({"-o", out, "--snapshots", "all", "--channels", "2"}, "10460353203 snapshots");
}

TEST_CASE("entcap export states the factor, and warns of the quadratic form") {
  const Scratch folder;
  const Outcome outcome = run_entcap({"export", source_file("tests/networks/trap-faint.yaml"), "-o",
                                      folder.path("m.mps"), "--form", "miqcp", "--json"});
  CHECK(outcome.exit_code == 0);
  CHECK_THAT(outcome.out, has(R"("objective_factor": -1000000000000})"));
  CHECK_THAT(outcome.err, has("cbc misreads"));
  CHECK_THAT(read_file(folder.path("m.mps")), has("* objective_factor -1000000000000:"));
}

TEST_CASE("entcap route shows an external solution of either form") {
  const std::string name = source_file("tests/networks/trap-greedy.yaml");
  const Network network = read_network(name);
  const Snapshot full = network.full_snapshot();
  const Scratch folder;
  const auto show = [&](Form form, Policy policy) {
    const std::string text = names_and_values(SnapshotModel(network, full, form),
                                              route(network, full, {.policy = policy}), false);
    return run_entcap({"route", name, "--solution", folder.write("m.sol", text)});
  };
  CHECK(show(Form::milp, Policy::optimal).out == run_entcap({"route", name}).out);
  CHECK(show(Form::miqcp, Policy::optimal).out == run_entcap({"route", name}).out);
  CHECK_THAT(show(Form::milp, Policy::greedy).out, has("not optimal") && has("1.44"));
  const Outcome foreign = run_entcap({"route", source_file("configs/networks/five-node.yaml"),
                                      "--solution", folder.path("m.sol")});
  CHECK(foreign.exit_code == 2);
  CHECK_THAT(foreign.err, has("m.sol:1: this snapshot's model has no variable"));
}

}  // namespace
}  // namespace entcap::test
