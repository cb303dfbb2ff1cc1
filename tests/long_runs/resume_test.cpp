// The program under mpirun, and killed and resumed, as a user would run it.
#include <chrono>
#include <csignal>
#include <random>
#include <thread>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/json_fields.hpp"

using namespace entcap::test;

namespace {

using Words = std::vector<std::string>;

const Words exact_job{"grid:5x5", "--method", "exact"};
const Words enumerate_job{"grid:3x5", "--method", "enumerate"};
const Words sample_job{"grid:5x5", "--method", "sample", "--samples", "1e6", "--seed", "3"};

Words command(const Words& job, int ranks = 0, const Words& more = {}) {
  Words words;
  if (ranks > 0) {
    // Open MPI does not free all that it allocates.
    words = {
        "env", "ASAN_OPTIONS=detect_leaks=0", "mpirun", "--allow-run-as-root", "--oversubscribe",
        "-n",  std::to_string(ranks)};
  }
  words.insert(words.end(), {program(), "capacity", "--p", "0.6", "--q", "0.9", "--json"});
  words.insert(words.end(), job.begin(), job.end());
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

std::string saved_so_far(const std::string& file) {
  return std::filesystem::exists(file) ? read_file(file) : "";
}

/// To 1e-12 for `exact`, whose memo fills in no fixed order; digit for digit otherwise.
void check_same(const Words& job, const Outcome& outcome, const Outcome& reference) {
  CAPTURE(job, outcome.err);
  REQUIRE(outcome.exit_code == 0);
  CHECK(outcome.out.find("method") == outcome.out.rfind("method"));
  CHECK_THAT(json_number(outcome.out, "capacity"),
             near(json_number(reference.out, "capacity"), job == exact_job ? 1e-12 : 0));
  if (job == sample_job)
    CHECK(json_number(outcome.out, "low") == json_number(reference.out, "low"));
}

/// The snapshots that `file` has solved: with no time to work, a run can only report those. It gets
/// a copy, as the job may be writing.
double solved_in(const std::string& file, const Words& job) {
  const Scratch scratch;
  const std::string copy = scratch.write("copy", read_file(file));
  return json_number(run(command(job, 0, {"--checkpoint", copy, "--time-limit", "0"})).out,
                     "snapshots_solved");
}

/// Kills the job at a random moment after its next save, `times` times, and lets it finish. The
/// first kill waits until some work is saved, however slow the machine, so there is work to lose.
void kill_and_resume(const Words& job, int ranks, int times) {
  CAPTURE(job, ranks);
  const Scratch scratch;
  const std::string file = scratch.path("run.checkpoint");
  const Words saving{"--checkpoint", file, "--checkpoint-interval", "0.002"};
  const Outcome unbroken = run(command(job));
  const double fresh =
      json_number(run(command(job, 0, {"--time-limit", "0"})).out, "snapshots_solved");
  std::mt19937 random(1);
  double kept = fresh + 1000;
  int killed = 0;
  for (int round = 0; round < times; ++round) {
    CAPTURE(round);
    const std::string before = saved_so_far(file);
    Words words = command(job, ranks, saving);
    words.insert(words.end(), {"--threads", "1"});
    // A killed Open MPI leaves its files behind, so they go to the scratch folder.
    words.insert(words.begin(), {"env", "TMPDIR=" + scratch.path(),
                                 "OMPI_MCA_btl_vader_backing_directory=" + scratch.path()});
    Process process(words);
    while (process.running() &&
           (saved_so_far(file) == before || (round == 0 && solved_in(file, job) < kept))) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 15'000));
    process.kill_with_children();
    if (process.wait().exit_code == 0) break;
    ++killed;
    const double solved = solved_in(file, job);
    REQUIRE(solved >= kept);
    kept = solved;
  }
  CHECK(killed > 1);
  check_same(job, run(command(job, 0, saving)), unbroken);
}

}  // namespace

TEST_CASE("1, 2 and 4 ranks give one answer, printed once") {
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  for (const Words& job : {exact_job, enumerate_job, sample_job}) {
    const Outcome alone = run(command(job));
    for (const int ranks : {1, 2, 4}) check_same(job, run(command(job, ranks)), alone);
  }
}

TEST_CASE("mpirun gives the same digits for key rates, demands, a fair rate and a policy") {
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  const Words key_rates{"grid:4x4", "--fidelity", "0.99",      "--measure", "bb84",
                        "--method", "sample",     "--samples", "3000",      "--demand",
                        "r0c0",     "r3c3",       "--demand",  "r0c3",      "r3c0"};
  for (const Words& more : {Words{"--objective", "fair"}, Words{"--policy", "greedy"}}) {
    const Outcome alone = run(command(key_rates, 0, more));
    const Outcome spread = run(command(key_rates, 2, more));
    CAPTURE(more, spread.err);
    CHECK(json_number(spread.out, "ranks") == 2);
    for (const char* field : {"capacity", "low", "high"})
      CHECK(json_number(spread.out, field) == json_number(alone.out, field));
  }
}

TEST_CASE("upgrades share their samples among ranks when asked to") {
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  const auto upgrades = [](int ranks, const Words& more) {
    Words words = command({"grid:3x3", "--method", "sample", "--samples", "3000", "--risk", "1e-6"},
                          ranks, more);
    std::ranges::replace(words, std::string("capacity"), std::string("upgrades"));
    return run(words).out;
  };
  const std::string spread = upgrades(2, {"--together"});
  CHECK(spread.find("samples") == spread.rfind("samples"));
  CHECK(json_number(spread, "low") == json_number(upgrades(0, {}), "low"));
  const std::string apart = upgrades(2, {});
  CHECK(apart.find("samples") != apart.rfind("samples"));
}

TEST_CASE("an error under mpirun ends the job with its message") {
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  const Outcome bad_input = run(command(exact_job, 2, {"--source", "nowhere"}));
  CHECK(bad_input.exit_code == 2);
  CHECK_THAT(bad_input.err, has("nowhere"));

  const Outcome bad_path = run(command(exact_job, 2, {"--checkpoint", "/no/such/folder/file"}));
  CHECK(bad_path.exit_code == 1);
  CHECK_THAT(bad_path.err, has("cannot write /no/such/folder/file"));

  // The second rank alone cannot read its network.
  Words split = command(exact_job, 1);
  split.insert(split.end(), {":", "-n", "1", program(), "capacity", "missing.yaml"});
  const Outcome one_rank = run(split);
  CHECK(one_rank.exit_code == 2);
  CHECK_THAT(one_rank.err, has("missing.yaml"));
}

TEST_CASE("a process that is killed twenty times resumes to the unbroken value") {
  for (const Words& job : {exact_job, enumerate_job, sample_job}) kill_and_resume(job, 0, 20);
}

TEST_CASE("an MPI job that is killed twenty times resumes to the unbroken value") {
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  kill_and_resume(exact_job, 2, 20);
  kill_and_resume(sample_job, 2, 5);
}

TEST_CASE("SIGTERM saves the work, and a checkpoint of another run is refused and spared") {
  const Scratch scratch;
  const std::string file = scratch.path("run.checkpoint");
  const Words saving{"--checkpoint", file, "--checkpoint-interval", "1000"};
  const Words endless{"grid:4x4", "--method", "sample", "--gap", "0"};
  Process process(command(endless, 0, saving));
  while (saved_so_far(file).empty()) std::this_thread::sleep_for(std::chrono::milliseconds(5));
  std::this_thread::sleep_for(std::chrono::milliseconds(300));
  process.signal(SIGTERM);
  const Outcome stopped = process.wait();
  REQUIRE(stopped.exit_code == 130);
  const Outcome resumed = run(command({"grid:4x4", "--method", "sample", "--gap", "1"}, 0, saving));
  CHECK(json_number(resumed.out, "samples") == json_number(stopped.out, "samples"));

  const auto refused = [&](const Words& job, const std::string& content, const char* cause) {
    scratch.write("run.checkpoint", content);
    const Outcome outcome = run(command(job, 0, saving));
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.err, has(file) && has(cause));
    CHECK(read_file(file) == content);
  };
  const std::string saved = read_file(file);
  std::string flipped = saved;
  flipped[saved.size() - 20] ^= 1;
  refused({"grid:4x5", "--method", "sample"}, saved, "another network");
  refused({"grid:4x4", "--method", "sample", "--seed", "2"}, saved, "seed=2");
  refused({"grid:4x4", "--method", "exact"}, saved, "method=sample");
  refused(endless, flipped, "damaged");
  refused(endless, saved.substr(0, saved.size() / 2), "damaged");
  refused(endless, "", "not a checkpoint");
}

