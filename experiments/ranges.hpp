#pragma once

#include <vector>

#include "network/formats/value.hpp"

namespace entcap::experiments {

inline std::vector<Value> one_or_many(const Value& entry) {
  return entry.is_list() ? entry.children : std::vector{entry};
}

struct SweptValues {
  /// Scalars, each with the key and a line of the entry that it came from.
  std::vector<Value> values;
  bool logarithmic = false;
};

/// Expands a scalar, a range such as {from: 1, to: 100, steps: 3, scale: log}, or a list of these.
/// With `whole`, a range's values are rounded and its repeats dropped.
SweptValues expand_sweep(const Value& entry, bool whole);

}  // namespace entcap::experiments
