// What the processes of a team must agree on before they share one capacity computation.
#pragma once

#include <vector>

#include "entcap/capacity.hpp"
#include "entcap/team.hpp"

namespace entcap {

/// All that the answer depends on, with numbers at full precision. Left out are the threads, the
/// memory limit and the checkpoint interval, which may suit each machine, and the names and
/// positions that only pictures use. The network must be valid.
std::vector<JobField> job_fields(const Network& network, const CapacityOptions& options);

}  // namespace entcap
