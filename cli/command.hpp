// What a command is, and how it declares its arguments. Only arguments.cpp and dispatch.cpp know
// CLI11.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/given_settings.hpp"
#include "cli/usage.hpp"

namespace CLI {
class App;
}

namespace entcap::cli {

enum ExitCode : int {
  done = 0,
  failure = 1,
  bad_input = 2,
  limit_reached = 3,
  interrupted = 130,
};

/// Binds a command's arguments to variables, which must outlive the parse. `flags` is "--name" or
/// "-n,--name"; `value` is the placeholder that --help shows.
class Arguments {
 public:
  Arguments(CLI::App& app, CommandUsage& usage) : app_(&app), usage_(&usage) {}

  /// The heading in --help of the options declared from here on.
  void section(std::string heading) { section_ = std::move(heading); }
  /// Command lines for the end of --help.
  void examples(std::vector<std::string> commands) { usage_->examples = std::move(commands); }

  void positional(const std::string& name, std::string& target, const std::string& help);
  void flag(const std::string& flags, bool& target, const std::string& help);
  /// The general form: `take` gets the text as typed, and may throw InputError. `choices` are for
  /// the help and the completions.
  void option(const std::string& flags, const std::string& value, const std::string& help,
              const std::function<void(const std::string&)>& take,
              const std::vector<std::string>& choices = {});
  void text(const std::string& flags, const std::string& value, std::optional<std::string>& target,
            const std::string& help);
  /// A flag with two values, which may be given many times. `take` gets each pair, in order.
  void pairs(const std::string& flags, const std::string& values, const std::string& help,
             const std::function<void(const std::string&, const std::string&)>& take);
  /// Makes the flag of that long name a required one.
  void require(const std::string& flag);

 private:
  void describe(const std::string& flags, const std::string& value, const std::string& help);

  CLI::App* app_;
  CommandUsage* usage_;
  std::string section_ = "Options";
};

class Command {
 public:
  virtual ~Command() = default;
  /// Declares the arguments that are no settings. Those are in `given` already.
  virtual void declare(Arguments& arguments) = 0;
  /// An InputError that escapes ends the program with 2, any other exception with 1.
  virtual ExitCode run() = 0;
  /// Whether the ranks of an MPI launcher run this command together, through team().
  virtual bool uses_team() const { return false; }
  virtual std::string json_help() const { return "Print one JSON object"; }

  GivenSettings given;
  /// Every command takes --json.
  bool as_json = false;
};

/// A constant of this type in a command's file adds the command to the program.
struct Registration {
  /// `position` orders the commands in --help.
  Registration(int position, const char* name, const char* summary,
               std::unique_ptr<Command> (*make)());
};

template <class Concrete>
std::unique_ptr<Command> make_command() {
  return std::make_unique<Concrete>();
}

/// Parses the command line and runs the command that it names.
ExitCode dispatch(int argc, char** argv);

/// A word of the command line as CLI11 must get it. That takes a value in brackets for a list, but
/// "[0, 0]" is a node's name, so a space is added, which Arguments takes off again.
std::string shielded(const std::string& word);

}  // namespace entcap::cli
