#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/usage.hpp"

namespace entcap::cli {
namespace {

std::string command_names(const Usage& usage) {
  std::string names;
  for (const CommandUsage& command : usage) names += command.name + ' ';
  return names + "help";
}

/// The first line, fit to stand in brackets within single quotes.
std::string for_zsh(const std::string& text) {
  std::string safe;
  for (const char letter : text.substr(0, text.find('\n'))) {
    if (letter == '[' || letter == ']' || letter == ':') safe += '\\';
    safe += letter == '\'' ? "'\\''" : std::string(1, letter);
  }
  return safe;
}

}  // namespace

std::string bash_completion(const Usage& usage) {
  std::string cases;
  for (const CommandUsage& command : usage) {
    std::string flags = "--help";
    for (const FlagUsage& flag : command.flags) {
      flags += ' ' + flag.names.back();
      if (flag.choices.empty()) continue;
      cases += fmt::format("    '{} {} '*) words='{}' ;;\n", command.name, flag.names.back(),
                           fmt::join(flag.choices, " "));
    }
    cases += fmt::format("    '{} '*' -') words='{}' ;;\n", command.name, flags);
  }
  return fmt::format(R"(# Completion of entcap for bash. Anything else completes as a file.
_entcap() {{
  local typed=${{COMP_WORDS[COMP_CWORD]}} words=
  case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}} ${{typed:0:1}}" in
{}  esac
  if ((COMP_CWORD == 1)) || [[ ${{COMP_WORDS[1]}} == help ]]; then words='{}'; fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}}
complete -o default -F _entcap entcap
)",
                     cases, command_names(usage));
}

std::string zsh_completion(const Usage& usage) {
  std::string commands;
  std::string cases;
  for (const CommandUsage& command : usage) {
    commands += fmt::format("  '{}:{}'\n", command.name, for_zsh(command.summary));
    cases += fmt::format("  {}) _arguments \\\n", command.name);
    for (const FlagUsage& flag : command.flags) {
      const std::string action = !flag.choices.empty()
                                     ? fmt::format("({})", fmt::join(flag.choices, " "))
                                 : flag.takes_a_path() ? "_files"
                                                       : " ";
      for (const std::string& name : flag.names) {
        cases += fmt::format(
            "    '{}{}[{}]{}' \\\n", name == "--demand" ? "*" : "", name, for_zsh(flag.help),
            flag.value.empty()   ? ""
            : name == "--demand" ? ":A: :B: "
                                 : fmt::format(":{}:{}", for_zsh(flag.value), action));
      }
    }
    cases += fmt::format("    '--help[Print the help]' ':{}:_files' ;;\n", command.operand);
  }
  return fmt::format(R"(#compdef entcap
local -a subcommands=(
{}  'help:Options and examples'
)
if ((CURRENT == 2)) || [[ $words[2] == help ]]; then
  _describe command subcommands
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)",
                     commands, cases);
}

}  // namespace entcap::cli
