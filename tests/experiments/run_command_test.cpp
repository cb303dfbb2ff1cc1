#include <algorithm>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <thread>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace entcap::test {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

json points_in(const std::string& folder) {
  json points = json::parse(read_file(folder + "/results.json")).at("points");
  for (json& point : points) point.erase("seconds");
  return points;
}

void wait_for_saved_points(const std::string& folder, int count) {
  const std::string journal = folder + "/points.journal";
  for (int tries = 0; tries < 60'000; ++tries) {
    const std::string text = fs::exists(journal) ? read_file(journal) : "";
    if (std::count(text.begin(), text.end(), '\n') >= count) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  FAIL("no point was saved in a minute");
}

/// The first point is done at once, and the second would take for ever.
const std::string endless = R"(
network: ["chain:3", "grid:14x14"]
set: {p: 0.5, q: 0.9}
method: exact
)";

TEST_CASE("run gives the capacities of the paper's networks") {
  const Scratch scratch;
  const Outcome outcome =
      run_entcap({"run", source_file("configs/experiments/paper.yaml"), "-o", scratch.path("out")});
  REQUIRE(outcome.exit_code == 0);
  const json points = points_in(scratch.path("out"));
  const std::vector<double> known = {1.2121, 0.828310, 1.977099, 0.1013397, 1.42184219e-7};
  REQUIRE(points.size() == known.size());
  for (std::size_t i = 0; i < known.size(); ++i) {
    CHECK_THAT(points[i]["capacity"].get<double>(), near(known[i], i == 0 ? 5e-5 : 1e-6));
    CHECK(points[i]["exact"] == true);
  }
  CHECK(read_file(scratch.path("out/results.csv"))
            .starts_with("network,capacity,lower,upper,exact,"));
  const std::string report = read_file(scratch.path("out/report.html"));
  CHECK_THAT(report, has("Enschede") && has("capacity (ebits per time slot)"));
  CHECK_THAT(report, !has("<script") && !has("src=") && !has("href="));
}

TEST_CASE("a killed run, run again, gives the values of an unbroken run") {
  const Scratch scratch;
  const std::string file = scratch.write("e.yaml", R"(
network: {grid: {rows: 4, cols: 4}}
set: {q: 0.9}
sweep: {p: {from: 0.4, to: 0.9, steps: 24}}
method: sample
samples: 20000
)");
  REQUIRE(run_entcap({"run", file, "-o", scratch.path("whole")}).exit_code == 0);
  for (const int saved : {2, 9}) {
    Process process({program(), "run", file, "-o", scratch.path("broken"), "--threads", "1"});
    wait_for_saved_points(scratch.path("broken"), saved);
    process.signal(SIGKILL);
    process.wait();
  }
  const Outcome outcome = run_entcap({"run", file, "-o", scratch.path("broken")});
  CHECK_THAT(outcome.out, has("24 done") && has("saved by an earlier run"));
  CHECK(points_in(scratch.path("broken")) == points_in(scratch.path("whole")));
}

TEST_CASE("an interrupt ends a run with 130 and the finished points") {
  const Scratch scratch;
  Process process({program(), "run", scratch.write("e.yaml", endless), "-o", scratch.path("out")});
  wait_for_saved_points(scratch.path("out"), 1);
  process.signal(SIGINT);
  CHECK(process.wait().exit_code == 130);
  const json points = points_in(scratch.path("out"));
  CHECK(points[0]["status"] == "done");
  CHECK(points[1]["status"] == "pending");
}

TEST_CASE("an exact point that meets its limit ends a run with 3 and its bounds") {
  const Scratch scratch;
  const std::string file = scratch.write("e.yaml", endless + "time_limit: 0.2");
  CHECK(run_entcap({"run", file, "-o", scratch.path("out")}).exit_code == 3);
  const json point = points_in(scratch.path("out"))[1];
  CHECK(point["status"] == "limit");
  CHECK(point["lower"] < point["upper"]);
}

TEST_CASE("a dry run lists the points, and neither it nor a bad file writes anything") {
  const Scratch scratch;
  const Outcome listed =
      run_entcap({"run", scratch.write("e.yaml", endless), "-o", scratch.path("out"), "--dry-run"});
  CHECK(listed.exit_code == 0);
  CHECK_THAT(listed.out, has("grid-14x14") && has("2 points"));
  const std::string bad = scratch.write("bad.yaml", endless + "sweep: {q: [0.5, 2]}");
  CHECK(run_entcap({"run", bad, "-o", scratch.path("out")}).exit_code == 2);
  CHECK_FALSE(fs::exists(scratch.path("out")));
}

TEST_CASE("ids stay text in the table and the report") {
  const Scratch scratch;
  const std::string file = scratch.write("e.yaml", R"(
name: <script>alert(1)</script>
network:
  defaults: {p: 0.5, q: 0.5}
  links: [{from: <b>x</b>, to: =1+1}, {from: =1+1, to: 'a,"b"'}, {from: 'a,"b"', to: Zürich}]
sweep: {pairs: all, node: {id: <b>x</b>, q: [0.5, 1]}}
)");
  REQUIRE(run_entcap({"run", file, "-o", scratch.path("out")}).exit_code == 0);
  CHECK_THAT(read_file(scratch.path("out/results.csv")), has("\n<b>x</b>,'=1+1,") &&
                                                             has("\n\"a,\"\"b\"\"\",Zürich,") &&
                                                             !has("\n=") && !has(",="));
  CHECK_THAT(read_file(scratch.path("out/report.html")),
             has("&lt;b&gt;x&lt;/b&gt;") && has("Zürich") && !has("<b>") && !has("<script"));
  CHECK(points_in(scratch.path("out"))[0]["target"] == "=1+1");
}

TEST_CASE("a changed network file gives new values, model files and figures") {
  const Scratch scratch;
  const auto run_with = [&](const std::string& p, const std::string& sweep) {
    scratch.write("net.yaml", "{source: a, target: b, links: [{from: a, to: b, p: " + p + "}]}");
    const std::string file = scratch.write(
        "e.yaml", "network: net.yaml\nmodels: {format: mps, snapshots: all}\nsweep: " + sweep);
    REQUIRE(run_entcap({"run", file, "-o", scratch.path("out")}).exit_code == 0);
    return points_in(scratch.path("out"))[0];
  };
  const json before = run_with("0.5", "{channels: [1, 2]}");
  CHECK(fs::exists(scratch.path("out/capacity-vs-channels.svg")));
  const json after = run_with("0.25", "{q: [0.5, 1]}");
  CHECK_THAT(before["capacity"].get<double>(), near(0.5));
  CHECK_THAT(after["capacity"].get<double>(), near(0.25));
  CHECK(after["models"] != before["models"]);
  CHECK(fs::exists(scratch.path("out/" + after["models"].get<std::string>() + "/manifest.json")));
  CHECK_FALSE(fs::exists(scratch.path("out/capacity-vs-channels.svg")));
}

}  // namespace
}  // namespace entcap::test
