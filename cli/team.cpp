#include "cli/team.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>
#include <new>

#include "cli/console.hpp"
#include "entcap/launcher.hpp"

namespace entcap::cli {
namespace {

/// Whether mpirun itself started this process, as one of several programs ("A : B"). A command that
/// needs no team joins the others only then. In a script it must not, because a rank can join only
/// once, and a later command of the script may need to.
bool started_beside_other_commands(const Invocation& invocation) {
  const char* programs = std::getenv("OMPI_NUM_APP_CTX");
  const char* started = std::getenv("OMPI_COMMAND");
  return programs != nullptr && std::string(programs) != "1" && started != nullptr &&
         std::filesystem::path(invocation.program).filename() == started;
}

/// The commands may differ only if none of them uses the team.
void require_same_command(const Invocation& invocation) {
  try {
    team().require_same({{"the command", invocation.command}});
  } catch (const MismatchError&) {
    const std::exception_ptr mismatch = std::current_exception();
    try {
      team().run_together([&] {
        if (invocation.uses_team) std::rethrow_exception(mismatch);
      });
    } catch (const InputError&) {
      std::rethrow_exception(mismatch);
    }
  }
}

}  // namespace

void run_on_ranks(const Invocation& invocation, const std::function<void()>& command) {
  if (!invocation.alone && (invocation.uses_team || started_beside_other_commands(invocation))) {
    team() = launcher_team();
    require_same_command(invocation);
    if (!invocation.uses_team) leave_team();
    if (!team().leads()) silence();
  }
  team().run_together(command);
}

Team& team() {
  static Team processes;
  return processes;
}

void report_error(const std::exception& error) {
  if (!team().leads() && team().connected()) return;
  std::string text = dynamic_cast<const std::bad_alloc*>(&error) ? "out of memory" : error.what();
  if (const std::optional<int> rank = rank_of_origin(error)) {
    text = fmt::format("on rank {}: {}", *rank, text);
  }
  if (dynamic_cast<const MismatchError*>(&error) != nullptr) {
    text += "; to let each rank do a job of its own, add --alone";
  }
  note("error: " + text);
}

void leave_team() {
  team() = Team();
}

}  // namespace entcap::cli
