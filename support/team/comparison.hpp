// Finds the first field in which the jobs of a team's processes differ.
#pragma once

#include <vector>

#include "entcap/team.hpp"

namespace entcap {

/// Throws MismatchError on every process, unless all have the same release and the same `fields`.
void compare_fields(Meetings& meetings, const std::vector<JobField>& fields);

}  // namespace entcap
