#include "bench/support/measure.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <memory>

#include "capacity/result_codec.hpp"
#include "entcap/error.hpp"

namespace entcap::bench {

namespace {

CapacityResult fastest_run(const Network& network, const CapacityOptions& options) {
  CapacityResult best = capacity(network, options);
  double spent = best.seconds;
  for (int run = 1; run < 5 && spent < 1 && best.stop != Stop::time_limit; ++run) {
    const CapacityResult again = capacity(network, options);
    spent += again.seconds;
    if (again.seconds < best.seconds) best = again;
  }
  return best;
}

std::string rest_of(FILE* file) {
  std::string text;
  for (int byte = std::fgetc(file); byte != EOF; byte = std::fgetc(file)) {
    text += static_cast<char>(byte);
  }
  return text;
}

}  // namespace

Measured measure(const Network& network, const CapacityOptions& options) {
  const std::unique_ptr<FILE, int (*)(FILE*)> shared(std::tmpfile(), std::fclose);
  if (!shared) throw Error("cannot make a temporary file");
  std::fflush(nullptr);
  const pid_t child = ::fork();
  if (child == 0) {
    std::fputs(encode_result(fastest_run(network, options)).c_str(), shared.get());
    ::_exit(std::fflush(shared.get()));
  }
  int status = 1;
  rusage usage{};
  if (child > 0) ::wait4(child, &status, 0, &usage);
  if (status != 0) throw Error("a measured run failed");
  std::rewind(shared.get());
  return {decode_result(rest_of(shared.get())), static_cast<double>(usage.ru_maxrss) / 1024};
}

double half_width(const CapacityResult& result) {
  if (result.exact) return 0;
  if (!result.interval || result.capacity.value_or(0) == 0) return 1;
  return (result.interval->high - result.interval->low) / 2 / result.capacity.value_or(0);
}

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

std::string output_of(const std::string& command) {
  FILE* pipe = ::popen(command.c_str(), "r");
  if (pipe == nullptr) return "";
  const std::string output = rest_of(pipe);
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
