#include "pictures/filter.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <memory>
#include <thread>

#include "entcap/error.hpp"

namespace entcap::pictures {
namespace {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

/// Nameless files, unlike pipes, cannot block either side and leave nothing behind.
File temporary_file(const std::string& name, const std::string& content) {
  File file(std::tmpfile());
  if (!file || std::fputs(content.c_str(), file.get()) < 0 ||
      std::fseek(file.get(), 0, SEEK_SET) != 0) {
    throw Error("no temporary file could be written for " + name);
  }
  return file;
}

pid_t start(const std::string& name, std::vector<std::string>& command, const File& input,
            const File& output) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(input.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(output.get()), STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  std::vector<char*> arguments(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();
  pid_t child = 0;
  const int code =
      posix_spawnp(&child, command.at(0).c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (code != 0) throw Error(fmt::format("{} ({}) is not installed", name, command.front()));
  return child;
}

void wait_for(const std::string& name, pid_t child, double seconds) {
  const auto begin = std::chrono::steady_clock::now();
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (std::chrono::steady_clock::now() - begin > std::chrono::duration<double>(seconds)) {
      kill(child, SIGKILL);
      waitpid(child, &status, 0);
      throw Error(fmt::format("{} did not finish in {} s", name, seconds));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  if (status != 0) throw Error(name + " failed");
}

}  // namespace

std::string run_filter(const std::string& name, std::vector<std::string> command,
                       const std::string& input, double seconds) {
  const File in = temporary_file(name, input);
  const File out = temporary_file(name, "");
  wait_for(name, start(name, command, in, out), seconds);
  std::rewind(out.get());
  std::string output;
  std::array<char, 65536> buffer{};
  while (const std::size_t size = std::fread(buffer.data(), 1, buffer.size(), out.get())) {
    output.append(buffer.data(), size);
  }
  return output;
}

}  // namespace entcap::pictures
