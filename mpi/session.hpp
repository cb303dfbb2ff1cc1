// Starts and ends this process's use of MPI.
#pragma once

#include <mpi.h>

#include <future>
#include <thread>

namespace entcap::mpi {

/// Throws Error, with MPI's own words, unless `code` is MPI_SUCCESS.
void check(int code);

struct World {
  /// A copy of MPI_COMM_WORLD, whose calls return their errors instead of ending the process.
  MPI_Comm communicator = MPI_COMM_NULL;
  int rank = 0;
  int size = 1;
  int local_size = 1;
};

/// MPI_Init waits for ever for a rank that never calls it. It therefore runs on a thread of its
/// own, which can be left behind. MPI requires the same thread to call MPI_Finalize.
class Session {
 public:
  /// Initialises MPI, unless the program has. Throws Error if that takes more than `seconds`.
  explicit Session(double seconds);
  /// Finalises MPI if the session initialised it, and was not abandoned.
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  const World& world() const { return world_; }
  /// Leaves MPI as it is. The launcher then ends the whole job when this process exits.
  void abandon() { abandoned_ = true; }
  /// False after abandon(), and once the program has finalised MPI.
  bool usable() const;

 private:
  World world_;
  bool abandoned_ = false;
  std::promise<bool> should_finalise_;
  std::thread thread_;
};

}  // namespace entcap::mpi
