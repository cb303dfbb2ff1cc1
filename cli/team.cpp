#include "cli/team.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <thread>

#include "cli/console.hpp"
#include "entcap/error.hpp"

namespace entcap::cli {
namespace {

/// Left alive on a failure: parting waits for every rank, and some may never come.
Team* joined = nullptr;

/// Whether Open MPI's mpirun, or Slurm's srun with PMIx or PMI, started this process.
bool launched_as_rank() {
  for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}) {
    if (std::getenv(name) != nullptr) return true;
  }
  return false;
}

/// MPI lives in a module, so that the program starts on machines that have none.
std::unique_ptr<Transport> open_mpi_module() {
  const std::filesystem::path folder =
      std::filesystem::read_symlink("/proc/self/exe").parent_path();
  std::string reason = "this build has no MPI module; install libopenmpi-dev and build again";
  for (const auto& place : {folder, folder / ENTCAP_MODULE_DIR}) {
    const std::filesystem::path file = place / "libentcap_mpi.so";
    if (!std::filesystem::exists(file)) continue;
    if (void* module = ::dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL)) {
      if (void* open = ::dlsym(module, "entcap_open_mpi")) {
        return std::unique_ptr<Transport>(reinterpret_cast<Transport* (*)()>(open)());
      }
    }
    reason = ::dlerror();
  }
  throw Error(fmt::format("started as an MPI rank, but {}", reason));
}

}  // namespace

Team& team() {
  if (joined == nullptr) {
    joined = launched_as_rank() ? new Team(open_mpi_module()) : new Team();
    if (!joined->leads()) silence();
  }
  return *joined;
}

void leave_team() {
  delete joined;
  joined = nullptr;
}

void let_leader_fail_first() {
  if (joined != nullptr && !joined->leads()) std::this_thread::sleep_for(std::chrono::seconds(3));
}

}  // namespace entcap::cli
