#include "tests/support/files.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace entcap::test {

namespace fs = std::filesystem;

namespace {

/// The word after `name` in a process's status file, if there is one.
std::string status_field(const fs::path& process, const std::string& name) {
  std::ifstream status(process / "status");
  std::string word;
  while (status >> word && word != name) continue;
  return status >> word ? word : "";
}

}  // namespace

std::string source_file(const std::string& relative) {
  return fs::path(ENTCAP_SOURCE_DIR) / relative;
}

bool has_data() {
  return fs::path(ENTCAP_DATA_DIR) != "" && fs::exists(data_file("networks"));
}

std::string data_file(const std::string& relative) {
  return fs::path(ENTCAP_DATA_DIR) / relative;
}

std::string read_file(const fs::path& path) {
  std::ifstream in(path, std::ios::binary);
  if (!in) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream content;
  content << in.rdbuf();
  return content.str();
}

Scratch::Scratch() {
  std::string pattern = fs::temp_directory_path() / "entcap-test-XXXXXX";
  if (::mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  folder_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

std::string Scratch::path(const std::string& name) const {
  return name.empty() ? folder_ : folder_ / name;
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  fs::create_directories((folder_ / name).parent_path());
  std::ofstream(folder_ / name, std::ios::binary) << content;
  return path(name);
}

Process::Process(const std::vector<std::string>& command, const std::string& input) {
  const std::string in = streams_.write("in", input);
  const std::string out = streams_.write("out", "");
  const std::string err = streams_.write("err", "");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, in.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out.c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err.c_str(), O_WRONLY, 0);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  std::vector<std::string> words = command;
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) argv[i] = words[i].data();
  const int code = ::posix_spawnp(&id_, argv[0], &actions, &attributes, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  if (code != 0) throw std::runtime_error("cannot start " + command.front());
}

Process::~Process() {
  if (id_ == 0) return;
  signal(SIGKILL);
  ::waitpid(id_, nullptr, 0);
}

void Process::signal(int number) const {
  if (id_ != 0) ::kill(-id_, number);
}

void Process::kill_with_children() const {
  signal(SIGSTOP);
  for (const fs::directory_entry& entry : fs::directory_iterator("/proc")) {
    if (status_field(entry.path(), "PPid:") != std::to_string(id_)) continue;
    ::kill(std::stoi(entry.path().filename()), SIGKILL);
  }
  signal(SIGKILL);
}

bool Process::running() const {
  return id_ != 0 && status_field("/proc/" + std::to_string(id_), "State:") != "Z";
}

void Process::wait_until_it_catches(int number) const {
  const fs::path folder = "/proc/" + std::to_string(id_);
  while (running()) {
    if ((std::stoull(status_field(folder, "SigCgt:"), nullptr, 16) >> (number - 1) & 1) != 0)
      return;
    ::usleep(1000);
  }
}

Outcome Process::wait() {
  int status = 0;
  ::waitpid(id_, &status, 0);
  id_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          read_file(streams_.path("out")), read_file(streams_.path("err"))};
}

std::string program() {
  return ENTCAP_PROGRAM;
}

bool is_installed(const std::string& name) {
  return run({"sh", "-c", "command -v \"$0\"", name}).exit_code == 0;
}

bool has_mpi() {
  const std::filesystem::path folder = std::filesystem::path(program()).parent_path();
  return is_installed("mpirun") && std::filesystem::exists(folder / "libentcap_mpi.so");
}

Outcome run(const std::vector<std::string>& command, const std::string& input) {
  return Process(command, input).wait();
}

Outcome run_entcap(std::vector<std::string> arguments, const std::string& input) {
  arguments.insert(arguments.begin(), program());
  return run(arguments, input);
}

}  // namespace entcap::test
