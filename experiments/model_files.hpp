// The model files that an experiment may ask for beside its results.
#pragma once

#include <filesystem>
#include <string>

#include "entcap/export.hpp"
#include "network/formats/value.hpp"

namespace entcap::experiments {

struct ModelFiles {
  ExportOptions options;
  /// One file, for the snapshot with every channel up, in place of the selection's folder.
  bool full_snapshot = true;
};

/// Reads `models: {format: lp, form: milp, snapshots: top:100}`, or `models: lp`.
ModelFiles read_model_files(const Value& entry);

/// Throws InputError if the form cannot state the question, or the selection has too many
/// snapshots.
void check_model_files(const Question& question, const ModelFiles& files);

/// Returns the path of the file or the folder, relative to `folder`; empty after an interrupt. The
/// name is a digest of the content, so what is there already is kept.
std::string write_model_files(const Question& question, const ModelFiles& files,
                              const std::filesystem::path& folder);

}  // namespace entcap::experiments
