#include <chrono>
#include <csignal>
#include <thread>

#include "entcap/methods.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/json_fields.hpp"

using namespace entcap::test;

namespace {

Outcome on_large_grid(const char* command, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {command, "grid:12x12", "--p", "0.6", "--q", "0.9"});
  return run_entcap(arguments);
}

}  // namespace

TEST_CASE("capacity prints an exact value as text and as JSON") {
  const std::string nsfnet = source_file("configs/networks/nsfnet.yaml");
  const Outcome text = run_entcap({"capacity", nsfnet});
  CHECK(text.exit_code == 0);
  CHECK_THAT(text.out, has("0.101339618055 ebits per time slot (exact)"));
  CHECK(text.err.empty());

  const Outcome json = run_entcap({"capacity", "-", "--json"}, read_file(nsfnet));
  CHECK_THAT(json.out, has(R"({"method":"exact","exact":true,)") && has(R"("interval":null)"));
  CHECK_THAT(json_number(json.out, "capacity"), near(0.101339618055348, 1e-13));
  CHECK_THAT(json_number(json.out, "full_snapshot_capacity"), near(0.94));
}

TEST_CASE("a policy is shown as a share of the optimum") {
  const Outcome outcome = run_entcap(
      {"capacity", source_file("tests/networks/trap-greedy.yaml"), "--policy", "greedy", "--json"});
  CHECK_THAT(json_number(outcome.out, "capacity"), near(0.81));
  CHECK_THAT(json_number(outcome.out, "share_of_optimum"), near(0.81 / 1.44));
}

TEST_CASE("a limit ends exact and enumerate with 3 and the bounds, and the others with 0") {
  for (const entcap::MethodInfo& info : entcap::methods()) {
    const std::string method(info.name);
    CAPTURE(method);
    const Outcome outcome =
        on_large_grid("capacity", {"--method", method, "--time-limit", "0.2", "--json"});
    CHECK(outcome.exit_code == (method == "exact" || method == "enumerate" ? 3 : 0));
    CHECK_THAT(outcome.out, has(R"("exact":false)"));
    CHECK(json_number(outcome.out, "lower") < json_number(outcome.out, "upper"));
  }
  CHECK(on_large_grid("upgrades", {"--method", "exact", "--time-limit", "0.1"}).exit_code == 3);
}

TEST_CASE("auto says what the user got, and how to get more") {
  const Outcome outcome = on_large_grid("capacity", {"--time-limit", "10", "--samples", "1000"});
  CHECK_THAT(outcome.out, has("(an estimate)") && has("95% interval") && has("with certainty") &&
                              has("raise --samples"));
}

TEST_CASE("Ctrl-C prints the result so far and exits 130") {
  for (const char* method : {"exact", "auto", "bounds", "most-likely", "sample"}) {
    CAPTURE(method);
    Process process({program(), "capacity", "grid:12x12", "--p", "0.6", "--q", "0.9", "--method",
                     method, "--time-limit", "inf", "--json"});
    process.wait_until_it_catches(SIGINT);
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    process.signal(SIGINT);
    const Outcome outcome = process.wait();
    CHECK(outcome.exit_code == 130);
    CHECK_THAT(outcome.out, has(R"("stop":"interrupted")"));
    CHECK(json_number(outcome.out, "upper") > 0);
  }
}

TEST_CASE("bad limits exit 2 and name the flag") {
  const std::pair<const char*, const char*> cases[] = {
      {"--gap", "2"},     {"--time-limit", "nan"},    {"--samples", "0"},
      {"--method", "mc"}, {"--memory-limit", "lots"}, {"--threads", "-1"}};
  for (const auto& [flag, value] : cases) {
    const Outcome outcome = on_large_grid("capacity", {flag, value});
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.err, has(flag));
  }
}

TEST_CASE("upgrades ranks the links of a chain by how weak they are") {
  const std::string chain =
      "source: s\ntarget: t\ndefaults: {q: 0.5}\n"
      "links: [{from: s, to: r, p: 0.8}, {from: r, to: t, p: 0.1}]\n";
  const Outcome json = run_entcap({"upgrades", "-", "--json"}, chain);
  CHECK(json_number(json.out, "link") == 1);
  CHECK_THAT(json_number(json.out, "dC_dp"), near(0.8 * 0.5));
  CHECK_THAT(json_number(json.out, "extra_channel"), near(0.8 * 0.5 * 0.09));
  CHECK_THAT(json_number(json.out, "dC_dq"), near(0.08, 1e-8));
  CHECK_THAT(json_number(json.out, "connected"), near(0.08));
  CHECK_THAT(run_entcap({"upgrades", "-"}, chain).out, has("r - t (link 1, p = 0.1)"));
}
