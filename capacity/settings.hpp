// The options of capacity(): their checks and their defaults.
#pragma once

#include "entcap/capacity.hpp"

namespace entcap {

/// The time limit of a run that has none of its own, and no way to resume.
inline constexpr double default_long_limit = 600;

/// Throws InputError for a value out of range, or for an option that the method cannot honour.
void check_options(const CapacityOptions& options);

/// `options` with the method that will run, its time limit and its gap.
CapacityOptions with_defaults(CapacityOptions options);

}  // namespace entcap
