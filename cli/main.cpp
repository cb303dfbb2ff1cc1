#include <csignal>
#include <exception>
#include <new>
#include <string>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/team.hpp"
#include "entcap/error.hpp"

namespace {

using namespace entcap::cli;

ExitCode fail(ExitCode code, const std::string& cause) {
  let_leader_fail_first();
  note("error: " + cause);
  return code;
}

}  // namespace

int main(int argc, char** argv) {
  // A file that meets the size limit is then an error with a message, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const ExitCode code = dispatch(argc, argv);
    leave_team();
    return code;
  } catch (const entcap::InputError& error) {
    return fail(bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return fail(failure, "out of memory");
  } catch (const std::exception& error) {
    return fail(failure, error.what());
  }
}
