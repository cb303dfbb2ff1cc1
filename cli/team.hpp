// How the program behaves under an MPI launcher.
#pragma once

#include <functional>
#include <string>

#include "entcap/team.hpp"

namespace entcap::cli {

/// What this process was asked to do, as far as its command line could be read.
struct Invocation {
  /// The program as it was started, and the command's name.
  std::string program;
  std::string command;
  bool uses_team = false;
  /// Whether --alone was given.
  bool alone = false;
};

/// Runs `command`. If it uses a team, this first joins the other ranks, makes sure that they run
/// the same command, and silences all but the leader. An exception on any rank is thrown on all.
void run_on_ranks(const Invocation& invocation, const std::function<void()>& command);

/// The processes that run the command: the launcher's ranks, or this one alone.
Team& team();

/// Prints an error that has ended the command, unless the leader prints it for all ranks.
void report_error(const std::exception& error);

/// Parts from the other ranks. It returns only when they all do, so that no rank's exit code makes
/// the launcher end the job before the leader has printed.
void leave_team();

}  // namespace entcap::cli
