// This build beside another entcap program, such as the last release, as Markdown tables.
// Usage: bench_compare OTHER_ENTCAP [--runs N] [TABLE...]
//
// The two programs take turns, so that a change in the machine's load falls on both. To compare
// something else, add a Table to `tables`, with a Column for each figure of the program's JSON.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <nlohmann/json.hpp>
#include <vector>

#include "bench/support/measure.hpp"
#include "bench/support/networks.hpp"
#include "entcap/error.hpp"

namespace {

using namespace entcap;
using namespace entcap::bench;
using Json = nlohmann::json;

struct Column {
  const char* heading;
  /// From the output of `entcap capacity --json`.
  double (*figure)(const Json& result);
  std::string (*text)(double figure);
};

struct Table {
  std::string name;
  std::string flags;
  std::vector<std::string> networks;
  std::vector<Column> columns;
};

std::string millions_text(double count) {
  return fmt::format("{:.3g} M", count / 1e6);
}

std::string percent_text(double share) {
  return fmt::format("{:.3g}%", 100 * share);
}

double seconds_to_exact(const Json& result) {
  if (result.at("exact") != true) throw Error("a run that was to be exact is not");
  return result.at("seconds");
}

double samples_drawn(const Json& result) {
  return result.at("samples");
}

double certain_gap(const Json& result) {
  return 1 - result.at("lower").get<double>() / result.at("upper").get<double>();
}

double interval_half_width(const Json& result) {
  const Json& interval = result.at("interval");
  if (interval.is_null()) return 1;
  return (interval.at("high").get<double>() - interval.at("low").get<double>()) / 2 /
         result.at("capacity").get<double>();
}

std::vector<Table> tables() {
  const Column time{"Time", seconds_to_exact, duration_text};
  const Column samples{"Samples", samples_drawn, millions_text};
  const Column gap{"Gap", certain_gap, percent_text};
  const Column width{"±", interval_half_width, percent_text};
  return {
      {"exact", "--method exact", {"nsfnet-x2", "grid-5x5", "nobel-eu"}, {time}},
      {"enumerate", "--method enumerate", {"grid-4x4"}, {time}},
      {"sample", "--method sample --time-limit 3", {"germany50", "grid-10x10"}, {samples}},
      {"bounds", "--method bounds --gap 0 --time-limit 3", {"cost266", "grid-10x10"}, {gap}},
      {"channels",
       "--method sample --time-limit 5",
       {"germany50-x10", "germany50-x100", "germany50-x1000", "cost266-x300", "grid-10x10-mixed-x4",
        "grid-10x10-mixed-x20"},
       {width}},
      {"channel-bounds",
       "--method bounds --gap 0 --time-limit 5",
       {"germany50-x100", "germany50-x1000"},
       {gap}},
      {"lattices",
       "--method sample --time-limit 5",
       {"lattice-100-near", "lattice-300-near", "lattice-100-far"},
       {width}},
  };
}

/// The other program, then this build's.
using Programs = std::array<std::string, 2>;
using Runs = std::vector<Json>;

std::array<Runs, 2> run_in_turn(const Programs& programs, const std::string& arguments, int runs) {
  std::array<Runs, 2> results;
  for (int run = 0; run < runs; ++run) {
    for (const int side : {run % 2, 1 - run % 2}) {
      const std::string command =
          fmt::format("{} capacity {} --json", shell_word(programs[side]), arguments);
      const std::string output = output_of(command);
      if (output.empty()) throw Error("this command failed: " + command);
      results[side].push_back(Json::parse(output));
    }
  }
  return results;
}

struct Spread {
  double least;
  double median;
  double most;
};

Spread spread_of(const Runs& runs, const Column& column) {
  std::vector<double> figures(runs.size());
  std::transform(runs.begin(), runs.end(), figures.begin(), column.figure);
  std::sort(figures.begin(), figures.end());
  const double median = (figures[(figures.size() - 1) / 2] + figures[figures.size() / 2]) / 2;
  return {figures.front(), median, figures.back()};
}

void print_table(const Table& table, const Programs& programs, int runs) {
  fmt::print("\n`{}`:\n\n| Network |", table.flags);
  for (const Column& column : table.columns) {
    fmt::print(" {0}, other | {0}, this | This ÷ other |", column.heading);
  }
  fmt::print("\n| --- |");
  for (std::size_t i = 0; i < table.columns.size(); ++i) fmt::print(" --- | --- | --- |");
  fmt::print("\n");
  for (const std::string& name : table.networks) {
    const std::optional<std::string> network = network_arguments(name);
    if (!network) continue;
    const std::array<Runs, 2> results = run_in_turn(programs, *network + ' ' + table.flags, runs);
    fmt::print("| {} |", name);
    for (const Column& column : table.columns) {
      const Spread other = spread_of(results[0], column);
      const Spread own = spread_of(results[1], column);
      for (const Spread& side : {other, own}) {
        fmt::print(" {}", column.text(side.median));
        if (runs > 1) fmt::print(" ({} to {})", column.text(side.least), column.text(side.most));
        fmt::print(" |");
      }
      fmt::print(" {} |", other.median > 0 ? fmt::format("{:.2g}", own.median / other.median) : "");
    }
    fmt::print("\n");
    std::fflush(stdout);
  }
}

int run_count(std::string_view word) {
  int runs = 0;
  const char* end = word.data() + word.size();
  if (std::from_chars(word.data(), end, runs).ptr != end || runs < 1) {
    throw InputError("--runs needs a whole number above 0");
  }
  return runs;
}

Table table_named(const std::string& name) {
  std::string known;
  for (const Table& table : tables()) {
    if (table.name == name) return table;
    known += ' ' + table.name;
  }
  throw InputError(fmt::format("there is no table '{}'; choose from:{}", name, known));
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2 || argv[1][0] == '-') {
    throw InputError("Usage: bench_compare OTHER_ENTCAP [--runs N] [TABLE...]");
  }
  int runs = 5;
  std::vector<Table> chosen;
  for (int i = 2; i < argc; ++i) {
    if (std::string_view(argv[i]) == "--runs") {
      runs = run_count(++i < argc ? argv[i] : "");
    } else {
      chosen.push_back(table_named(argv[i]));
    }
  }
  if (chosen.empty()) chosen = tables();
  fmt::print("The median of {} runs of each program, with the least and the most.\n", runs);
  for (const Table& table : chosen) print_table(table, {argv[1], ENTCAP_PROGRAM}, runs);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
