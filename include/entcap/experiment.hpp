// Experiments: a file's sweeps in; a table, figures and a report out. docs/experiments.md describes
// the file and the outputs.
//
//   using namespace entcap::experiments;
//   const Experiment experiment = read_experiment("multiplexing.yaml");
//   const RunOptions options{.folder = "out"};
//   const std::vector<PointResult> results = run_points(experiment, options);
//   const Table table = make_table(experiment, results);
//   write_outputs(experiment, results, options);
//
// A function that takes results throws InputError unless there is one for each point.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "entcap/capacity.hpp"
#include "entcap/evaluate.hpp"
#include "entcap/team.hpp"

namespace entcap::experiments {

/// Called with each warning. It may be empty.
using Warn = std::function<void(const std::string&)>;

struct Plan;

/// An experiment file, read and checked. It never changes, so copies are cheap and several threads
/// may use one at once. Its points are numbered from 0; any other number throws InputError.
class Experiment {
 public:
  explicit Experiment(std::shared_ptr<const Plan> plan) : plan_(std::move(plan)) {}

  const std::string& name() const;
  /// The number of points: one for each combination of a network and the swept values.
  std::size_t size() const;
  /// Such as "nsfnet, channels = 2, policy = local".
  std::string describe(std::size_t point) const;
  /// What the point asks, and how it is to be computed.
  Question question(std::size_t point) const;
  CapacityOptions options(std::size_t point) const;

  /// The library's own form of it.
  const Plan& plan() const { return *plan_; }

 private:
  std::shared_ptr<const Plan> plan_;
};

/// Reads the file, or standard input for "-", and builds every point's network, so that any fault
/// throws InputError now. Each warning is given once.
Experiment read_experiment(const std::filesystem::path& path, const Warn& warn = {});
/// The same from memory. `file_name` serves for messages, as the default name, and as the place
/// from which the experiment's own paths start.
Experiment parse_experiment(std::string_view content, const Warn& warn = {},
                            const std::string& file_name = "experiment.yaml");

/// What became of one point. With neither a result nor an error it is pending: an interrupt came
/// first, or its time ran out before its first sample.
struct PointResult {
  std::optional<CapacityResult> result;
  std::string error;
  /// The capacity of the same point under the optimal policy, where that has a value.
  std::optional<double> optimum;
  /// Whether an earlier run had saved the result.
  bool reused = false;
  /// Where its model files are, if the experiment asks for them.
  std::string models;

  /// The result's paired share, or else as share_of() gives it. It is at most 1.
  std::optional<double> share_of_optimum() const;
  /// Whether a limit came before a result that was asked to be exact.
  bool fell_short() const;
  /// "done", "limit", "failed" or "pending".
  std::string status() const;
};

struct RunOptions {
  /// Where each result is saved as it finishes, so that a rerun computes only what is missing.
  std::filesystem::path folder;
  /// 0 for every core.
  int threads = 0;
  /// Computes every point again, whatever is saved.
  bool fresh = false;
  /// Setting this flag, from any thread or a signal handler, leaves the other points pending.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called now and then from one thread, with the share of this run's work that is done, and with
  /// the computations that are done and that it has in all.
  std::function<void(double, std::size_t, std::size_t)> progress;
  /// What computes a point.
  std::function<CapacityResult(const Question&, const CapacityOptions&)> compute =
      capacity_with_share;
  /// Whether write_outputs() writes each figure as PDF too.
  bool pdf = false;
};

/// One result for each point. A point that throws gets an error and is tried again by the next run.
std::vector<PointResult> run_points(const Experiment& experiment, const RunOptions& options);
/// The same on every process of a team. The leader gets the results, and the others get none.
std::vector<PointResult> run_points(const Experiment& experiment, const RunOptions& options,
                                    Team& team);

/// A value in a table; monostate for none.
using Cell = std::variant<std::monostate, bool, std::uint64_t, double, std::string>;

/// The content of results.csv: a row for each point.
struct Table {
  std::vector<std::string> columns;
  /// How many of the first columns hold swept values.
  std::size_t swept = 0;
  std::vector<std::vector<Cell>> rows;
};

Table make_table(const Experiment& experiment, const std::vector<PointResult>& results);
/// The content of summary.csv: a row for each combination of the swept values that `average` does
/// not name. It has no columns if the experiment averages nothing.
Table make_summary(const Experiment& experiment, const std::vector<PointResult>& results);

/// RFC 4180, with numbers at round-trip precision. Text that a spreadsheet would run as a formula
/// gets an apostrophe in front.
std::string table_csv(const Table& table);

/// Writes results.csv, summary.csv, results.json, the figures and report.html into the run's
/// folder, and removes the figures that only an earlier run drew. Returns the content of
/// results.json.
std::string write_outputs(const Experiment& experiment, const std::vector<PointResult>& results,
                          const RunOptions& options, const Warn& warn = {});

/// The points, as a dry run lists them. The JSON has their swept values and their settings.
std::string plan_text(const Experiment& experiment);
std::string plan_json(const Experiment& experiment);

/// For a terminal: the first 40 rows of the summary, or else of the points that are not pending, a
/// tally of the points, and where the report is.
std::string results_text(const Experiment& experiment, const std::vector<PointResult>& results,
                         const std::filesystem::path& folder);
std::string results_text_within(std::size_t width, const Experiment& experiment,
                                const std::vector<PointResult>& results,
                                const std::filesystem::path& folder);
/// One message for each of the first 40 points that failed, fit for a terminal.
std::vector<std::string> failure_messages(const Experiment& experiment,
                                          const std::vector<PointResult>& results);

}  // namespace entcap::experiments
