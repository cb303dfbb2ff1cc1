// From the command line to a command, or to its help.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <map>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/team.hpp"
#include "entcap/error.hpp"
#include "entcap/spelling.hpp"
#include "entcap/version.hpp"

namespace entcap::cli {
namespace {

using Words = std::vector<std::string>;

struct Entry {
  const char* name;
  const char* summary;
  std::unique_ptr<Command> (*make)();
};

std::map<int, Entry>& registry() {
  static std::map<int, Entry> entries;
  return entries;
}

std::size_t help_width() {
  return std::min<std::size_t>(screen_width().value_or(80), 110);
}

const CommandUsage& command_named(const std::string& name, const Usage& usage) {
  const auto found = std::ranges::find(usage, name, &CommandUsage::name);
  if (found != usage.end()) return *found;
  Words names{"help"};
  for (const CommandUsage& command : usage) names.push_back(command.name);
  const std::string near = nearest_word(name, names);
  throw InputError(fmt::format("there is no command '{}'{} (see `entcap help`)", name,
                               near.empty() ? "" : fmt::format(": did you mean '{}'?", near)));
}

/// The text that the command line asks for, if it asks for no command.
std::optional<std::string> asked_text(const Words& words, const Usage& usage) {
  const auto is_help = [](const std::string& word) { return word == "--help" || word == "-h"; };
  if (words.empty()) throw InputError("name a command\n\n" + program_help(usage, help_width()));
  if (words[0] == "--version") return fmt::format("entcap {}\n", version());
  if (words[0] == "help" || is_help(words[0])) {
    const std::string topic = words.size() > 1 ? words[1] : "help";
    if (topic == "--man") return man_page(usage);
    if (topic == "--bash") return bash_completion(usage);
    if (topic == "--zsh") return zsh_completion(usage);
    if (topic == "help" || is_help(topic)) return program_help(usage, help_width());
    return command_help(command_named(topic, usage), help_width());
  }
  if (words[0].starts_with('-')) {
    throw InputError(fmt::format("a command must come before {} (see `entcap help`)", words[0]));
  }
  const CommandUsage& command = command_named(words[0], usage);
  if (std::any_of(words.begin(), std::ranges::find(words, "--"), is_help))
    return command_help(command, help_width());
  return std::nullopt;
}

bool takes(const CommandUsage& command, const std::string& flag) {
  return std::ranges::any_of(command.flags, [&](const FlagUsage& own) {
    return std::ranges::any_of(own.names, [&](const std::string& name) {
      return name == flag || (name.size() == 2 && flag.starts_with(name));
    });
  });
}

std::string hint_on(const std::string& flag, const CommandUsage& command, const Usage& usage) {
  for (const CommandUsage& other : usage) {
    if (takes(other, flag)) return fmt::format(": that is a flag of {}", other.name);
  }
  Words known;
  for (const FlagUsage& own : command.flags) known.push_back(own.names.back().substr(2));
  const std::string near = nearest_word(flag.substr(flag.find_first_not_of('-')), known);
  return near.empty() ? "" : fmt::format(": did you mean --{}?", near);
}

/// Throws for the first word that looks like a flag, and is none of the command's.
void refuse_unknown_flag(const Words& words, const CommandUsage& command, const Usage& usage) {
  for (const std::string& word : words) {
    if (word == "--") return;
    const std::string flag = word.substr(0, word.find('='));
    const std::size_t dashes = flag.find_first_not_of('-');
    const bool is_flag = dashes > 0 && dashes != std::string::npos &&
                         std::isalpha(static_cast<unsigned char>(flag[dashes])) != 0;
    if (!is_flag || flag == "--alone" || takes(command, flag)) continue;
    throw InputError(fmt::format("{} has no flag {}{} (see `entcap help {}`)", command.name, flag,
                                 hint_on(flag, command, usage), command.name));
  }
}

void parse(CLI::App& app, const Words& words, const Usage& usage) try {
  Words reversed(words.size());
  std::transform(words.rbegin(), words.rend(), reversed.begin(), shielded);
  app.parse(reversed);
} catch (const CLI::ParseError& error) {
  const CommandUsage& command = command_named(words[0], usage);
  refuse_unknown_flag(words, command, usage);
  throw InputError(fmt::format("{} (see `entcap {} --help`)", error.what(), command.name));
}

}  // namespace

Registration::Registration(int position, const char* name, const char* summary,
                           std::unique_ptr<Command> (*make)()) {
  registry().emplace(position, Entry{name, summary, make});
}

ExitCode dispatch(int argc, char** argv) {
  const Words words(argv + std::min(1, argc), argv + argc);
  CLI::App app;
  app.require_subcommand(0, 1);
  // The parser may stop at a fault before it reaches this flag.
  bool alone = std::ranges::count(words, "--alone") > 0;
  Usage usage;
  std::map<std::string, std::unique_ptr<Command>> commands;
  for (const auto& [position, entry] : registry()) {
    Command& command = *(commands[entry.name] = entry.make());
    CLI::App& parser = *app.add_subcommand(entry.name);
    Arguments arguments(parser, usage.emplace_back(CommandUsage{entry.name, entry.summary}));
    command.given.declare(arguments, entry.name);
    command.declare(arguments);
    arguments.section("Options");
    arguments.flag("--json", command.as_json, command.json_help());
    // Every command takes the flag, but the help shows it only where it matters.
    arguments.flag("--alone", alone, "Under an MPI launcher, do not join the other ranks");
    if (!command.uses_team()) usage.back().flags.pop_back();
  }

  // A fault in the command line waits until the ranks have joined, so that all of them hear of it.
  std::optional<std::string> text;
  std::exception_ptr fault;
  try {
    text = asked_text(words, usage);
    if (!text) parse(app, words, usage);
  } catch (...) {
    fault = std::current_exception();
  }
  Invocation invocation{.program = argc > 0 ? argv[0] : "",
                        .command = text ? "--help or --version" : "missing or unknown",
                        .alone = alone};
  if (!text && !words.empty() && commands.contains(words[0])) {
    invocation.command = words[0];
    invocation.uses_team =
        commands[words[0]]->uses_team() || std::ranges::count(words, "--together") > 0;
  }
  ExitCode code = done;
  run_on_ranks(invocation, [&] {
    if (fault) std::rethrow_exception(fault);
    if (text) return print(*text);
    code = commands.at(invocation.command)->run();
  });
  return code;
}

}  // namespace entcap::cli
