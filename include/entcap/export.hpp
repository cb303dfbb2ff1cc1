// Writes snapshots' models for external solvers. collect.hpp brings their answers back.
//
//   entcap::export_snapshot(network, network.full_snapshot(), "full.lp");
//   entcap::export_snapshots(network, "models", {.selection = entcap::parse_selection("top:100")});
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "entcap/model_file.hpp"
#include "entcap/network.hpp"
#include "entcap/snapshot_model.hpp"

namespace entcap {

struct ExportedModel {
  std::size_t variables = 0;
  std::size_t constraints = 0;
  /// The file's optimum is the snapshot's capacity × this.
  double objective_factor = 1;
};

/// Writes one snapshot's model, in the format of the file's extension.
ExportedModel export_snapshot(const Network& network, const Snapshot& snapshot,
                              const std::filesystem::path& file, Form form = Form::milp);
/// The same for any question. The snapshot is one of in_one_slot(question), and its capacity is the
/// whole block's. Throws InputError, before it writes anything, for Objective::fair and for a form
/// that cannot state the question.
ExportedModel export_snapshot_of(const Question& question, const Snapshot& snapshot,
                                 const std::filesystem::path& file, Form form);

/// Which snapshots to export.
struct Selection {
  enum class Kind {
    all,     ///< Every snapshot that can occur.
    top,     ///< The `count` most likely.
    sample,  ///< `count` random draws.
  };
  Kind kind = Kind::all;
  std::uint64_t count = 0;

  bool operator==(const Selection&) const = default;
};

/// Reads "all", "top:K" or "sample:N". Throws InputError for anything else.
Selection parse_selection(std::string_view text);
std::string to_string(const Selection& selection);

struct ExportOptions {
  ModelFormat format = ModelFormat::lp;
  Form form = Form::milp;
  Selection selection;
  /// For a sample.
  std::uint64_t seed = 1;
  /// A larger export throws InputError before it writes anything.
  std::uint64_t most_models = 1'000'000;
  /// 0 for every core.
  int threads = 0;
  /// Setting this flag ends the export early, with no new manifest.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called now and then with the share of the files written, never from two threads at once.
  std::function<void(double)> progress;
};

struct ExportSummary {
  /// Empty after an interrupt.
  std::filesystem::path manifest;
  std::uint64_t snapshots = 0;
  /// Fewer than the snapshots: those with no path of any value need none, and those that differ
  /// only in useless links share one.
  std::uint64_t models = 0;
  /// The probability of the distinct snapshots that were selected.
  double probability = 0;
};

/// Writes the models and manifest.json into `folder`, which it creates if need be. A model's name
/// ends in a hash of its content, so the files of an earlier export there are never mistaken for
/// it.
ExportSummary export_snapshots(const Network& network, const std::filesystem::path& folder,
                               const ExportOptions& options = {});
/// The same for any question that export_snapshot_of() takes, but not for Measure::custom, whose
/// function no manifest can hold.
ExportSummary export_snapshots_of(const Question& question, const std::filesystem::path& folder,
                                  const ExportOptions& options = {});

}  // namespace entcap
