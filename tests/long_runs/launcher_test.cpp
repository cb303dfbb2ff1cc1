// The program and the library under mpirun, with ranks that disagree, fail or work alone.
#include "entcap/launcher.hpp"

#include <dlfcn.h>

#include "entcap/capacity.hpp"
#include "entcap/network_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/json_fields.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

using Words = std::vector<std::string>;

/// In the scripts, $0 is the program and $R the rank.
const std::string on_a_grid = "\"$0\" capacity grid:3x4 --q 0.9 --method enumerate --json ";
constexpr double grid_capacity = 0.29588696135;

std::filesystem::path module_folder() {
  return std::filesystem::path(program()).parent_path();
}

Outcome mpirun(const Words& arguments) {
  // Open MPI does not free all that it allocates.
  Words words{"env", "ASAN_OPTIONS=detect_leaks=0", "mpirun", "--allow-run-as-root",
              "--oversubscribe"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  return run(words);
}

/// Each of two ranks runs the script, and then prints "exit CODE".
Outcome run_script(const std::string& script) {
  return mpirun(
      {"-n", "2", "sh", "-c", "R=$OMPI_COMM_WORLD_RANK; " + script + "; echo exit $?", program()});
}

int occurrences(const std::string& text, const std::string& part) {
  int count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

/// Both ranks must end with exit code 2, with no result and one message between them.
void check_refused(const std::string& script, const std::string& cause) {
  const Outcome outcome = run_script(script);
  CAPTURE(script, outcome.err);
  CHECK(outcome.out == "exit 2\nexit 2\n");
  CHECK(occurrences(outcome.err, "entcap: error") == 1);
  CHECK_THAT(outcome.err, has(cause));
}

/// Runs one of this file's hidden test cases on two ranks.
void check_on_two_ranks(const std::string& name) {
  const Outcome outcome =
      mpirun({"-n", "2", std::filesystem::read_symlink("/proc/self/exe"), name});
  CAPTURE(outcome.out, outcome.err);
  CHECK(outcome.exit_code == 0);
  CHECK(occurrences(outcome.out, "All tests passed") == 2);
}

/// One of MPI's own functions, as a program that links MPI would call it.
template <class Signature>
Signature* mpi_function(const char* name) {
  void* module = ::dlopen((module_folder() / "libentcap_mpi.so").c_str(), RTLD_NOW | RTLD_GLOBAL);
  REQUIRE(module != nullptr);
  return reinterpret_cast<Signature*>(::dlsym(module, name));
}

void check_shared_capacity(Team& team) {
  REQUIRE(team.size() == 2);
  const Network network = parse_network("grid: {rows: 3, cols: 4}", {.p = 0.6, .q = 0.9});
  const CapacityResult result = capacity(network, {.method = Method::enumerate, .team = &team});
  CHECK_THAT(result.capacity.value_or(0), near(grid_capacity));
}

}  // namespace

TEST_CASE("ranks with different networks or settings are refused by name") {
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  check_refused(on_a_grid + "--p 0.$((6 + 3 * R))",
                "p of the network's link 0 is 0.6 on rank 0, but 0.9 on rank 1; to let each rank");
  check_refused(on_a_grid + "--p 0.6 --seed $R", "the seed is 0 on rank 0, but 1 on rank 1");
  check_refused("set -- optimal greedy; shift $R; " + on_a_grid + "--p 0.6 --policy $1",
                "the policy is optimal on rank 0, but greedy on rank 1");
}

TEST_CASE("ranks with different experiments are refused by name") {
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  const Scratch scratch;
  scratch.write("0.yaml", "network: grid:2x2\nset: {p: 0.6}\nsweep: {q: [0.7, 0.8]}\n");
  scratch.write("1.yaml", "network: grid:2x2\nset: {p: 0.6}\nsweep: {q: [0.7, 0.9]}\n");
  const std::string start = "cd '" + scratch.path() + "'; \"$0\" run ";
  check_refused(start + "$R.yaml -o out", "in point 2, q of the network's node");
  check_refused(start + "0.yaml -o out$R", "the output folder is 'out0' on rank 0");
  check_refused(start + "0.yaml -o out $([ $R = 1 ] && echo --dry-run)", "--dry-run is not set");
  CHECK_FALSE(std::filesystem::exists(scratch.path("out")));
  CHECK(occurrences(run_script(start + "0.yaml -o out").out, "exit 0") == 2);
  CHECK(std::filesystem::exists(scratch.path("out/report.html")));
}

TEST_CASE("a rank that fails before the job starts gives its error to all") {
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  const Scratch scratch;
  check_refused(on_a_grid + "--p 0.6 $([ $R = 1 ] && echo --no-such-flag)", "on rank 1: ");
  check_refused(on_a_grid + "--p $((7 - 6 * R))", "--p needs a number");
  check_refused("set -- grid:2x2 missing.yaml; shift $R; \"$0\" capacity $1 --p 0.6 --q 0.9",
                "on rank 1: missing.yaml");
  check_refused(on_a_grid + "--p 0.6 --checkpoint '" + scratch.write("junk", "junk") + "'",
                "not a checkpoint");
}

TEST_CASE("ranks with different commands are refused, unless none of them needs a team") {
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  check_refused("set -- capacity run; shift $R; \"$0\" $1 grid:2x2",
                "the command is capacity on rank 0, but run on rank 1");

  const auto side_by_side = [](const std::string& first, const std::string& second) {
    return mpirun({"-n", "1", program(), first, "grid:2x2", "--p=0.6", "--q=0.9", "--json", ":",
                   "-n", "1", program(), second, "grid:2x2", "--p=0.6", "--q=0.9", "--json"});
  };
  const Outcome mixed = side_by_side("route", "capacity");
  CHECK(mixed.exit_code == 2);
  CHECK_THAT(mixed.err, has("the command is route on rank 0, but capacity on rank 1"));
  const Outcome apart = side_by_side("route", "upgrades");
  CHECK(apart.exit_code == 0);
  CHECK_THAT(apart.out, has("\"swaps\"") && has("\"repeaters\""));
}

TEST_CASE("a rank that never joins is not waited for without end") {
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  const Scratch scratch;
  // The second rank stays until the first has given up, so that mpirun sees nothing amiss.
  const Outcome outcome = run_script(
      "cd '" + scratch.path() + "'; if [ $R = 0 ]; then ENTCAP_JOIN_TIMEOUT=1 " + on_a_grid +
      "--p 0.6; echo first $?; touch over; else until [ -e over ]; do sleep 0.1; done; fi");
  CHECK_THAT(outcome.out, has("first 1\n"));
  CHECK_THAT(outcome.err, has("not all ranks have joined after 1 s"));
}

TEST_CASE("ranks run alone on request, as often as they like") {
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  const Scratch scratch;
  const std::string own_job = on_a_grid + "--p 0.$((6 + 3 * R)) ";
  const Outcome outcome = run_script(
      "cd '" + scratch.path() + "'; " + own_job + "--alone >flag$R && ENTCAP_ALONE=1 " + own_job +
      ">variable$R && \"$0\" route grid:2x2 --p 0.$((6 + R)) --q 1 >route$R && " + on_a_grid +
      "--p 0.6 >team$R");
  CAPTURE(outcome.err);
  REQUIRE(outcome.out == "exit 0\nexit 0\n");
  const auto number = [&](const std::string& file, const std::string& key) {
    return json_number(read_file(scratch.path(file)), key);
  };
  const Outcome at_high_p =
      run_entcap({"capacity", "grid:3x4", "--p", "0.9", "--q", "0.9", "--json"});
  for (const std::string way : {"flag", "variable"}) {
    CHECK_THAT(number(way + "0", "capacity"), near(grid_capacity));
    CHECK_THAT(number(way + "1", "capacity"), near(json_number(at_high_p.out, "capacity")));
  }
  CHECK(number("team0", "ranks") == 2);
}

TEST_CASE("a second run that would join the ranks again is told what to do") {
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  SKIP_UNLESS(run_script("printenv OMPI_MCA_orte_jobfam_session_dir").out.starts_with('/'),
              "needs Open MPI 4");
  const Outcome outcome = run_script(on_a_grid + "--p 0.6 && " + on_a_grid + "--p 0.6");
  CHECK(occurrences(outcome.out, "\"method\"") == 1);
  CHECK(occurrences(outcome.out, "exit 2") == 2);
  CHECK_THAT(outcome.err, has("has run entcap before") && has("--alone"));
}

TEST_CASE("the launcher of another MPI is noticed") {
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  const auto started_with = [](const std::string& variables) {
    return run({"sh", "-c",
                "ASAN_OPTIONS=detect_leaks=0 " + variables + " " + on_a_grid + "--p 0.6",
                program()});
  };
  for (const char* variables : {"PMI_RANK=0 PMI_SIZE=2", "PMI_RANK=1", "PMIX_RANK=1"}) {
    const Outcome outcome = started_with(variables);
    CAPTURE(variables);
    CHECK(outcome.exit_code == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, has("another MPI") && has("--alone"));
  }
  CHECK(started_with("PMI_RANK=0 PMI_SIZE=1").exit_code == 0);
  CHECK(started_with("PMI_RANK=1 PMI_SIZE=2 ENTCAP_ALONE=1").exit_code == 0);
  CHECK_THAT(started_with("PMI_RANK=1 ENTCAP_ALONE=maybe").err, has("must be 0 or 1"));
  CHECK_THAT(started_with("PMI_RANK=1 ENTCAP_JOIN_TIMEOUT=0").err, has("a positive number"));
}

TEST_CASE("a library user gets the launcher's team") {
  CHECK(launcher_team().size() == 1);
  SKIP_UNLESS(has_mpi(), "needs Open MPI");
  check_on_two_ranks("as a rank: share a job and leave early");
  check_on_two_ranks("as a rank: initialise MPI first");
  check_on_two_ranks("as a rank: initialise MPI for one thread");
}

TEST_CASE("as a rank: share a job and leave early", "[.]") {
  {
    Team team = launcher_team(module_folder());
    check_shared_capacity(team);
    if (team.leads()) CHECK_THROWS_WITH(team.broadcast(""), has("rank 1 has left the team"));
  }
  CHECK_THROWS_WITH(launcher_team(module_folder()), has("MPI has been finalised"));
}

TEST_CASE("as a rank: initialise MPI first", "[.]") {
  constexpr int thread_serialized = 2;
  int level = 0;
  mpi_function<int(int*, char***, int, int*)>("MPI_Init_thread")(nullptr, nullptr,
                                                                 thread_serialized, &level);
  for (int round = 0; round < 2; ++round) {
    Team team = launcher_team(module_folder());
    check_shared_capacity(team);
  }
  CHECK(mpi_function<int()>("MPI_Finalize")() == 0);
}

TEST_CASE("as a rank: initialise MPI for one thread", "[.]") {
  mpi_function<int(int*, char***)>("MPI_Init")(nullptr, nullptr);
  CHECK_THROWS_WITH(launcher_team(module_folder()), has("but MPI gives MPI_THREAD_SINGLE"));
  mpi_function<int()>("MPI_Finalize")();
}
