// Files and programs, for tests that act as a user would.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace entcap::test {

/// A file of the checkout, such as "configs/networks/nsfnet.yaml".
std::string source_file(const std::string& relative);
/// Whether the folder of third-party reference data (ENTCAP_DATA_DIR) is there.
bool has_data();
std::string data_file(const std::string& relative);

std::string read_file(const std::filesystem::path& path);

/// A new empty folder, removed with its content on destruction.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string path(const std::string& name = "") const;
  /// Writes a file into the folder and returns its path.
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path folder_;
};

struct Outcome {
  /// 128 + the signal for a program that a signal ended.
  int exit_code = 0;
  std::string out;
  std::string err;
};

/// A program running in the background, in a process group of its own. No shell is involved.
class Process {
 public:
  explicit Process(const std::vector<std::string>& command, const std::string& input = "");
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  /// Sends a signal to the program's process group.
  void signal(int number) const;
  /// Sends SIGKILL to the program and to its children, which may have groups of their own.
  void kill_with_children() const;
  bool running() const;
  /// Returns once the program has a handler for the signal.
  void wait_until_it_catches(int number) const;
  Outcome wait();

 private:
  Scratch streams_;
  int id_ = 0;
};

/// The path of the entcap program.
std::string program();
bool is_installed(const std::string& name);
/// Whether there are mpirun and our MPI module.
bool has_mpi();
Outcome run(const std::vector<std::string>& command, const std::string& input = "");
Outcome run_entcap(std::vector<std::string> arguments, const std::string& input = "");

}  // namespace entcap::test
