// The program's habits on a terminal.
#include "entcap/terminal.hpp"

#include <csignal>
#include <sstream>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace entcap;
using namespace entcap::test;

namespace {

using Words = std::vector<std::string>;

const Words commands{"capacity", "ceilings", "route",  "upgrades", "plan",
                     "region",   "run",      "export", "collect",  "convert"};

std::string printed_within(std::size_t width, Words words) {
  words.insert(words.begin(), {"env", "COLUMNS=" + std::to_string(width), program()});
  std::string out = run(words).out;
  std::istringstream lines(out);
  for (std::string line; std::getline(lines, line);) {
    CAPTURE(line);
    if (line.find('/') == std::string::npos) CHECK(terminal_width(line) <= width);
  }
  return out;
}

}  // namespace

TEST_CASE("a mistyped command or flag gets the nearest one") {
  const Outcome command = run_entcap({"capcity", "x"});
  CHECK(command.exit_code == 2);
  CHECK_THAT(command.err, has("did you mean 'capacity'"));
  CHECK_THAT(run_entcap({"capacity", "x", "--chanels", "3"}).err, has("did you mean --channels"));
  CHECK_THAT(run_entcap({"capacity", "--time_limit=3", "x"}).err, has("did you mean --time-limit"));
  CHECK_THAT(run_entcap({"capacity", "x", "-json"}).err, has("did you mean --json"));
  CHECK_THAT(run_entcap({"plan", "x", "--raech", "1"}).err, has("did you mean --reach"));
  CHECK_THAT(run_entcap({"capacity", "x", "--svg", "y"}).err, has("a flag of route"));
  CHECK_THAT(run_entcap({"capacity", "x", "--colour"}).err, !has("did you mean"));
  CHECK_THAT(run_entcap({"help", "rout"}).err, has("did you mean 'route'"));
  CHECK_THAT(run_entcap({"plan", "x"}).err, has("--reach is required"));
}

TEST_CASE("the help fits the terminal, and has an example for each command") {
  for (const std::size_t width : {50, 80}) {
    const std::string overview = printed_within(width, {"help"});
    for (const std::string& command : commands) {
      CHECK_THAT(overview, has("\n  " + command + " "));
      const std::string help = printed_within(width, {"help", command});
      CHECK(help == printed_within(width, {command, "--help"}));
      CHECK_THAT(help.substr(help.find("\nExample")), has("  entcap " + command + " "));
    }
  }
}

TEST_CASE("tables fit the terminal and lose nothing, and JSON stays on one line") {
  const Scratch scratch;
  const Words words{"run",
                    scratch.write("e.yaml",
                                  "network: grid:3x3\nset: {q: 0.9}\nsweep: {p: [0.25, 0.75]}\n"
                                  "method: sample\nsamples: 100\n"),
                    "-o", scratch.path("out")};
  CHECK_THAT(printed_within(44, words), has("interval high") && has("seconds") && has("\n0.75  "));
  printed_within(44, {"upgrades", "grid:2x3", "--p", "0.5", "--q", "0.9"});
  CHECK(std::ranges::count(
            run({"env", "COLUMNS=40", program(), "route", "chain:5", "--q", "1", "--json"}).out,
            '\n') == 1);
  CHECK(wrapped("Key  one two three four", 16) == "Key  one two\n     three four");
}

TEST_CASE("Ctrl-C in run counts the pending points") {
  const Scratch scratch;
  Process running({program(), "run",
                   scratch.write("e.yaml",
                                 "network: grid:9x9\nset: {q: 0.9}\nmethod: sample\n"
                                 "time_limit: 500\nsweep: {p: [0.5, 0.6, 0.7]}\n"),
                   "-o", scratch.path("out")});
  running.wait_until_it_catches(SIGINT);
  running.signal(SIGINT);
  const Outcome outcome = running.wait();
  CHECK(outcome.exit_code == 130);
  CHECK_THAT(outcome.err, has("3 of 3 points are pending"));
}

TEST_CASE("an unknown user is looked for in the nodes' attributes") {
  const Scratch scratch;
  const std::string file = scratch.write("n.gml", R"(graph [
    node [id 0 label "n0" city "Delft" country "NL"] node [id 1 label "n1" city "n0" country "NL"]
    edge [source 0 target 1 p 0.5]])");
  const auto from = [&](const std::string& source) {
    return run_entcap({"route", file, "--source", source, "--target", "n1"});
  };
  CHECK_THAT(from("delft").out, has("n0 - n1"));
  CHECK_THAT(from("delft").err, has("the 'city' of node 'n0'"));
  CHECK_THAT(from("n0").out, has("n0 - n1"));
  CHECK_THAT(from("NL").err, has("ambiguous: 2 nodes have that attribute"));
}

TEST_CASE("bash completes commands, flags and their values") {
  const auto completed = [](const std::string& line) {
    return run({"bash"},
               run_entcap({"help", "--bash"}).out + "COMP_WORDS=(" + line +
                   "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _entcap; echo ${COMPREPLY[*]}")
        .out;
  };
  CHECK(completed("entcap ca") == "capacity\n");
  CHECK(completed("entcap plan x --re") == "--reach\n");
  CHECK(completed("entcap capacity x --method e") == "exact enumerate\n");
  CHECK(completed("entcap capacity ''") == "\n");
}

TEST_CASE("zsh reads its completion, and groff the man page") {
  SKIP_UNLESS(is_installed("zsh") && is_installed("groff"), "needs zsh and groff");
  const Outcome zsh =
      run({"zsh", "-f"}, "_arguments() { print -l -- \"$@\" }; words=(entcap plan x); CURRENT=3\n" +
                             run_entcap({"help", "--zsh"}).out);
  CHECK_THAT(zsh.out, has(":NAME:(channels length-scale"));
  const Outcome man =
      run({"groff", "-man", "-Tascii", "-ww", "-P-cbou"}, run_entcap({"help", "--man"}).out);
  CHECK(man.err.empty());
  CHECK_THAT(man.out, has("--reach C") && has("--swap-quality S"));
}
