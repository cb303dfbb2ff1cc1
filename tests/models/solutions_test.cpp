// Whatever satisfies an exported model is accepted, in each solver's format and under its name.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "entcap/collect.hpp"
#include "entcap/export.hpp"
#include "entcap/network_file.hpp"
#include "entcap/route.hpp"
#include "exchange/manifest.hpp"
#include "exchange/solutions/reading.hpp"
#include "exchange/verdict.hpp"
#include "tests/models/cases.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

namespace fs = std::filesystem;
using Values = std::vector<double>;

/// `pattern` takes a variable's name, value and index. Zeros are left out.
std::string listed(const Model& model, const Values& values, const std::string& pattern,
                   const std::string& separator = "\n") {
  std::string text;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] == 0) continue;
    if (!text.empty()) text += separator;
    text += fmt::format(fmt::runtime(pattern), name_in_files(model, i), values[i], i);
  }
  return text;
}

std::string scip_text(const Model& model, const Values& values) {
  return fmt::format("solution status: optimal solution found\nobjective value: {}\n{}\n",
                     model.objective().evaluate(values), listed(model, values, "{0} {1}"));
}

/// Turns on swaps in a random order, each if the point then still satisfies the model.
void add_swaps(const Model& model, Values& values, std::mt19937_64& random) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), random);
  for (const std::size_t i : order) {
    if (!model.variables()[i].integer || values[i] == 1) continue;
    values[i] = 1;
    if (!model.evaluate(values, 1e-12).feasible()) values[i] = 0;
  }
}

TEST_CASE("SCIP's solutions with idle swaps give the exact capacity") {
  const Collection collection = collect(source_file("tests/models/solutions/idle-swaps"));
  CHECK(collection.unsettled.empty());
  CHECK(collection.result.exact);
  CHECK_THAT(collection.result.capacity.value_or(0), near(0.7875));
}

TEST_CASE("seeded feasible points of the paper's form are all accepted") {
  std::mt19937_64 random(1);
  const Scratch folder;
  int tried = 0;
  for (const auto& [name, network, snapshot] : random_cases(200, 7)) {
    const SnapshotModel program(network, snapshot, Form::miqcp);
    const Model& model = program.model();
    if (model.is_linear() || model.variables().size() > 250) continue;
    INFO(name);
    ++tried;
    const Routing own = route(network, snapshot);
    const double best = brute_force_snapshot(network, snapshot);
    const auto verdict_on = [&](const Values& values) {
      REQUIRE(model.evaluate(values, 1e-12).feasible());
      return judge(folder.write("m.sol", scip_text(model, values)), program, own);
    };
    // An optimum with idle swaps, whose paths carry all of their flow, a part, or none.
    for (const double share : {1.0, 0.3, 0.0}) {
      Values values = program.values_of(own);
      add_swaps(model, values, random);
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (!model.variables()[i].integer) values[i] *= share;
      }
      const Verdict verdict = verdict_on(values);
      CHECK(verdict.unsettled.value_or(Unsettled{}).detail.empty());
      CHECK_THAT(verdict.lower, near(best));
    }
    // Swaps at random, with loops and dead ends.
    Values values(model.variables().size());
    add_swaps(model, values, random);
    const Verdict verdict = verdict_on(values);
    if (verdict.unsettled) CHECK(name_of(verdict.unsettled->shortfall) == "suboptimal");
    CHECK(verdict.lower <= best * (1 + 1e-12));
    CHECK_NOTHROW(
        check_routing(network, snapshot, read_routing(network, snapshot, folder.path("m.sol"))));
  }
  CHECK(tried > 50);
}

TEST_CASE("a solution may hold fractions of any length") {
  const Network network = read_network(source_file("tests/models/solutions/scip-exact.yaml"));
  const Routing routing = read_routing(network, network.full_snapshot(),
                                       source_file("tests/models/solutions/scip-exact.sol"));
  CHECK_THAT(routing.capacity, near(1.134));

  const std::string zeros(6000, '0');
  CHECK(solution_number("-3/4") == -0.75);
  CHECK_THAT(solution_number("1" + zeros + "/4" + zeros + "0").value_or(0), near(0.025, 1e-15));
  for (const char* word : {"1/0", "0/0", "1/", "/2", "1/2/3", "1/-2", "a/b"}) {
    CHECK_FALSE(solution_number(word));
  }
  CHECK_FALSE(solution_number("1" + zeros + "/1"));
}

/// The export of a network with one snapshot of capacity 1.44, for which greedy routing is worse.
class OneModel {
 public:
  OneModel() {
    export_snapshots(network_, folder_.path());
    name_ = fs::path(read_manifest(folder_.path()).models.at(0).file).stem().string();
  }

