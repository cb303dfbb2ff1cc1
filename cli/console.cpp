#include "cli/console.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <system_error>

#include "entcap/error.hpp"
#include "entcap/terminal.hpp"

namespace entcap::cli {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::string_view erase_line = "\r\033[K";

bool silent = false;
std::atomic<bool> interrupt_flag{false};

void to_standard_error(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stderr);
}

}  // namespace

void print(std::string_view text) {
  if (silent) return;
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw Error("cannot write to standard output: " + std::generic_category().message(errno));
  }
}

std::optional<std::size_t> screen_width() {
  constexpr std::size_t least = 30;
  const char* typed = std::getenv("COLUMNS");
  const std::string_view columns = typed != nullptr ? typed : "";
  std::size_t width = 0;
  std::from_chars(columns.begin(), columns.end(), width);
  if (winsize window{}; width == 0 && ::ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0)
    width = window.ws_col;
  return width > 0 ? std::optional(std::max(least, width)) : std::nullopt;
}

void print_text(std::string_view text) {
  print(wrapped(text, screen_width().value_or(SIZE_MAX)));
}

void warn(std::string_view text) {
  if (!silent) note(fmt::format("warning: {}", text));
}

void note(std::string_view text) {
  to_standard_error(fmt::format("entcap: {}\n", text));
}

void silence() {
  silent = true;
}

const std::atomic<bool>* catch_interrupts() {
  for (const int signal : {SIGINT, SIGTERM}) {
    std::signal(signal, [](int) { interrupt_flag = true; });
  }
  return &interrupt_flag;
}

ProgressBar::ProgressBar()
    : enabled_(!silent && ::isatty(STDERR_FILENO) != 0),
      next_(Clock::now() + std::chrono::milliseconds(300)) {}

ProgressBar::~ProgressBar() {
  if (shown_) to_standard_error(erase_line);
}

void ProgressBar::update(double fraction, std::string_view detail) {
  if (!enabled_ || Clock::now() < next_) return;
  next_ = Clock::now() + std::chrono::milliseconds(100);
  shown_ = true;
  constexpr int width = 30;
  fraction = std::clamp(fraction, 0.0, 1.0);
  const std::string filled(static_cast<std::size_t>(fraction * width), '#');
  to_standard_error(
      fmt::format("{}[{:<{}}] {:3.0f}%  {}", erase_line, filled, width, 100 * fraction, detail));
}

}  // namespace entcap::cli
