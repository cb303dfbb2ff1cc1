// Everything that an experiment can set or sweep, and the network that it leads to.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "entcap/capacity.hpp"
#include "network/description.hpp"

namespace entcap::experiments {

/// A change to one link or node. It outranks the overrides for all of them.
struct Edit {
  enum class Field { p, channels, length_km, q };

  Field field = Field::p;
  /// Into the description's nodes for q, else into its links.
  std::size_t index = 0;
  double value = 0;
};

struct Settings {
  ReadOptions read;
  std::vector<Edit> edits;
  CapacityOptions capacity;
  /// About the values that were set.
  std::vector<std::string> warnings;
};

Network build_network(const Description& description, const Settings& settings);

}  // namespace entcap::experiments
