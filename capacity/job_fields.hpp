// What the processes of a team must agree on before they share one capacity computation.
#pragma once

#include <vector>

#include "entcap/capacity.hpp"
#include "entcap/team.hpp"

namespace entcap {

/// The options that the answer depends on, with numbers at full precision. Left out are the
/// threads, the memory limit and the checkpoint interval, which may suit each machine.
std::vector<JobField> option_fields(const CapacityOptions& options);

/// The canonical form of a valid question, and then those options.
std::vector<JobField> job_fields(const Question& question, const CapacityOptions& options);

}  // namespace entcap
