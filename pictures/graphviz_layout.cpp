#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <memory>
#include <sstream>
#include <thread>

#include "entcap/error.hpp"
#include "pictures/layout.hpp"

namespace entcap::pictures {
namespace {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

/// Nameless files, unlike pipes, cannot block either side and leave nothing behind.
File temporary_file(const std::string& content) {
  File file(std::tmpfile());
  if (!file || std::fputs(content.c_str(), file.get()) < 0 ||
      std::fseek(file.get(), 0, SEEK_SET) != 0) {
    throw Error("no temporary file could be written for Graphviz");
  }
  return file;
}

pid_t start_graphviz(std::string engine, const File& input, const File& output) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(input.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(output.get()), STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  std::string format = "-Tplain";
  const std::array<char*, 3> arguments = {engine.data(), format.data(), nullptr};
  pid_t child = 0;
  const int code =
      posix_spawnp(&child, engine.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (code != 0) throw Error(fmt::format("Graphviz ({}) is not installed", engine));
  return child;
}

void wait_for(pid_t child, double seconds) {
  const auto start = std::chrono::steady_clock::now();
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (std::chrono::steady_clock::now() - start > std::chrono::duration<double>(seconds)) {
      kill(child, SIGKILL);
      waitpid(child, &status, 0);
      throw Error(fmt::format("Graphviz did not finish in {} s", seconds));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  if (status != 0) throw Error("Graphviz failed");
}

std::vector<Position> read_positions(const File& output, std::size_t count) {
  std::vector<Position> positions;
  std::array<char, 256> line{};
  const bool rewound = std::fseek(output.get(), 0, SEEK_SET) == 0;
  while (rewound && std::fgets(line.data(), line.size(), output.get()) != nullptr) {
    std::istringstream fields(line.data());
    fields.imbue(std::locale::classic());
    std::string kind;
    std::size_t node = 0;
    double x = 0;
    double y = 0;
    if (fields >> kind >> node >> x >> y && kind == "node" && node == positions.size()) {
      positions.emplace_back(x, -y);
    }
  }
  if (positions.size() != count) throw Error("Graphviz gave no layout");
  return positions;
}

}  // namespace

Layout graphviz_layout(const Network& network, double seconds) {
  // Graphviz sees numbers only, never a user's text. Starting from a spectral layout keeps a
  // lattice from folding.
  std::string graph = "strict graph {\nstart=self; pack=true; node [shape=point];\n";
  for (std::size_t node = 0; node < network.nodes().size(); ++node) {
    graph += fmt::format("{};\n", node);
  }
  for (const Link& link : network.links()) graph += fmt::format("{} -- {};\n", link.from, link.to);
  const File input = temporary_file(graph + "}\n");
  const File output = temporary_file("");
  wait_for(start_graphviz(network.nodes().size() <= 1000 ? "neato" : "sfdp", input, output),
           seconds);
  return read_positions(output, network.nodes().size());
}

}  // namespace entcap::pictures
