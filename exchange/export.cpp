#include "entcap/export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <unordered_map>
#include <unordered_set>

#include "entcap/error.hpp"
#include "exchange/each_model.hpp"
#include "exchange/exportable.hpp"
#include "exchange/manifest.hpp"
#include "exchange/selection.hpp"
#include "network/snapshots.hpp"
#include "support/hash.hpp"

namespace entcap {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view smaller_export_hint =
    "Export the most likely snapshots (top:K) or a sample (sample:N), or let `entcap capacity` "
    "compute C itself.";

/// What the head of a file says of its question, beyond the plain one.
std::string notes_on(const Question& question) {
  std::string notes;
  if (question.value.measure != Measure::pairs) {
    notes += fmt::format("\nMeasure: {}.", name_of(question.value.measure));
  }
  if (question.network.demands().size() > 1) {
    notes += fmt::format("\nThe capacity is the weighted total of {} demands.",
                         question.network.demands().size());
  }
  if (question.block.slots > 1) {
    notes += fmt::format("\nThe snapshot is a whole block of {} slots.", question.block.slots);
  }
  return notes;
}

ExportedModel write_program(const Question& question, const SnapshotModel& program, Form form,
                            const fs::path& file) {
  const Model& model = program.model();
  const double factor = program.objective_factor() * objective_sign(model, model_format_of(file));
  write_model(model, file,
              fmt::format("objective_factor {}: this file's optimum is the snapshot's capacity "
                          "times {}.\nForm: {}.{}",
                          factor, factor, name_of(form), notes_on(question)));
  return {model.variables().size(), model.constraints().size(), factor};
}

/// From the model's LP file, which is the same on every machine.
std::uint32_t fingerprint(const Model& model) {
  std::ostringstream text;
  write_model(model, text, ModelFormat::lp);
  return static_cast<std::uint32_t>(checksum(text.str()) >> 32);
}

void check_listable(const Question& question, const Selection& selection) {
  const double digits = log10_selected(question, selection);
  if (digits <= std::log10(static_cast<double>(most_listed_snapshots))) return;
  const std::string count =
      digits < 12 ? fmt::format("{:.0f}", std::pow(10, digits))
                  : fmt::format("{:.2f}e{:.0f}", std::pow(10, digits - std::floor(digits)),
                                std::floor(digits));
  throw InputError(fmt::format(
      "the export would hold {} snapshots and up to as many files, which is too many. {}", count,
      smaller_export_hint));
}

/// Sorts the selected snapshots into the models that they share.
class Planner {
 public:
  Planner(const Question& question, const ExportOptions& options)
      : manifest{question, in_one_slot(question).network, options.form, options.selection,
                 options.seed},
        options_(options) {}

  /// Returns false after an interrupt.
  bool run() {
    const bool sampled = options_.selection.kind == Selection::Kind::sample;
    bool interrupted = false;
    for_each_selected(manifest.question, options_.selection, options_.seed,
                      [&](const Snapshot& snapshot, double probability) {
                        Share& share = share_of(snapshot);
                        ++share.snapshots;
                        if (!sampled || is_new(snapshot)) share.probability += probability;
                        interrupted = options_.interrupt != nullptr && options_.interrupt->load();
                        return !interrupted;
                      });
    const double possible = std::pow(10, log10_selected(manifest.question, {}));
    manifest.complete =
        !sampled && (options_.selection.kind == Selection::Kind::all ||
                     static_cast<double>(options_.selection.count) > possible - 0.5);
    return !interrupted;
  }

  Manifest manifest;
  std::vector<std::int32_t> model_of;

 private:
  Share& share_of(const Snapshot& snapshot) {
    const Snapshot useful = without_useless_links(manifest.network, snapshot);
    if (std::all_of(useful.begin(), useful.end(), [](int pairs) { return pairs == 0; })) {
      model_of.push_back(no_model);
      return manifest.no_path;
    }
    const auto [entry, added] = index_.try_emplace(pack(manifest.network, useful), no_model);
    if (added && has_path_of_value(useful)) {
      entry->second = static_cast<std::int32_t>(manifest.models.size());
      manifest.models.push_back({.snapshot = entry->first});
      if (manifest.models.size() > options_.most_models) refuse();
    }
    model_of.push_back(entry->second);
    return entry->second == no_model ? manifest.no_path : manifest.models[entry->second].share;
  }

