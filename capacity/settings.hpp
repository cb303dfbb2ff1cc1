// The options of capacity(): their checks and their defaults.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "entcap/capacity.hpp"

namespace entcap {

/// The time limit of a run that has none of its own, and no way to resume.
inline constexpr double default_long_limit = 600;

/// Whether the method falls short when it gives anything but the exact value.
inline bool must_be_exact(Method method) {
  return method == Method::exact || method == Method::enumerate;
}

/// Throws InputError for a value out of range, or for an option that the method cannot honour.
void check_options(const CapacityOptions& options);

/// `options` with the method that will run, its time limit and its gap.
CapacityOptions with_defaults(CapacityOptions options);

/// In the order of Method.
std::vector<std::string> method_names();

/// The bytes that each of so many computations may keep, when they share this machine.
std::size_t memory_share(int computations);

}  // namespace entcap