TEST_CASE("a disk that fills up gives an error and spares the previous checkpoint") {
  const Scratch scratch;
  const std::string file = scratch.path("run.checkpoint");
  const Words saving{"--checkpoint", file, "--checkpoint-interval", "0"};
  Words limited = command(exact_job, 0, saving);
  limited.insert(limited.begin(), {"prlimit", "--fsize=2000"});
  const Outcome full = run(limited);
  CHECK(full.exit_code == 1);
  CHECK_THAT(full.err, has("cannot write " + file));
  CHECK(read_file(file).size() > 1900);
  check_same(exact_job, run(command(exact_job, 0, {"--checkpoint", file})),
             run(command(exact_job)));
}

TEST_CASE("a sample's checkpoint means the same under any time limit") {
  const Scratch scratch;
  for (const Words& job : {Words{"waxman:60", "--channels", "10", "--p", "0.6", "--q", "0.9"},
                           Words{source_file("configs/networks/surfnet.yaml")},
                           Words{source_file("tests/networks/shortcut-mesh.yaml")},
                           Words{"grid:14x14", "--p", "0.35", "--q", "1"}}) {
    CAPTURE(job);
    Words words{"capacity", "--method", "sample", "--json", "--samples", "3000"};
    words.insert(words.end(), job.begin(), job.end());
    words.insert(words.end(),
                 {"--checkpoint", scratch.path(std::filesystem::path(job[0]).filename())});
    const Outcome first = run_entcap(words);
    words.insert(words.end(), {"--time-limit", "0"});
    const Outcome again = run_entcap(words);
    CHECK(json_number(again.out, "samples") == 3000);
    CHECK(json_number(again.out, "capacity") == json_number(first.out, "capacity"));
  }
}
