// The methods of capacity(): their names, what each one takes, and its defaults.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "entcap/capacity.hpp"

namespace entcap {

struct MethodInfo {
  Method method = Method::automatic;
  /// As the program and its files spell it.
  std::string_view name;
  std::string_view summary;
  /// Whether anything but the exact value falls short of what was asked.
  bool must_be_exact = false;
  /// Whether it can save its work in a checkpoint, and share it among the processes of a team.
  bool resumable = false;
  /// Whether CapacityOptions::samples, and CapacityOptions::snapshots, have an effect.
  bool takes_samples = false;
  bool takes_snapshots = false;
};

/// In the order of Method.
std::span<const MethodInfo> methods();
const MethodInfo& info_of(Method method);

/// The seconds that an exact run gets if it has no time limit of its own, and no way to resume.
inline constexpr double default_long_limit = 600;

/// The largest value of CapacityOptions::samples.
inline constexpr std::uint64_t max_samples = std::uint64_t{1} << 62;

/// Throws InputError for a value out of range, or for an option that the method cannot honour.
void check_options(const CapacityOptions& options);

/// A warning for each option that is set, and has no effect beside the others.
std::vector<std::string> idle_options(const CapacityOptions& options);

/// `options` with the method that will run, its time limit and its gap.
CapacityOptions with_defaults(CapacityOptions options);

}  // namespace entcap
