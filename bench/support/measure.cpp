#include "bench/support/measure.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <memory>

#include "entcap/error.hpp"

namespace entcap::bench {

Measured measure(const Network& network, const CapacityOptions& options) {
  void* shared = ::mmap(nullptr, sizeof(CapacityResult), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) throw Error("cannot map memory");
  auto* best = static_cast<CapacityResult*>(shared);
  std::fflush(nullptr);
  const pid_t child = ::fork();
  if (child == 0) {
    *best = capacity(network, options);
    double spent = best->seconds;
    for (int run = 1; run < 5 && spent < 1 && best->stop != Stop::time_limit; ++run) {
      const CapacityResult again = capacity(network, options);
      spent += again.seconds;
      if (again.seconds < best->seconds) *best = again;
    }
    ::_exit(0);
  }
  int status = 1;
  rusage usage{};
  if (child > 0) ::wait4(child, &status, 0, &usage);
  const Measured measured{*best, static_cast<double>(usage.ru_maxrss) / 1024};
  ::munmap(shared, sizeof(CapacityResult));
  if (status != 0) throw Error("a measured run failed");
  return measured;
}

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

std::string output_of(const std::string& command) {
  FILE* pipe = ::popen(command.c_str(), "r");
  if (pipe == nullptr) return "";
  std::string output;
  for (int byte = std::fgetc(pipe); byte != EOF; byte = std::fgetc(pipe)) {
    output += static_cast<char>(byte);
  }
  return ::pclose(pipe) == 0 ? output : "";
}

std::string duration_text(double seconds) {
  const std::pair<double, const char*> units[] = {
      {86'400, "days"}, {3'600, "h"}, {1, "s"}, {1e-3, "ms"}, {1e-6, "µs"}};
  for (const auto& [length, name] : units) {
    const double count = seconds / length;
    if (count < 1 && length > 1e-6) continue;
    return count >= 99.5 && count < 1e4 ? fmt::format("{:.0f} {}", count, name)
                                        : fmt::format("{:.2g} {}", count, name);
  }
  return "";
}

}  // namespace entcap::bench
