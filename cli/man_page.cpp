#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/usage.hpp"
#include "entcap/version.hpp"

namespace entcap::cli {
namespace {

std::string in_roff(std::string_view text) {
  std::string roff = "\\&";
  for (; !text.empty(); text.remove_prefix(1)) {
    if (text.starts_with("×")) {
      roff += "\\(mu";
      text.remove_prefix(std::string_view("×").size() - 1);
    } else {
      const char letter = text.front();
      roff += letter == '\\'   ? "\\e"
              : letter == '-'  ? "\\-"
              : letter == '|'  ? "|\\:"  // A long list of choices may break here.
              : letter == '\n' ? "\n.br\n\\&"
                               : std::string(1, letter);
    }
  }
  return roff;
}

std::string roff_of_flag(const FlagUsage& flag) {
  return fmt::format(
      ".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", in_roff(fmt::format("{}", fmt::join(flag.names, ", "))),
      in_roff(flag.choices.empty() ? flag.value : fmt::format("{}", fmt::join(flag.choices, "|"))),
      in_roff(flag.help));
}

/// These sections are the same in every command that has them, so they stand once.
bool is_shared(const std::string& section) {
  return section != "Options" && section != "Picture" && !section.starts_with("Limits");
}

}  // namespace

std::string man_page(const Usage& usage) {
  std::string page = fmt::format(
      ".TH ENTCAP 1 \"\" \"entcap {}\"\n.nh\n.ad l\n.SH NAME\n"
      "entcap \\- the entanglement capacity of quantum networks\n.SH SYNOPSIS\n",
      version());
  for (const CommandUsage& command : usage) page += in_roff(command.synopsis()) + "\n.br\n";
  page += fmt::format(
      "entcap help [COMMAND]\n.SH DESCRIPTION\n{}\nEach link makes a pair with probability p, and "
      "each "
      "repeater swaps with probability q.\nThe capacity is the mean, over all outcomes of the "
      "links, "
      "of what the best routing delivers.\n.SH COMMANDS\n",
      program_summary);
  for (const CommandUsage& command : usage) {
    page += fmt::format(".SS {}\n{}.\n.TP\n\\fI{}\\fR\n{}\n", command.name,
                        in_roff(command.summary), command.operand, in_roff(command.operand_help));
    for (const FlagUsage& flag : command.flags) {
      if (!is_shared(flag.section)) page += roff_of_flag(flag);
    }
    for (const std::string& example : command.examples) page += ".PP\n$ " + in_roff(example) + '\n';
  }
  page +=
      ".SH NETWORK OPTIONS\nThe commands that read a NETWORK take these; convert takes the first "
      "group.\n";
  for (const std::string& section : usage.front().sections()) {
    if (!is_shared(section)) continue;
    page += ".SS " + in_roff(section) + '\n';
    for (const FlagUsage& flag : usage.front().flags) {
      if (flag.section == section) page += roff_of_flag(flag);
    }
  }
  return page +
         ".SH EXIT STATUS\n.TP\n0\nDone\n.TP\n1\nA failure that is not the input's fault\n"
         ".TP\n2\nBad usage or bad input\n.TP\n3\nA limit came before a result that was to be "
         "exact\n"
         ".TP\n130\nInterrupted\n.SH SEE ALSO\nThe manual, in share/doc/entcap of the "
         "installation.\n";
}

}  // namespace entcap::cli
