// The files in release-0.1.0/ are as that release read or wrote them, and are never edited. The
// expected values are those that it printed. Its checkpoints are in long_runs/format_1_test.cpp.
//
//   entcap convert typed.yaml -o network.yaml
//   entcap run experiment.yaml -o results                    (less the figures and the report)
//   entcap export network.yaml -o models --snapshots all     (less the models, once cbc had run)
#include <filesystem>
#include <nlohmann/json.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap::test;

namespace {

using Json = nlohmann::json;

constexpr double stored_capacity = 0.3424644388585827;

std::string stored(const std::string& name) {
  return source_file("tests/compatibility/release-0.1.0/" + name);
}

Json json_of(std::vector<std::string> arguments) {
  arguments.emplace_back("--json");
  const Outcome outcome = run_entcap(arguments);
  CAPTURE(outcome.err);
  REQUIRE(outcome.exit_code == 0);
  return Json::parse(outcome.out);
}

std::string copy_of(const std::string& folder, const Scratch& scratch) {
  std::filesystem::copy(stored(folder), scratch.path(folder));
  return scratch.path(folder);
}

std::string first_line(const std::string& file) {
  const std::string text = read_file(file);
  return text.substr(0, text.find('\n'));
}

}  // namespace

TEST_CASE("network files of release 0.1.0 keep their capacity") {
  for (const char* name : {"typed.yaml", "network.yaml"}) {
    CAPTURE(name);
    const Json result = json_of({"capacity", stored(name)});
    CHECK_THAT(result.at("capacity").get<double>(), near(stored_capacity, 1e-12));
  }
}

TEST_CASE("an experiment of release 0.1.0 keeps its exact values and bounds, and samples again") {
  const Scratch scratch;
  const std::string folder = copy_of("results", scratch);
  const Json before = Json::parse(read_file(stored("results/results.json"))).at("points");
  const Json after = json_of({"run", stored("experiment.yaml"), "-o", folder}).at("points");
  REQUIRE(after.size() == 6);
  for (std::size_t point = 0; point < after.size(); ++point) {
    CAPTURE(point);
    const Json& old = before.at(point);
    const Json& now = after.at(point);
    // The recorded duration serves as a serial number: a new computation has another.
    const bool reused = now.at("seconds") == old.at("seconds");
    CHECK(reused == (old.at("method") != "sample"));
    if (reused) {
      for (const char* key : {"capacity", "lower", "upper", "exact", "method_used", "stop",
                              "snapshots_solved", "full_snapshot_capacity"}) {
        CHECK(now.at(key) == old.at(key));
      }
    } else {
      CHECK(now.at("samples_drawn") == 2000);
      CHECK_THAT(now.at("capacity").get<double>(), near(stored_capacity, 0.1));
    }
    for (const auto& field : old.items()) {
      CAPTURE(field.key());
      CHECK(now.contains(field.key()));
    }
  }
  CHECK(first_line(folder + "/results.csv").starts_with(first_line(stored("results/results.csv"))));

  // The journal now holds lines of both releases.
  CHECK(json_of({"run", stored("experiment.yaml"), "-o", folder}).at("points") == after);
}

TEST_CASE("a manifest of release 0.1.0 and its solutions give the exact capacity") {
  const Json result = json_of({"collect", stored("models")});
  CHECK(result.at("exact") == true);
  CHECK(result.at("snapshots_solved") == 17);
  CHECK_THAT(result.at("capacity").get<double>(), near(stored_capacity, 1e-12));
}

TEST_CASE("a new export into a folder of release 0.1.0 keeps the solutions there") {
  const Scratch scratch;
  const std::string folder = copy_of("models", scratch);
  json_of({"export", stored("network.yaml"), "-o", folder, "--snapshots", "all"});
  CHECK(json_of({"collect", folder}).at("exact") == true);
}
