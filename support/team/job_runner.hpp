// One process's part in one job.
#pragma once

#include "entcap/team.hpp"
#include "support/team/connection.hpp"

namespace entcap {

/// Works on `job` until it has ended on every process. `connection` is null for a process that is
/// alone. Returns the seconds spent in Job::work, which on the leader are those of all processes.
/// An exception stops the job everywhere, but is thrown only on the process where it arose.
double run_job(const Job& job, Connection* connection, int threads);

}  // namespace entcap
