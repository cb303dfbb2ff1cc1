// Topologies of the GNPy planning tool.
#include <fmt/format.h>

#include <cmath>
#include <sstream>

#include "tests/reading/helpers.hpp"
#include "tests/support/catch.hpp"

namespace entcap::test {
namespace {

/// The Roadms A and B, the `others`, and connections along each of the `lines` of uids.
std::string topology(const std::string& others, const std::vector<std::string>& lines) {
  std::string connections;
  for (const std::string& line : lines) {
    std::istringstream uids(line);
    std::string from;
    uids >> from;
    for (std::string to; uids >> to; from = to) {
      connections += fmt::format(R"({}{{"from_node": "{}", "to_node": "{}"}})",
                                 connections.empty() ? "" : ", ", from, to);
    }
  }
  return R"({"elements": [{"uid": "A", "type": "Roadm"}, {"uid": "B", "type": "Roadm",
      "metadata": {"location": {"city": "Brest", "latitude": 48.4, "longitude": -4.5}}},)"
         "\n" +
         others + R"(], "connections": [)" + connections + "]}";
}

std::string fibre(const char* uid, const char* params = R"("length": 20)") {
  return fmt::format(R"({{"uid": "{}", "type": "Fiber", "params": {{{}}}}})", uid, params);
}

auto loses(double db) {
  return near(0.9 * std::pow(10, -db / 10), 1e-6);
}

TEST_CASE("a fibre between two of GNPy's sites is a link") {
  const std::string file = read_file(sample_file("gnpy.json"));
  for (const std::string& text : {file, R"({"gnpy-network-topology:topology": )" + file + "}"}) {
    const Network network = read(text).network;
    CHECK(network.name() == "two sites");
    CHECK(ids_of(network) == "A|B");
    REQUIRE(network.links().size() == 1);
    CHECK(network.links()[0].length_km == 20);
    CHECK_THAT(network.links()[0].p, loses(5));
  }
  CHECK(read(topology(fibre("f") + "," + fibre("g"), {"A f B g A"})).network.links().size() == 1);
  CHECK(read(topology(fibre("f"), {"A f B f A"})).network.links().size() == 1);
  CHECK(read(topology(fibre("f") + "," + fibre("g"), {"A f B", "A g B"})).network.links().size() ==
        2);
}

TEST_CASE("GNPy's spans, connectors and splices add up, and a transceiver joins its Roadm") {
  const std::string others =
      fibre(
          "f",
          R"("length": 20000, "length_units": "m", "con_in": 0.5, "con_out": null, "pmd_coef": 3e-15)") +
      "," +
      fibre("g",
            R"("length": "10", "loss_coef": 0.3, "lumped_losses": [{"position": 1, "loss": 2}])") +
      R"(, {"uid": "e", "type": "Edfa"}, {"uid": "s", "type": "Fused"},
         {"uid": "t", "type": "Transceiver"}, {"uid": "far", "type": "Transceiver"},)" +
      fibre("h") + "," + fibre("loose");
  const Read result = read(topology(others, {"A t A f e s g B h far", "B loose"}), "",
                           {.source = "t", .target = "Brest"});
  CHECK(ids_of(result.network) == "A|B|far");
  CHECK(result.network.demands() == std::vector<Demand>{{0, 1}});
  CHECK(result.network.nodes()[1].lat == 48.4);
  CHECK(result.network.links()[0].length_km == 30);
  CHECK_THAT(result.network.links()[0].p, loses(4 + 0.5 + 1 + 3 + 2));
  CHECK_THAT(result.warnings,
             has("1 amplifier") && has("connectors") && has("'loose'") && has("pmd_coef"));
}

TEST_CASE("GNPy's loss by frequency is taken at 1550 nm") {
  for (
      const char* params :
      {R"("length": 10, "loss_coef": {"value": [0.1, 0.3], "frequency": [192.414489e12, 194.414489e12]})",
       R"("length": 10, "loss_coef_per_frequency": [{"frequency": 191e12, "loss_coef_value": 0.2}])"}) {
    CHECK_THAT(read(topology(fibre("f", params), {"A f B"})).network.links()[0].p, loses(2));
  }
}

TEST_CASE("a broken topology of GNPy is refused at its line") {
  const std::pair<std::string, const char*> refused[] = {
      {topology(fibre("f"), {"A f C"}), "f:3: to_node is 'C', but no element"},
      {topology(fibre("A"), {}), "f:3: repeated uid 'A'"},
      {topology(fibre("f", R"("loss_coef": 1)"), {"A f B"}), "f:3: params has no 'length'"},
      {topology(fibre("f", R"("length": 1, "length_units": "mi")"), {"A f B"}), "km or m"},
      {topology(R"({"uid": "f", "type": "Laser"})", {}), "f:3: 'Laser' is no type"},
      {topology(fibre("f") + "," + fibre("g"), {"A f B", "f g B"}), "part or meet at 'f'"},
      {topology(fibre("f") + "," + fibre("g") + "," + fibre("h"), {"A f g h f"}), "meet at 'f'"}};
  for (const auto& [file, message] : refused) CHECK_THAT(refusal(file, "f"), has(message));
}

}  // namespace
}  // namespace entcap::test
