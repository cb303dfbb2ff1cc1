#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "cli/usage.hpp"
#include "entcap/terminal.hpp"

namespace entcap::cli {
namespace {

/// A term, and its text from `column` on.
std::string help_entry(const std::string& term, const std::string& text, std::size_t column,
                       std::size_t width) {
  std::string entry;
  std::string start = "  " + term;
  if (terminal_width(start) + 2 > column) entry = wrapped(std::exchange(start, ""), width) + '\n';
  std::istringstream lines(wrapped(text, width - column));
  for (std::string line; std::getline(lines, line);)
    entry += fmt::format("{:<{}}{}\n", std::exchange(start, ""), column, line);
  return entry;
}

/// A long command goes on after a backslash, so that it can still be pasted.
std::string example_lines(const std::string& command, std::size_t width) {
  std::string text;
  std::istringstream lines(wrapped(command, width - 6));
  for (std::string line; std::getline(lines, line);)
    text += (text.empty() ? "  " : " \\\n    ") + line;
  return text + '\n';
}

}  // namespace

std::string CommandUsage::synopsis() const {
  std::string words = fmt::format("entcap {} {}", name, operand);
  for (const FlagUsage& flag : flags) {
    if (flag.required) words += fmt::format(" {} {}", flag.names.front(), flag.value);
  }
  return words + " [OPTIONS]";
}

std::vector<std::string> CommandUsage::sections() const {
  std::vector<std::string> names{"Options"};
  for (const FlagUsage& flag : flags) {
    if (std::ranges::count(names, flag.section) == 0) names.push_back(flag.section);
  }
  return names;
}

std::string program_help(const Usage& usage, std::size_t width) {
  std::string text =
      wrapped(program_summary, width) + "\n\nUsage: entcap COMMAND [OPTIONS]\n\nCommands:\n";
  for (const CommandUsage& command : usage)
    text += help_entry(command.name, command.summary, 12, width);
  return text +
         help_entry("help", "A command's options and examples: entcap help COMMAND", 12, width) +
         "\nOptions:\n" + help_entry("-h, --help", "Print this help", 14, width) +
         help_entry("--version", "Print the release", 14, width) + "\nExample:\n" +
         example_lines("entcap capacity grid:4x4 --p 0.6 --q 0.9", width);
}

std::string command_help(const CommandUsage& command, std::size_t width) {
  const std::size_t column = width < 64 ? 6 : 26;
  std::string text =
      wrapped(fmt::format("{}\n\nUsage: {}\n\n", command.summary, command.synopsis()), width) +
      help_entry(command.operand, command.operand_help, column, width);
  for (const std::string& section : command.sections()) {
    text += '\n' + wrapped(section + ":\n", width);
    for (const FlagUsage& flag : command.flags) {
      if (flag.section != section) continue;
      const std::string term = fmt::format("{} {}", fmt::join(flag.names, ", "), flag.value);
      const bool listed = flag.choices.empty() || flag.help.find('\n') != std::string::npos;
      text += help_entry(
          term.substr(0, term.find_last_not_of(' ') + 1),
          listed ? flag.help : fmt::format("{}: {}", flag.help, fmt::join(flag.choices, ", ")),
          column, width);
    }
  }
  text += command.examples.size() > 1 ? "\nExamples:\n" : "\nExample:\n";
  for (const std::string& example : command.examples) text += example_lines(example, width);
  return text;
}

}  // namespace entcap::cli
