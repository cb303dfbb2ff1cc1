// The results that earlier runs saved in an output folder.
#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "entcap/capacity.hpp"

namespace entcap::experiments {

/// Sixteen hex digits that change with the release, with the question and with `more`.
std::string digest_of(const Question& question, std::string_view more);

/// A digest of all that a result depends on: every option but those that only share the work.
std::string task_key(const Question& question, const CapacityOptions& options);

/// The key under which release 0.1.0 saved the same task. Its exact values and bounds are used
/// again. Its intervals do not say what they allow for, so Journal::find() passes them over.
std::string first_release_key(const Question& question, const CapacityOptions& options);

/// A file that only grows, with a checksummed line for each result. A line that a kill has torn or
/// that is damaged in any other way is passed over, so its point is computed again.
class Journal {
 public:
  explicit Journal(std::filesystem::path path);

  std::optional<CapacityResult> find(const std::string& key) const;
  /// The line is with the system when this returns. Throws Error if it cannot be written.
  void add(const std::string& key, const CapacityResult& result);

 private:
  void append(const std::string& text);

  std::filesystem::path path_;
  std::unordered_map<std::string, std::string> saved_;
  std::ofstream out_;
};

}  // namespace entcap::experiments
