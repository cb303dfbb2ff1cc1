#include <sys/wait.h>
#include <unistd.h>

#include <set>
#include <thread>

#include "entcap/team.hpp"
#include "tests/support/catch.hpp"

namespace entcap::test {
namespace {

/// How many threads ask for a unit of a job that has none.
int threads_that_ask() {
  std::set<std::thread::id> askers;
  Team().share({.threads = 2, .next = [&]() -> std::optional<std::uint64_t> {
                  askers.insert(std::this_thread::get_id());
                  return std::nullopt;
                }});
  return static_cast<int>(askers.size());
}

TEST_CASE("a forked process works on as many threads as it asks for") {
  SKIP_UNLESS(Team().threads(2) == 2, "needs two cores");
  threads_that_ask();
  const pid_t child = fork();
  if (child == 0) _exit(threads_that_ask());
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  CHECK(WEXITSTATUS(status) == 2);
}

}  // namespace
}  // namespace entcap::test
