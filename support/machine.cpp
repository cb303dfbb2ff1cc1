#include "support/machine.hpp"

#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

#include <algorithm>
#include <array>
#include <cstdint>
#include <fstream>
#include <string>

namespace entcap {

std::optional<std::size_t> cgroup_memory_limit(const std::filesystem::path& root) {
  std::optional<std::size_t> least;
  const auto look_along = [&](std::filesystem::path folder, const std::filesystem::path& group,
                              const char* file) {
    for (auto part = group.begin();; folder /= *part++) {
      if (std::size_t bytes = 0; std::ifstream(folder / file) >> bytes)
        least = std::min(least.value_or(bytes), bytes);
      if (part == group.end()) return;
    }
  };
  // A line is "ID:CONTROLLERS:/GROUP". Version 2 has one hierarchy, and names no controller.
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':') + 1;
    const std::size_t second = line.find(':', first);
    if (second == std::string::npos) continue;
    const std::string controllers = ',' + line.substr(first, second - first) + ',';
    const auto group = std::filesystem::path(line.substr(second + 1)).relative_path();
    if (controllers == ",,") look_along(root / "sys/fs/cgroup", group, "memory.max");
    if (controllers.find(",memory,") != std::string::npos)
      look_along(root / "sys/fs/cgroup/memory", group, "memory.limit_in_bytes");
  }
  return least;
}

std::size_t memory_share(int computations) {
  static const std::size_t available =
      std::min(static_cast<std::size_t>(::sysconf(_SC_PHYS_PAGES)) * ::sysconf(_SC_PAGESIZE),
               cgroup_memory_limit().value_or(SIZE_MAX));
  return available / 2 / computations;
}

std::filesystem::path program_folder() {
  std::error_code ignored;
#ifdef __APPLE__
  std::array<char, 4096> path{};
  std::uint32_t size = path.size();
  if (_NSGetExecutablePath(path.data(), &size) != 0) return {};
  return std::filesystem::canonical(path.data(), ignored).parent_path();
#else
  return std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
#endif
}

}  // namespace entcap
