// What the operating system says about this process.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>

namespace entcap {

/// The least memory limit of this process's control groups and of those above them, as a container
/// or a batch job has. `root` stands for "/".
std::optional<std::size_t> cgroup_memory_limit(const std::filesystem::path& root = "/");

/// The bytes that each of so many computations may keep, when they share this machine: together,
/// half of what the process may have.
std::size_t memory_share(int computations);

/// The folder of the running program; empty where the system does not tell.
std::filesystem::path program_folder();

}  // namespace entcap
