// Everything that an experiment can set or sweep, and the question that it leads to.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "entcap/capacity.hpp"
#include "entcap/settings.hpp"
#include "network/description.hpp"
#include "network/formats/value.hpp"

namespace entcap::experiments {

/// A change to one link or node. It outranks the overrides for all of them.
struct Edit {
  const Setting* key = nullptr;
  /// Into the description's nodes for a key of nodes, else into its links.
  std::size_t index = 0;
  double value = 0;
};

struct Settings {
  /// The ways to say who the end users are.
  enum class Users { pair, list, table, random };

  ReadOptions read;
  std::vector<Edit> edits;
  CapacityOptions capacity;
  /// About the values that were set.
  std::vector<std::string> warnings;
  /// Its network is empty.
  Question asked;
  /// Settings of the network's generator, each under its own key.
  std::vector<Value> generator;

  /// Forgets what was set in the other ways, which this one outranks.
  void give_users_by(Users way);
};

/// The result passes Question::validate().
Question build_question(const Description& description, const Settings& settings);

/// Whether the file or the settings give any link a fidelity, so that one of 1 is meant.
bool gives_fidelity(const Description& description, const Settings& settings);

}  // namespace entcap::experiments
