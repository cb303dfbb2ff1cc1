#include <csignal>
#include <exception>

#include "cli/command.hpp"
#include "cli/team.hpp"
#include "entcap/error.hpp"

int main(int argc, char** argv) {
  using namespace entcap::cli;
  // A file that meets the size limit is then an error with a message, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  ExitCode code = done;
  try {
    code = dispatch(argc, argv);
  } catch (const std::exception& error) {
    report_error(error);
    code = dynamic_cast<const entcap::InputError*>(&error) != nullptr ? bad_input : failure;
  }
  leave_team();
  return code;
}