  /// A limit or a measure can leave a connected snapshot worthless. Listing its paths also refuses
  /// a snapshot with too many of them before any file is written.
  bool has_path_of_value(const Snapshot& useful) const {
    return options_.form != Form::paths ||
           !SnapshotModel(manifest.question, useful, Form::paths).model().variables().empty();
  }

  /// By hash alone. A collision leaves some probability out, and so only loosens the bounds.
  bool is_new(const Snapshot& snapshot) {
    return seen_.insert(std::hash<PackedSnapshot>()(pack(manifest.network, snapshot))).second;
  }

  [[noreturn]] void refuse() const {
    throw InputError(fmt::format(
        "the export would need more than {} files for its {:.0f} snapshots, which is too many. {}",
        options_.most_models, std::pow(10, log10_selected(manifest.question, options_.selection)),
        smaller_export_hint));
  }

  const ExportOptions& options_;
  std::unordered_map<PackedSnapshot, std::int32_t> index_;
  std::unordered_set<std::size_t> seen_;
};

void write_models(Manifest& manifest, const fs::path& folder, const ExportOptions& options) {
  std::error_code code;
  fs::create_directories(folder, code);
  if (code) throw Error(fmt::format("cannot create {}: {}", folder.string(), code.message()));
  const auto write = [&](std::size_t index) {
    ManifestModel& entry = manifest.models[index];
    const SnapshotModel program(manifest.question, unpack(manifest.network, entry.snapshot),
                                options.form);
    entry.file = fmt::format("{:06}-{:08x}.{}", index, fingerprint(program.model()),
                             name_of(options.format));
    entry.objective_factor =
        write_program(manifest.question, program, options.form, folder / entry.file)
            .objective_factor;
  };
  for_each_model(manifest.models.size(), options.threads, options.interrupt, options.progress,
                 write);
}

}  // namespace

ExportedModel export_snapshot(const Network& network, const Snapshot& snapshot,
                              const fs::path& file, Form form) {
  return export_snapshot_of({network}, snapshot, file, form);
}

ExportedModel export_snapshot_of(const Question& question, const Snapshot& snapshot,
                                 const fs::path& file, Form form) {
  check_exportable(question, form);
  return write_program(question, SnapshotModel(question, snapshot, form), form, file);
}

ExportSummary export_snapshots(const Network& network, const fs::path& folder,
                               const ExportOptions& options) {
  return export_snapshots_of({network}, folder, options);
}

ExportSummary export_snapshots_of(const Question& question, const fs::path& folder,
                                  const ExportOptions& options) {
  check_exportable(question, options.form);
  if (question.value.measure == Measure::custom) {
    throw InputError(
        "a manifest cannot hold a function of the fidelity, so such an export could not be "
        "collected; write single snapshots with export_snapshot_of(), and read their solutions "
        "with read_routing_of()");
  }
  if (options.selection.kind != Selection::Kind::all && options.selection.count == 0) {
    throw InputError("an export needs one snapshot at least");
  }
  if (std::error_code code; fs::exists(folder, code) && !fs::is_directory(folder, code)) {
    throw InputError(folder.string(), 0, "this is a file, but many snapshots need a folder");
  }
  check_manifest_is_ours(folder);
  check_listable(question, options.selection);
  Planner plan(question, options);
  if (!plan.run()) return {};
  write_models(plan.manifest, folder, options);
  if (options.interrupt != nullptr && options.interrupt->load()) return {};
  write_manifest(folder, plan.manifest, plan.model_of);
  const Share total = plan.manifest.total();
  return {manifest_path(folder), total.snapshots, plan.manifest.models.size(),
          plan.manifest.complete ? 1 : std::min(1.0, static_cast<double>(total.probability))};
}

}  // namespace entcap
