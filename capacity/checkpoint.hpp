// The file in which a long run saves its state. docs/long-runs.md gives the format.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "capacity/run.hpp"

namespace entcap {

inline constexpr int checkpoint_format = 4;

struct SavedState {
  int format = checkpoint_format;
  std::string state;
};

/// Where a run that is a part of a larger one keeps its state, in place of a file.
struct CheckpointPart {
  SavedState& saved;
  /// Called when the state has changed.
  std::function<void()> save;
};

/// The settings of the checkpoint at `path`; empty if there is none. Throws as Checkpoint::open().
std::string checkpoint_settings(const std::filesystem::path& path);

/// Does nothing if the run has no checkpoint, or on a process that does not lead.
class Checkpoint {
 public:
  /// `settings` names all that the state depends on besides the network, as "name=value" words.
  /// `state` gives the bytes to save.
  Checkpoint(const Run& run, std::string settings, std::function<std::string()> state);

  /// The saved state, if the file exists. Throws InputError, and leaves the file as it is, if it is
  /// damaged or belongs to another run. If there is none, saves now, to fail early on a bad path.
  std::optional<SavedState> open();
  /// Saves if the interval has passed since the last save.
  void save_if_due();
  void save();

 private:
  const Run& run_;
  bool enabled_;
  std::string settings_;
  std::function<std::string()> state_;
  double saved_at_ = 0;
};

}  // namespace entcap
