#include "cli/command.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <sstream>

#include "cli/console.hpp"
#include "cli/team.hpp"
#include "entcap/error.hpp"
#include "entcap/names.hpp"
#include "entcap/version.hpp"

namespace entcap::cli {
namespace {

struct Entry {
  const char* name;
  const char* summary;
  std::unique_ptr<Command> (*make)();
};

std::map<int, Entry>& registry() {
  static std::map<int, Entry> entries;
  return entries;
}

template <class Number>
std::optional<Number> parse_whole_text(const std::string& text) {
  Number value{};
  const auto [end, code] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (code != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<double> parse_number(const std::string& text) {
  if (!text.ends_with('%')) return parse_whole_text<double>(text);
  return parse_whole_text<double>(text.substr(0, text.size() - 1) + "e-2");
}

std::optional<std::uint64_t> parse_count(const std::string& text) {
  if (const auto whole = parse_whole_text<std::uint64_t>(text)) return whole;
  const auto real = parse_whole_text<double>(text);
  if (!real || !(*real >= 0 && *real < 1e19) || *real != std::floor(*real)) return std::nullopt;
  return static_cast<std::uint64_t>(*real);
}

std::string long_name(const std::string& flags) {
  return flags.substr(flags.rfind(',') + 1);
}

std::uint64_t count_between(std::uint64_t least, std::uint64_t most, const std::string& typed,
                            const std::string& flags) {
  const std::optional<std::uint64_t> count = parse_count(typed);
  if (count && *count >= least && *count <= most) return *count;
  throw InputError(fmt::format("{} needs a whole number between {} and {}, but got '{}'",
                               long_name(flags), least, most, typed));
}

/// Returns the text that --help or --version asks for, if one of them was given.
std::optional<std::string> parse(CLI::App& app, int argc, char** argv) {
  try {
    app.parse(argc, argv);
    return std::nullopt;
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text, text);
    return text.str();
  } catch (const CLI::ParseError& error) {
    const auto chosen = app.get_subcommands();
    throw InputError(fmt::format("{} (see `entcap {}--help`)", error.what(),
                                 chosen.empty() ? "" : chosen.front()->get_name() + " "));
  }
}

}  // namespace

void Arguments::examples(const std::string& text) {
  app_->footer(text);
}

void Arguments::positional(const std::string& name, std::string& target, const std::string& help) {
  app_->add_option(name, target, help)->required()->type_name("");
}

void Arguments::flag(const std::string& flags, bool& target, const std::string& help) {
  app_->add_flag(flags, target, help)->group(section_);
}

void Arguments::option(const std::string& flags, const std::string& value, const std::string& help,
                       const std::function<void(const std::string&)>& take, bool required) {
  app_->add_option_function<std::string>(flags, take, help)
      ->type_name(value)
      ->required(required)
      ->group(section_);
}

void Arguments::text(const std::string& flags, const std::string& value,
                     std::optional<std::string>& target, const std::string& help) {
  option(flags, value, help, [&target](const std::string& typed) { target = typed; });
}

void Arguments::pairs(const std::string& flags, const std::string& values, const std::string& help,
                      const std::function<void(const std::string&, const std::string&)>& take) {
  const auto take_all = [take](const CLI::results_t& typed) {
    for (std::size_t i = 0; i + 1 < typed.size(); i += 2) take(typed[i], typed[i + 1]);
    return typed.size() % 2 == 0;
  };
  app_->add_option(flags, CLI::callback_t(take_all), help)
      ->type_name(values)
      ->type_size(2)
      ->expected(1)
      ->take_all()
      ->group(section_);
}

void Arguments::fidelity(const std::string& flags, std::optional<double>& target,
                         const std::string& help) {
  option(flags, "F", help, [flags, &target](const std::string& typed) {
    target = parse_number(typed);
    if (target) return;
    throw InputError(
        fmt::format("{} needs a number between 0.25 and 1, but got '{}'", long_name(flags), typed));
  });
}

void Arguments::number(const std::string& flags, const std::string& value,
                       std::optional<double>& target, double least, double most,
                       const std::string& help) {
  option(flags, value, help, [=, &target](const std::string& typed) {
    target = parse_number(typed);
    if (target && *target >= least && *target <= most) return;
    throw InputError(fmt::format("{} needs a number {}, but got '{}'", long_name(flags),
                                 most > 1e300 ? fmt::format("of at least {}", least)
                                              : fmt::format("between {} and {}", least, most),
                                 typed));
  });
}

void Arguments::count(const std::string& flags, const std::string& value,
                      std::optional<std::uint64_t>& target, std::uint64_t least, std::uint64_t most,
                      const std::string& help) {
  option(flags, value, help, [=, &target](const std::string& typed) {
    target = count_between(least, most, typed, flags);
  });
}

void Arguments::threads(int& target, int least) {
  constexpr std::uint64_t most = 65536;
  option("--threads", "N", "The most threads (default: every core)",
         [least, &target](const std::string& typed) {
           target = static_cast<int>(count_between(least, most, typed, "--threads"));
         });
}

void Arguments::choice(const std::string& flags, std::string& target,
                       const std::vector<std::string>& choices, const std::string& help) {
  std::string listed;
  for (const std::string& name : choices) listed += (listed.empty() ? "" : "|") + name;
  option(flags, listed, help, [=, &target](const std::string& typed) {
    target = choices[index_of_name(choices, typed, long_name(flags))];
  });
}

Registration::Registration(int position, const char* name, const char* summary,
                           std::unique_ptr<Command> (*make)()) {
  registry().emplace(position, Entry{name, summary, make});
}

ExitCode dispatch(int argc, char** argv) {
  CLI::App app("How many entangled pairs per time slot can a quantum network deliver?", "entcap");
  app.set_version_flag("--version", fmt::format("entcap {}", version()));
  app.require_subcommand(0, 1);
  // The parser may stop at a fault before it reaches this flag.
  bool alone = std::count(argv, argv + argc, std::string_view("--alone")) > 0;
  std::vector<std::pair<CLI::App*, std::unique_ptr<Command>>> commands;
  for (const auto& [position, entry] : registry()) {
    commands.emplace_back(app.add_subcommand(entry.name, entry.summary), entry.make());
    Arguments arguments(*commands.back().first);
    commands.back().second->declare(arguments);
    // Every command takes the flag, but the help shows it only where it matters.
    commands.back()
        .first->add_flag("--alone", alone, "Under an MPI launcher, do not join the other ranks")
        ->group(commands.back().second->uses_team() ? "Options" : "");
  }
  app.footer("`entcap COMMAND --help` lists a command's options.");

  // A fault in the command line waits until the ranks have joined, so that all of them hear of it.
  std::optional<std::string> help;
  std::exception_ptr fault;
  try {
    help = parse(app, argc, argv);
  } catch (...) {
    fault = std::current_exception();
  }
  Invocation invocation{.program = argc > 0 ? argv[0] : "",
                        .command = help ? "--help or --version" : "missing or unknown",
                        .alone = alone};
  Command* chosen = nullptr;
  for (const auto& [subcommand, command] : commands) {
    if (help || !subcommand->parsed()) continue;
    chosen = command.get();
    invocation.command = subcommand->get_name();
    invocation.uses_team = command->uses_team();
  }
  ExitCode code = done;
  run_on_ranks(invocation, [&] {
    if (fault) std::rethrow_exception(fault);
    if (help) return print(*help);
    if (chosen == nullptr) throw InputError("name a command\n\n" + app.help());
    code = chosen->run();
  });
  return code;
}

}  // namespace entcap::cli
