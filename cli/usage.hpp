// What the commands take, and the texts that are made of that: the help, the man page and the
// shells' completions.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace entcap::cli {

struct FlagUsage {
  /// Such as "-o" and "--output".
  std::vector<std::string> names;
  /// The placeholder of its value; empty if it takes none.
  std::string value;
  std::string help;
  std::string section;
  std::vector<std::string> choices;
  bool required = false;

  bool takes_a_path() const { return value == "FILE" || value == "DIR" || value == "PATH"; }
};

struct CommandUsage {
  std::string name;
  std::string summary;
  /// The one argument that is no flag.
  std::string operand;
  std::string operand_help;
  std::vector<FlagUsage> flags;
  /// Command lines.
  std::vector<std::string> examples;

  /// Such as "entcap export NETWORK -o PATH [OPTIONS]".
  std::string synopsis() const;
  /// The flags' sections, with the command's own first.
  std::vector<std::string> sections() const;
};

using Usage = std::vector<CommandUsage>;

inline constexpr const char* program_summary =
    "How many entangled pairs per time slot can a quantum network deliver?";

std::string program_help(const Usage& usage, std::size_t width);
std::string command_help(const CommandUsage& command, std::size_t width);

std::string man_page(const Usage& usage);
std::string bash_completion(const Usage& usage);
std::string zsh_completion(const Usage& usage);

}  // namespace entcap::cli
