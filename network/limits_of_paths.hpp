#pragma once

#include <optional>

namespace entcap {

/// Throws InputError, which calls the value `name`, unless it is the fidelity of a Werner state.
void check_fidelity(const char* name, double fidelity);

/// Throws InputError for a limit that is out of range.
void check_limits_of_paths(const std::optional<double>& min_fidelity,
                           const std::optional<int>& max_hops);

}  // namespace entcap
