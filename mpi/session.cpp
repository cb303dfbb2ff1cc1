#include "mpi/session.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <string>

#include "entcap/error.hpp"

namespace entcap::mpi {
namespace {

/// A longer wait, such as an infinite one, would overflow the clock.
constexpr double longest_wait = 1e9;

bool finalised() {
  int answer = 0;
  MPI_Finalized(&answer);
  return answer != 0;
}

/// A team calls MPI from several threads, though from only one at a time.
void check_thread_level() {
  int level = MPI_THREAD_SINGLE;
  check(MPI_Query_thread(&level));
  if (level >= MPI_THREAD_SERIALIZED) return;
  throw Error(
      fmt::format("entcap needs MPI's thread level MPI_THREAD_SERIALIZED, but MPI gives {}",
                  level == MPI_THREAD_SINGLE ? "MPI_THREAD_SINGLE" : "MPI_THREAD_FUNNELED"));
}

World open_world() {
  check_thread_level();
  World world;
  MPI_Comm machine = MPI_COMM_NULL;
  check(MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine));
  check(MPI_Comm_size(machine, &world.local_size));
  check(MPI_Comm_free(&machine));
  check(MPI_Comm_dup(MPI_COMM_WORLD, &world.communicator));
  check(MPI_Comm_set_errhandler(world.communicator, MPI_ERRORS_RETURN));
  check(MPI_Comm_rank(world.communicator, &world.rank));
  check(MPI_Comm_size(world.communicator, &world.size));
  return world;
}

void initialise_and_wait(std::promise<World> joined, std::future<bool> should_finalise) {
  try {
    int level = 0;
    check(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &level));
    joined.set_value(open_world());
  } catch (...) {
    joined.set_exception(std::current_exception());
  }
  if (should_finalise.get()) MPI_Finalize();
}

}  // namespace

void check(int code) {
  if (code == MPI_SUCCESS) return;
  std::string text(MPI_MAX_ERROR_STRING, '\0');
  int length = 0;
  MPI_Error_string(code, text.data(), &length);
  throw Error("MPI has failed: " + text.substr(0, length));
}

Session::Session(double seconds) {
  if (finalised()) {
    throw Error("MPI has been finalised and cannot start again, so keep the first team alive");
  }
  int initialised = 0;
  MPI_Initialized(&initialised);
  if (initialised != 0) {
    world_ = open_world();
    return;
  }
  std::promise<World> joined;
  std::future<World> world = joined.get_future();
  thread_ = std::thread(initialise_and_wait, std::move(joined), should_finalise_.get_future());
  try {
    const std::chrono::duration<double> limit(std::min(seconds, longest_wait));
    if (world.wait_for(limit) == std::future_status::timeout) {
      throw Error(fmt::format(
          "not all ranks have joined after {} s, so some run another command, program or release, "
          "or have ended; set ENTCAP_JOIN_TIMEOUT to wait longer, or ENTCAP_ALONE=1 to let each "
          "process run by itself",
          seconds));
    }
    world_ = world.get();
  } catch (...) {
    should_finalise_.set_value(false);
    thread_.detach();
    throw;
  }
}

Session::~Session() {
  const bool orderly = usable();
  if (orderly) MPI_Comm_free(&world_.communicator);
  if (!thread_.joinable()) return;
  should_finalise_.set_value(orderly);
  thread_.join();
}

bool Session::usable() const {
  return !abandoned_ && !finalised();
}

}  // namespace entcap::mpi
