#pragma once

#include "entcap/team.hpp"

namespace entcap::cli {

/// The processes of this run: the ranks under an MPI launcher, else this one alone. The first call
/// joins them, and silences all but the leader.
Team& team();

/// Parts from the other ranks after a command has ended on all of them.
void leave_team();

/// After a failure, holds back every rank but the leader for a moment. If the leader failed in the
/// same way, its exit ends the job first, and the message is printed once.
void let_leader_fail_first();

}  // namespace entcap::cli
