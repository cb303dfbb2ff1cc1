// Standard output for results; standard error for warnings and progress.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <optional>
#include <string_view>

namespace entcap::cli {

/// Writes to standard output. Throws Error if that fails.
void print(std::string_view text);
/// The columns that COLUMNS or the terminal gives; empty where standard output is a file or a pipe.
std::optional<std::size_t> screen_width();
/// print(), with the lines broken to fit the screen.
void print_text(std::string_view text);
/// Writes "entcap: warning: ..." and a line end to standard error.
void warn(std::string_view text);
/// Writes "entcap: ..." and a line end to standard error.
void note(std::string_view text);
/// Drops all later output of print(), warn() and progress bars: another process gives it.
void silence();

/// From this call on, SIGINT and SIGTERM set the returned flag instead of ending the program.
const std::atomic<bool>* catch_interrupts();

/// A one-line bar on standard error, shown only on a terminal and only for a run that takes a
/// while. It erases itself when destroyed.
class ProgressBar {
 public:
  ProgressBar();
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  void update(double fraction, std::string_view detail);

 private:
  bool enabled_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace entcap::cli
