// Checkpoints that the first release wrote. The expected values are those that it printed.
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/json_fields.hpp"

using namespace entcap::test;

namespace {

using Words = std::vector<std::string>;

/// A copy of a stored checkpoint, and the command that wrote it.
class Stored {
 public:
  Stored(const std::string& name, Words job) : words_(std::move(job)) {
    const std::string stored = source_file("tests/long_runs/format-1/" + name + ".checkpoint");
    words_.insert(words_.begin(), {"capacity", "--json", "--checkpoint",
                                   scratch_.write("copy", read_file(stored))});
  }

  std::string resume(const std::string& time_limit) const {
    Words words = words_;
    words.insert(words.end(), {"--time-limit", time_limit});
    return run_entcap(words).out;
  }

 private:
  Scratch scratch_;
  Words words_;
};

Words on_grid(const std::string& grid, const Words& more) {
  Words words{grid, "--p", "0.6", "--q", "0.9"};
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

/// The second start reads the file as the first one has rewritten it.
void check_stored_estimate(const Stored& stored, double samples, double estimate,
                           double tolerance = 1e-7) {
  for (int start = 0; start < 2; ++start) {
    const std::string json = stored.resume("0");
    CHECK(json_number(json, "samples") == samples);
    CHECK_THAT(json_number(json, "capacity"), near(estimate, tolerance));
  }
}

}  // namespace

TEST_CASE("exact and enumerate keep the work of format 1, and finish it") {
  for (const auto& [method, grid] : {std::pair{"exact", "grid:4x5"}, {"enumerate", "grid:3x5"}}) {
    CAPTURE(method);
    const Stored stored(method, on_grid(grid, {"--method", method}));
    CHECK(json_number(stored.resume("0"), "snapshots_solved") > 1000);
    Words fresh = on_grid(grid, {"--method", "exact", "--json"});
    fresh.insert(fresh.begin(), "capacity");
    CHECK_THAT(json_number(stored.resume("inf"), "capacity"),
               near(json_number(run_entcap(fresh).out, "capacity"), 1e-12));
  }
}

TEST_CASE("samples of format 1 keep their meaning, and new ones join them") {
  const Stored plain(
      "sample", on_grid("grid:5x5", {"--method", "sample", "--samples", "1e6", "--seed", "3"}));
  check_stored_estimate(plain, 699'742, 0.1887222825351969);
  const std::string finished = plain.resume("inf");
  CHECK(json_number(finished, "samples") == 1e6);
  CHECK_THAT(json_number(finished, "capacity"), near(0.189041342038, 4e-3));

  check_stored_estimate(
      {"planted",
       {source_file("configs/networks/surfnet.yaml"), "--method", "sample", "--samples", "20000"}},
      20'000, 1.4226882323622537e-07);
  check_stored_estimate(
      {"split",
       {"grid:16x16", "--p", "0.37", "--q", "1", "--method", "sample", "--samples", "20000"}},
      20'000, 2.4071574773657008e-05);
}

TEST_CASE("samples of format 1 keep their meaning where the full snapshot was not proven") {
  SKIP_UNLESS(has_data(), "needs the reference data");
  // That release printed the routings' mean. What unproven snapshots leave open now counts by half.
  check_stored_estimate({"unproven-ceiling",
                         {data_file("networks/germany50.yaml"), "--channels", "10", "--method",
                          "sample", "--samples", "3000"}},
                        3000, 3.7164609324886952, 1e-5);
}

TEST_CASE("samples of format 1 that missed a shortcut are drawn again") {
  const Stored stored("shortcut", {source_file("tests/networks/shortcut-ladder.yaml"), "--method",
                                   "sample", "--samples", "5000"});
  CHECK_THAT(json_number(stored.resume("inf"), "capacity"), near(3.78763815376e-6, 0.03));
}
