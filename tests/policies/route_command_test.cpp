#include <nlohmann/json.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

using nlohmann::json;

const std::string five_node = source_file("configs/networks/five-node.yaml");

json route_json(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"route", "--json"});
  const Outcome outcome = run_entcap(arguments);
  INFO(outcome.err);
  REQUIRE(outcome.exit_code == 0);
  return json::parse(outcome.out);
}

TEST_CASE("route gives the paper's routing of the five-node network") {
  for (const char* solver : {"paths", "cbc"}) {
    const json result = route_json({five_node, "--solver", solver});
    CHECK_THAT(result["capacity"].get<double>(), near(3.415));
    CHECK(result["optimal"] == true);
    CHECK(result["paths"][1] ==
          R"({"nodes": ["s", "3", "t"], "links": [2, 6], "gain": 0.64, "count": 2,
              "fidelity": 1, "value": 0.64, "demand": 0})"_json);
    CHECK(result["swaps"].back() ==
          R"({"node": "3", "from": "s", "to": "t", "links": [2, 6], "count": 2})"_json);
  }
  CHECK_THAT(run_entcap({"route", five_node}).out, has("3.415") && has("s - 2 - 1 - t"));
}

TEST_CASE("route takes a snapshot, and refuses one that does not fit") {
  CHECK(route_json({five_node, "--snapshot", "1, 0,0,1,0,3,2"})["capacity"] == 1.5);
  CHECK(route_json({five_node, "--snapshot", "0,0,0,0,0,0,0"})["paths"] == json::array());
  for (const char* snapshot : {"", "1,1", "1,1,1,1,1,1,1,", "1,1,1,2,1,1,1", "1,1,1,-1,1,1,1",
                               "1,1,1,0.5,1,1,1", "1,1,1,99999999999,1,1,1"}) {
    const Outcome outcome = run_entcap({"route", five_node, "--snapshot", snapshot});
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.err, has("snapshot"));
  }
}

TEST_CASE("route shows a policy as a share of the optimum") {
  const json result =
      route_json({source_file("tests/networks/trap-greedy.yaml"), "--policy", "greedy"});
  CHECK_THAT(result["capacity"].get<double>(), near(0.81));
  CHECK_THAT(result["optimum"].get<double>(), near(1.44));
  CHECK_THAT(result["share_of_optimum"].get<double>(), near(0.5625));
  CHECK(result["optimal"] == false);
}

TEST_CASE("route exits with 3 and its bounds when time runs out") {
  const Outcome outcome = run_entcap({"route", source_file("tests/networks/trap-greedy.yaml"),
                                      "--solver", "cbc", "--time-limit", "0", "--json"});
  CHECK(outcome.exit_code == 3);
  const json result = json::parse(outcome.out);
  CHECK(result["optimal"] == false);
  CHECK(result["optimum"].is_null());
  CHECK(result["upper"].get<double>() >= 1.44);
}

TEST_CASE("route draws its routing, with a warning where Graphviz is missing") {
  const Scratch scratch;
  const Outcome outcome = run({"env", "PATH=" + scratch.path(), program(), "route", five_node,
                               "--svg", scratch.path("route.svg")});
  CHECK(outcome.exit_code == 0);
  CHECK_THAT(outcome.err, has("Graphviz (neato) is not installed"));
  CHECK_THAT(read_file(scratch.path("route.svg")), has("2 paths of gain 0.64"));
}

}  // namespace
}  // namespace entcap::test
