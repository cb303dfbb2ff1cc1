// What a batch job or a container allows.
#include "support/machine.hpp"

#include <fstream>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

TEST_CASE("a job's memory limit is found in its own cgroup, or in one above it") {
  const Scratch root;
  const auto write = [&](const std::string& name, const std::string& content) {
    std::filesystem::create_directories(std::filesystem::path(root.path(name)).parent_path());
    root.write(name, content);
  };
  CHECK(!cgroup_memory_limit(root.path()));
  write("proc/self/cgroup", "0::/slurm/job_7/step_0\n");
  write("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n");
  write("sys/fs/cgroup/slurm/job_8/memory.max", "1000\n");
  CHECK(!cgroup_memory_limit(root.path()));
  write("sys/fs/cgroup/slurm/job_7/memory.max", "4000\n");
  write("sys/fs/cgroup/memory.max", "9000\n");
  CHECK(cgroup_memory_limit(root.path()) == std::size_t{4000});
  write("proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/job\n");
  write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "3000\n");
  CHECK(cgroup_memory_limit(root.path()) == std::size_t{3000});
}

TEST_CASE("a Slurm step of one task runs alone, without MPI") {
  // MPI would refuse this timeout, if it were started.
  const Outcome outcome =
      run({"env", "PMIX_RANK=0", "SLURM_STEP_NUM_TASKS=1", "ENTCAP_JOIN_TIMEOUT=none", program(),
           "capacity", "chain:2", "--p", "0.5", "--q", "1"});
  CHECK(outcome.exit_code == 0);
  CHECK_THAT(outcome.out, has("exact"));
}
