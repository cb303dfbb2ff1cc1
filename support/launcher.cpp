#include "entcap/launcher.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <string_view>

#include "support/machine.hpp"

namespace entcap {
namespace {

constexpr double default_join_seconds = 30;
constexpr std::string_view how_to_run_alone =
    "to let each process run by itself, give entcap --alone or set ENTCAP_ALONE=1";

/// The variables in which a launcher tells a process its rank and the number of ranks.
struct LauncherVariables {
  const char* rank;
  const char* size;
};

/// Open MPI's come first, because its ranks may inherit others from the batch system around it.
constexpr LauncherVariables known_launchers[] = {
    {"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
    {"PMI_RANK", "PMI_SIZE"},               // MPICH, Intel MPI, and srun --mpi=pmi2
    {"PMIX_RANK", "SLURM_STEP_NUM_TASKS"},  // srun --mpi=pmix
    {"MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE"},
    {"PMI_ID", nullptr},  // MPICH's mpiexec -pmi-port
};

struct Launch {
  const LauncherVariables* variables = nullptr;
  int rank = 0;
  /// 0 if the launcher does not say.
  int size = 0;
};

std::string_view variable(const char* name) {
  const char* value = name != nullptr ? std::getenv(name) : nullptr;
  return value != nullptr ? value : "";
}

template <class Number>
std::optional<Number> number_in(std::string_view text) {
  Number value{};
  const auto [end, code] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (code != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<Launch> find_launch() {
  for (const LauncherVariables& names : known_launchers) {
    if (const std::optional<int> rank = number_in<int>(variable(names.rank))) {
      return Launch{&names, *rank, number_in<int>(variable(names.size)).value_or(0)};
    }
  }
  return std::nullopt;
}

bool asked_to_run_alone() {
  const std::string_view value = variable("ENTCAP_ALONE");
  if (value.empty() || value == "0" || value == "1") return value == "1";
  throw InputError(fmt::format("ENTCAP_ALONE must be 0 or 1, but is '{}'", value));
}

double join_seconds() {
  const std::string_view value = variable("ENTCAP_JOIN_TIMEOUT");
  if (value.empty()) return default_join_seconds;
  if (const auto seconds = number_in<double>(value); seconds && *seconds > 0) return *seconds;
  throw InputError(
      fmt::format("ENTCAP_JOIN_TIMEOUT must be a positive number of seconds, but is '{}'", value));
}

/// Open MPI aborts, with no useful message, when a second process of one rank initialises it. So
/// the first leaves a mark in the folder that mpirun keeps for the job and removes after it.
void refuse_second_process(const Launch& launch) {
  static bool marked_by_this_process = false;
  const std::string_view folder = variable("OMPI_MCA_orte_jobfam_session_dir");
  if (folder.empty() || marked_by_this_process) return;
  const std::string mark =
      fmt::format("{}/entcap-{}-{}", folder, variable("PMIX_NAMESPACE"), launch.rank);
  if (const int file = ::open(mark.c_str(), O_CREAT | O_EXCL | O_WRONLY, 0600); file >= 0) {
    ::close(file);
    marked_by_this_process = true;
  } else if (errno == EEXIST) {
    throw InputError(fmt::format(
        "rank {} has run entcap before, and MPI lets a rank join the others only once; start each "
        "run with an mpirun of its own, or, {}",
        launch.rank, how_to_run_alone));
  }
}

using JoinFunction = Transport* (*)(double seconds);

JoinFunction load_module(const std::filesystem::path& module_folder) {
  std::error_code ignored;
  const std::filesystem::path own_folder = program_folder();
  std::string reason = "this build has no MPI module; install libopenmpi-dev and build again";
  for (const auto& folder : {module_folder, own_folder, own_folder / ENTCAP_MODULE_FROM_PROGRAM}) {
    const std::filesystem::path file = folder / "libentcap_mpi.so";
    if (folder.empty() || !std::filesystem::exists(file, ignored)) continue;
    if (void* module = ::dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL)) {
      if (void* join = ::dlsym(module, "entcap_join_mpi")) {
        return reinterpret_cast<JoinFunction>(join);
      }
    }
    reason = ::dlerror();
  }
  throw Error(fmt::format("started as an MPI rank, but {}; {}", reason, how_to_run_alone));
}

}  // namespace

Team launcher_team(const std::filesystem::path& module_folder) {
  const std::optional<Launch> launch = find_launch();
  if (!launch || asked_to_run_alone() || (launch->size == 1 && launch->rank == 0)) return {};
  const double seconds = join_seconds();
  const JoinFunction join = load_module(module_folder);
  refuse_second_process(*launch);
  std::unique_ptr<Transport> transport(join(seconds));
  // Under a launcher that it does not know, MPI makes each process the leader of a world of one.
  if (transport->size() == 1 && (launch->rank > 0 || launch->size > 1)) {
    const char* sign = launch->size > 1 ? launch->variables->size : launch->variables->rank;
    throw InputError(fmt::format(
        "a launcher has started several ranks ({}={}), but MPI sees only this one, so the launcher "
        "belongs to another MPI; use the mpirun of the MPI that entcap was built with, or, {}",
        sign, variable(sign), how_to_run_alone));
  }
  return Team(std::move(transport));
}

}  // namespace entcap
