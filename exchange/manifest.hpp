// manifest.json: all that `collect` needs to know of an export. docs/model-files.md describes it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "entcap/export.hpp"

namespace entcap {

/// A snapshot in a few bits a link, since a manifest may hold a million.
using PackedSnapshot = std::vector<bool>;
PackedSnapshot pack(const Network& network, const Snapshot& snapshot);
Snapshot unpack(const Network& network, const PackedSnapshot& packed);

/// The selected snapshots that share one model, or that have no path.
struct Share {
  /// A sample's repeats count here, but not in the probability.
  std::uint64_t snapshots = 0;
  long double probability = 0;
};

struct ManifestModel {
  std::string file;
  /// Without useless links.
  PackedSnapshot snapshot;
  double objective_factor = 1;
  Share share;
};

struct Manifest {
  Question question;
  /// The network of in_one_slot(question), which the snapshots refer to.
  Network network;
  Form form = Form::milp;
  Selection selection;
  std::uint64_t seed = 1;
  /// Whether every snapshot that can occur was selected, and not by sampling.
  bool complete = false;
  Share no_path;
  std::vector<ManifestModel> models;

  Share total() const;
};

inline constexpr std::int32_t no_model = -1;

std::filesystem::path manifest_path(const std::filesystem::path& folder);
/// Throws InputError if the folder holds a manifest.json that is not an export's.
void check_manifest_is_ours(const std::filesystem::path& folder);
/// `model_of` gives each selected snapshot's index in the models, or `no_model`.
void write_manifest(const std::filesystem::path& folder, const Manifest& manifest,
                    const std::vector<std::int32_t>& model_of);
/// Throws InputError if the manifest is missing, broken, or of a later version.
Manifest read_manifest(const std::filesystem::path& folder);

}  // namespace entcap