  std::string cplex(int status, Policy policy = Policy::optimal) const {
    const Values values = values_under(policy);
    return fmt::format(
        R"(<CPLEXSolution version="1.2">
 <header problemName="m.lp" solutionName="incumbent" objectiveValue="{}"
   solutionStatusValue="{}" primalFeasible="1" writeLevel="1"/>
 <quality epInt="1e-05" maxIntInfeas="0"/>
 <linearConstraints><constraint name="c0_use" index="0" slack="-0"/></linearConstraints>
 <variables>
{}
 </variables>
</CPLEXSolution>)",
        program_.model().objective().evaluate(values), status,
        listed(program_.model(), values, R"(  <variable name="{0}" index="{2}" value="{1}"/>)"));
  }

  std::string gurobi(int status, const std::string& variable = R"({{"VarName": "{0}", "X": {1}}})",
                     Policy policy = Policy::optimal) const {
    return fmt::format(
        "{{ \"SolutionInfo\": {{\"Status\": {}, \"ObjBound\": 1e+100, \"SolCount\": 1}},\n"
        "\"Vars\": [{}]}}",
        status, listed(program_.model(), values_under(policy), variable, ",\n"));
  }

  void put(const std::string& extension, const std::string& text) const {
    folder_.write(name_ + extension, text);
  }

  /// "exact", or the reason and the detail, with this file among the solutions.
  std::string outcome(const std::string& extension, const std::string& text) const {
    put(extension, text);
    const Collection collection = collect(folder_.path());
    fs::remove(folder_.path(name_ + extension));
    CHECK((collection.result.lower <= 1.44 && 1.44 <= collection.result.upper));
    if (collection.result.exact) return "exact";
    const Unsettled& item = collection.unsettled.at(0);
    CHECK(item.file.filename() == name_ + extension);
    return fmt::format("{}: {}", name_of(item.shortfall), item.detail);
  }

  void check_cut_off(const std::string& extension, const std::string& text) const {
    for (std::size_t size = 0; size < text.size(); size += 1 + text.size() / 25) {
      CHECK_THAT(outcome(extension, text.substr(0, size)), has("unreadable"));
    }
  }

 private:
  Values values_under(Policy policy) const {
    return program_.values_of(route(network_, network_.full_snapshot(), {.policy = policy}));
  }

  Network network_ = named_network("trap-greedy");
  SnapshotModel program_{network_, network_.full_snapshot()};
  Scratch folder_;
  std::string name_;
};

TEST_CASE("collect reads CPLEX's XML") {
  const OneModel one;
  const std::string head = "<?xml version = \"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
  const std::string worse = one.cplex(101, Policy::greedy);
  CHECK(one.outcome(".sol", head + one.cplex(101)) == "exact");
  CHECK(one.outcome(".xml", one.cplex(102)) == "exact");
  CHECK(one.outcome(".sol", head + "<CPLEXSolutions>" + worse + one.cplex(101) + worse +
                                "</CPLEXSolutions>") == "exact");
  CHECK_THAT(one.outcome(".sol", worse), has("suboptimal"));
  CHECK_THAT(one.outcome(".sol", one.cplex(107)), has("stopped"));
  CHECK_THAT(one.outcome(".sol", one.cplex(108)), has("no-solution"));
  const auto with = [&](const std::string& variable) {
    return one.outcome(
        ".sol", "<CPLEXSolution>\n<variables>\n" + variable + "</variables></CPLEXSolution>");
  };
  CHECK_THAT(with(R"(<variable name="x1" value="1"/>)"), has("line 3") && has("no variable 'x1'"));
  CHECK_THAT(with(R"(<variable name="x1" value="one"/>)"), has("'one' is not a number"));
  CHECK_THAT(with(R"(<variable index="0" value="1"/>)"), has("needs a name"));
  CHECK_THAT(one.outcome(".xml", "<graphml/>"), has("unreadable") && has("'graphml'"));
  one.check_cut_off(".sol", head + one.cplex(101));
}

TEST_CASE("collect reads Gurobi's JSON") {
  const OneModel one;
  const std::string plain = R"({{"VarName": "{0}", "X": {1}}})";
  CHECK(one.outcome(".json", one.gurobi(2)) == "exact");
  CHECK(one.outcome(".json", one.gurobi(2, R"({{"VTag": ["{0}"], "X": "{1}"}})")) == "exact");
  CHECK_THAT(one.outcome(".json", one.gurobi(2, plain, Policy::greedy)), has("suboptimal"));
  CHECK_THAT(one.outcome(".json", one.gurobi(9)), has("stopped"));
  const auto info = [&](const std::string& fields) {
    return one.outcome(".json", R"({"SolutionInfo": {)" + fields + "}}");
  };
  CHECK_THAT(info(R"("Status": 3)"), has("no-solution"));
  CHECK_THAT(info(R"("Status": 9, "SolCount": 0)"), has("no-solution"));
  CHECK_THAT(info(R"("Status": 2, "ObjVal": "1.44")"), has("unreadable") && has("no 'Vars'"));
  CHECK_THAT(one.outcome(".json", one.gurobi(2, R"({{"VarName": "C{2}", "X": 1}})")),
             has("line 2") && has("no variable 'C"));
  CHECK_THAT(one.outcome(".json", one.gurobi(2, R"({{"VarName": "{0}"}})")), has("'X'"));
  CHECK_THAT(one.outcome(".json", R"({"nodes": []})"), has("no solution of Gurobi"));
  one.check_cut_off(".json", one.gurobi(2));
}

TEST_CASE("of several solution files for one model, the best counts") {
  const OneModel one;
  one.put(".sol", "Segmentation fault\n");
  CHECK(one.outcome(".json", one.gurobi(2)) == "exact");
  CHECK(one.outcome(".lp.sol", one.cplex(101)) == "exact");
  CHECK_THAT(one.outcome(".xml", one.cplex(107)), has("stopped"));
}

}  // namespace
}  // namespace entcap::test
